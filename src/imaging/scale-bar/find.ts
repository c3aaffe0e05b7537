/** Decides which of the shapes in a picture are scale bars. Nothing is read. */
import { quantile } from '../../numeric/quantiles.js';
import { bottomOf, enclosing, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { marginsOf, type Sheet, valuesIn } from '../annotations/ink.js';
import { sheetsOf } from '../annotations/sheets.js';
import type { Picture } from '../types.js';
import { captionsOf } from './captions.js';
import { shapesOf } from './shapes.js';
import { stripsOf } from './strips.js';
import { tickRowsOf } from './ticks.js';
import type { BarCaption, BarShape, CaptionedBar } from './types.js';

/** Where two shapes share ink, the bolder is the bar. These weights favour the kinds that explain more of it. */
const KIND_WEIGHTS = { split: 3, posts: 2.5, ticks: 2.2, outlined: 2, solid: 1 };
/** Only so many shapes have their lettering looked for, the boldest first; more, if they are clean. */
const MOST_SHAPES = 12;
/** A bar that is not both clean and labelled lies within this share of the picture from its top or bottom. */
const MARGIN = 0.25;
/** A stroke is a minus sign, or part of a letter, beside lettering whose height it does not exceed this many times. */
const LEAST_LENGTH_BESIDE = 1.5;

/** A digit and a unit make so many letters, and two sightings of them share this much of their joint box. */
const [FEWEST_LETTERS, SAME_OUTLINE] = [3, 0.75];
/** As shares of the width: a bar whose lettering is not shaped like a length, and one that has none. */
const [SHORTEST_DOUBTFUL, SHORTEST_BARE] = [0.04, 0.06];
/** What else such a doubtful bar needs, which a cell of an info bar's table lacks. */
const DOUBTFUL = { contrast: 70, aspect: 5 };
/** A glance follows so many edges, and passes over shapes of less contrast. */
const GLANCED = { edges: 30, contrast: 70 };

const lengthOf = ({ left, right }: BarShape): number => right - left;
const boldness = (shape: BarShape): number =>
  KIND_WEIGHTS[shape.kind] * shape.contrast * Math.sqrt(lengthOf(shape));

/** Whether its lettering has the look of a length, and is in the bar's own ink. */
function isLabelled({ captions, sheet }: CaptionedBar): boolean {
  return captions.some((caption) => caption.isPrint && caption.isLength && caption.sheet === sheet);
}

/** Print keeps its outline from one level to the next, and the chance likeness of a specimen does not. */
function isSteady({ captions }: CaptionedBar): boolean {
  const lines = captions.filter(({ isPrint, letters }) => isPrint && letters.length >= FEWEST_LETTERS);
  const areaOf = (box: Box | null): number => (box ? box.width * box.height : 0);
  return lines.some((a) =>
    lines.some((b) => a !== b && areaOf(intersection(a, b)) >= SAME_OUTLINE * areaOf(enclosing(a, b))),
  );
}

const isInMargin = ({ box, sheet }: BarShape): boolean => marginsOf(box, sheet).down <= MARGIN;

/** Whether it is a scale bar even if it has no label. */
export const isBare = (bar: BarShape): boolean =>
  bar.isUnmistakable && isInMargin(bar) && lengthOf(bar) >= SHORTEST_BARE * bar.sheet.width;

/** Whether the line goes on beyond lettering at its end, so that it is half of a bar. */
function goesOnBeyond(caption: BarCaption, shape: BarShape): boolean {
  const { sheet, strokes, ink, contrast } = shape;
  const width = Math.ceil(Math.max(caption.height, lengthOf(shape) / 3));
  const x = caption.x > shape.left ? rightOf(caption) + caption.height : caption.x - caption.height - width;
  const levelIn = (y: number, share: number): number =>
    quantile(valuesIn(sheet, { x, y, width, height: 1 }), share);
  const [line] = strokes;
  const ground = Math.max(levelIn(line.y - 3, 0.5), levelIn(bottomOf(line) + 2, 0.5));
  const level = levelIn(line.y + (line.height >> 1), 0.3);
  return caption.place === 'beside' && level - ground >= contrast / 2 && level >= ink - contrast / 2;
}

/** The bar with its lettering; null when it is lettering itself, half a bar, the margin of a label's box, or nothing speaks for it. */
function captioned(shape: BarShape, sheets: readonly Sheet[]): CaptionedBar | null {
  let captions = captionsOf(shape, shape.sheet);
  const isInText = (caption: BarCaption): boolean =>
    caption.place === 'beside' &&
    lengthOf(shape) < LEAST_LENGTH_BESIDE * caption.height &&
    intersection(grown(caption, 2 * caption.height), shape.box) !== null;
  const apart = captions.filter((caption) => !isInText(caption));
  if (apart.length < captions.length && !isLabelled({ ...shape, captions: apart })) return null;
  captions = apart;
  if (captions.some((caption) => goesOnBeyond(caption, shape))) return null;
  // The label may be in another ink than the bar.
  if (
    !captions.some(({ isPrint, isLength }) => isPrint && isLength) &&
    (shape.isUnmistakable || shape.kind === 'outlined')
  )
    captions = captions.concat(
      ...sheets.filter((sheet) => sheet !== shape.sheet).map((sheet) => captionsOf(shape, sheet)),
    );
  const isItsGround = ({ sheet, ink, contrast, ...box }: BarCaption): boolean =>
    box.isPrint &&
    sheet !== shape.sheet &&
    Math.abs(0xff - (ink - contrast) - shape.ink) < shape.contrast / 2 &&
    intersection(grown(box, 3), shape.box) !== null;
  if (shape.kind === 'solid' && captions.some(isItsGround)) return null;
  const bar = { ...shape, captions };
  return captions.length > 0 || isBare(bar) ? bar : null;
}

function overlaps(a: BarShape, b: BarShape): boolean {
  return intersection(grown(a.box, 2), b.box) !== null;
}

function holds(outer: Box, inner: Box): boolean {
  const shared = intersection(outer, inner);
  return shared?.width === inner.width && shared.height === inner.height;
}

/** The boldest first. */
function shapesOn(sheets: readonly Sheet[], mostEdges?: number): BarShape[] {
  return sheets
    .flatMap((sheet) => [...shapesOf(stripsOf(sheet, mostEdges)), ...tickRowsOf(sheet)])
    .sort((a, b) => boldness(b) - boldness(a));
}

/** What could be scale bars on the sheets of one picture, the likeliest first. Those in `ignored` boxes are not. */
export function findBars(sheets: readonly Sheet[], ignored: readonly Box[] = []): CaptionedBar[] {
  const shapes = shapesOn(sheets)
    .filter(({ box }) => !ignored.some((other) => holds(other, box)))
    .filter((shape, rank) => rank < (shape.isUnmistakable ? 3 : 1) * MOST_SHAPES);
  const bars: CaptionedBar[] = [];
  const isLettering = ({ box, isUnmistakable }: BarShape): boolean =>
    !isUnmistakable &&
    bars.some(
      (bar) =>
        isLabelled(bar) &&
        !holds(box, bar.box) &&
        bar.captions.some((line) => line.isPrint && line.place !== 'beside' && holds(grown(line, 2), box)),
    );
  for (const shape of shapes) {
    const bar = isLettering(shape) ? null : captioned(shape, sheets);
    if (bar) bars.push(bar);
  }
  const ranked = bars.filter((bar) => !isLettering(bar)).sort((a, b) => +isLabelled(b) - +isLabelled(a));
  return ranked.filter((bar, i) => !ranked.slice(0, i).some((other) => overlaps(bar, other)));
}

/**
 * Those of them that are scale bars beyond fair doubt, without their labels being read. A small shape that is less
 * than clean does not rival a clean one, and lettering that is not shaped like a length is the last resort.
 */
export function evidentBars(bars: readonly CaptionedBar[]): CaptionedBar[] {
  const evident = bars.filter(
    (bar) => isBare(bar) || (isLabelled(bar) && isSteady(bar) && (bar.isUnmistakable || isInMargin(bar))),
  );
  const isOutdone = (bar: BarShape): boolean =>
    !bar.isUnmistakable &&
    evident.some(
      (other) =>
        (other.isUnmistakable || other.contrast > 2 * bar.contrast) && lengthOf(other) > lengthOf(bar),
    );
  if (evident.length > 0) return evident.filter((bar) => !isOutdone(bar));
  return bars.filter(
    (bar) =>
      (isSteady(bar) || bar.kind === 'ticks' || (bar.isUnmistakable && isLabelled(bar))) &&
      bar.contrast >= DOUBTFUL.contrast &&
      lengthOf(bar) >= DOUBTFUL.aspect * bar.strokes[0].height &&
      isInMargin(bar) &&
      lengthOf(bar) >= SHORTEST_DOUBTFUL * bar.sheet.width,
  );
}

/** A glance at a reduced picture. It follows only the longest edges, and looks for lettering only where it must. */
export function showsScaleBar(picture: Picture): boolean {
  const shapes = shapesOn(sheetsOf(picture, picture.height), GLANCED.edges).filter(
    (shape) => isInMargin(shape) && !shape.isCut && shape.contrast >= GLANCED.contrast,
  );
  const clean = shapes.filter(isBare);
  if (clean.length > 0 && clean.every((shape) => overlaps(shape, clean[0]))) return true;
  return shapes.slice(0, 1).some((shape) => {
    const bar = { ...shape, captions: captionsOf(shape, shape.sheet) };
    return isLabelled(bar) && isSteady(bar);
  });
}
