/** Finds what was drawn on a micrograph: scale bars, lettering, panel letters and label boxes. */
import { bottomOf, boxBetween, enclosing, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import type { Picture } from '../types.js';
import { inkOf, type Sheet } from './ink.js';
import { isText, panelLetters, PURE_INK, scaleBarParts } from './judge.js';
import { glyphsOf, linesOf, SHORTEST_GLYPH } from './lettering.js';
import { barsOf, labelBoxesOf } from './rectangles.js';
import { backgroundOf, sheetsOf } from './sheets.js';

/** Ink is looked for above each of these levels, as shares of the way from the background to full ink. */
const CUTS = [0.25, 0.4, 0.62, 0.85];
/** A cut nearer to the background than this many levels finds only noise. */
const LEAST_CUT = 12;
/** No smaller picture has room for a legible annotation beside its specimen. */
const SMALLEST_SIDE = 96;
/** Pixels around ink that its blur reaches. */
const HALO = 2;

/** The share of their joint box that two sightings of one letter have in common. */
const SAME_SHAPE = 0.6;

/** Whether two boxes are the same thing, seen at two cuts. */
function coincide(a: Box, b: Box): boolean {
  const shared = intersection(a, b);
  const whole = enclosing(a, b);
  return shared !== null && shared.width * shared.height >= SAME_SHAPE * whole.width * whole.height;
}

/** At a low cut, lettering joins the grains that it touches. A higher cut then shows the same words much less tall. */
function isSwollen(box: Box, text: readonly Box[]): boolean {
  const showsSameWords = (line: Box): boolean =>
    (intersection(box, line)?.width ?? 0) >= SAME_SHAPE * Math.max(box.width, line.width);
  return (
    'glyphs' in box && text.some((line) => line.height < SAME_SHAPE * box.height && showsSameWords(line))
  );
}

function annotationsOn(sheet: Sheet): Box[] {
  const background = backgroundOf(sheet);
  const levels = CUTS.map((cut) => background + cut * (0xff - background)).filter(
    (level) => level - background >= LEAST_CUT,
  );
  const cuts = levels.map((level) => {
    const { runs, blots } = inkOf(sheet, level, SHORTEST_GLYPH);
    return {
      bars: barsOf(sheet, runs),
      lines: linesOf(glyphsOf(sheet, blots)),
      boxes: labelBoxesOf(sheet, blots, level, PURE_INK),
    };
  });
  const [bars, lines] = [cuts.flatMap((cut) => cut.bars), cuts.flatMap((cut) => cut.lines)];
  const text = lines.filter((line) => isText(line, sheet));
  const freeBars = bars.filter(
    (bar) =>
      !text.some((line) => intersection(line, bar)?.height === bar.height && bar.width < 2 * line.height),
  );
  const known = [
    ...cuts.flatMap((cut) => cut.boxes),
    ...text,
    ...freeBars.flatMap((bar) => scaleBarParts(bar, lines, freeBars, sheet)),
  ];
  // Print keeps its shape from one cut to the next; the bright parts of a grain do not.
  const letters = cuts.flatMap((cut) => panelLetters(cut.lines, known, sheet));
  return [
    ...known.filter((box) => !isSwollen(box, text)),
    ...letters.filter((a) => letters.some((b) => a !== b && coincide(a, b))),
  ];
}

/** Joins the boxes that overlap, so that no pixel is left out twice. */
function merged(boxes: readonly Box[]): Box[] {
  const apart: Box[] = [];
  for (let box of boxes) {
    for (let other; (other = apart.find((candidate) => intersection(candidate, box)));) {
      box = enclosing(box, other);
      apart.splice(apart.indexOf(other), 1);
    }
    apart.push(box);
  }
  return apart;
}

/** Tight boxes round the annotations in the top `rows` of a picture. They may pass its frame a little. */
export function findAnnotations(picture: Picture, rows: number): Box[] {
  if (Math.min(picture.width, rows) < SMALLEST_SIDE) return [];
  const sheets = sheetsOf(picture, rows);
  const [across, down] = [picture.width / sheets[0].width, rows / sheets[0].height];
  return merged(sheets.flatMap(annotationsOn).map((box) => grown(box, HALO))).map((box) =>
    boxBetween(
      Math.floor(box.x * across),
      Math.floor(box.y * down),
      Math.ceil(rightOf(box) * across),
      Math.ceil(bottomOf(box) * down),
    ),
  );
}
