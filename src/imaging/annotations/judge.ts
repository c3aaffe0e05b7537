/**
 * Decides which bars and lines are annotations. Grains can look like any one of them,
 * so each needs further evidence: a neighbour of the other kind, a baseline, or a corner to itself.
 */
import { mean } from '../../numeric/statistics.js';
import { bottomOf, grown, intersection, rightOf } from '../boxes.js';
import type { Box } from '../types.js';
import { marginsOf, sidesOf, valuesIn, type Sheet } from './ink.js';
import { isLetter, onBaseline, type Glyph, type Line } from './lettering.js';
import type { Bar } from './rectangles.js';

/** White or black, less what JPEG and resizing take away. */
export const PURE_INK = 240;
/** How far from the frame, as a share of the picture, captions and panel letters are put. */
const CAPTION_MARGIN = 0.2;
const CORNER_MARGIN = 0.12;
/** Shares of the picture's height. */
const SHORTEST_LINE = 0.011;
const SHORTEST_PANEL_LETTER = 0.025;
/** Limits on the means over a line's glyphs. The looser ones hold beside a bar. */
const PRINTED = { haze: 0.2, unevenness: 0.17, contrast: 70, crossings: 4.6, slenderness: 13 };
const BESIDE_BAR = { haze: 0.35, unevenness: 0.27, contrast: 45, crossings: 5.5, slenderness: 16 };
/** With no neighbours to vouch for it, a letter must bend more. */
const LONE_LETTER_CROSSINGS = 2.7;
/** The share of a panel letter's surroundings that may be as inky as itself. */
const MOST_CLUTTER = 0.12;

type Measure = keyof typeof PRINTED | 'ink';

const meanOf = ({ glyphs }: Line, measure: Measure): number =>
  mean(glyphs.map((glyph: Glyph) => glyph[measure]));
const lettersIn = ({ glyphs }: Line): number => glyphs.filter(isLetter).length;

function meets(line: Line, limits: typeof PRINTED): boolean {
  const upper = ['haze', 'unevenness', 'crossings', 'slenderness'] as const;
  return (
    meanOf(line, 'contrast') >= limits.contrast &&
    upper.every((measure) => meanOf(line, measure) <= limits[measure])
  );
}

/** Words that stand on their own. Away from the frame, or in grey, they must be longer. */
export function isText(line: Line, sheet: Sheet): boolean {
  if (line.height < SHORTEST_LINE * sheet.height || lettersIn(line) < 2 || !meets(line, PRINTED))
    return false;
  const isLikely = marginsOf(line, sheet).down <= CAPTION_MARGIN && meanOf(line, 'ink') >= PURE_INK;
  const standing = onBaseline(line);
  const [letters, length] = isLikely ? [3, 3] : [4, 5];
  return (
    standing >= Math.max(length, 0.6 * line.glyphs.length) &&
    lettersIn(line) >= Math.max(letters, 0.4 * line.glyphs.length)
  );
}

/** Whether a line lies over, under or beside a bar, in the same ink. */
function isBeside(line: Line, bar: Bar): boolean {
  const across = Math.max(line.x - rightOf(bar), bar.x - rightOf(line));
  const down = Math.max(line.y - bottomOf(bar), bar.y - bottomOf(line));
  const isPlaced =
    across < 0 ? down >= -1 && down <= 1.5 * line.height : across <= 1.5 * line.height && down <= 0;
  const isInScale = bar.width >= line.height && bar.height <= 1.5 * line.height;
  return isPlaced && isInScale && Math.abs(meanOf(line, 'ink') - bar.ink) <= 0.45 * bar.contrast;
}

/** A scale bar and its caption, or nothing. Without a caption it must be the only bar, square, pure and by the frame. */
export function scaleBarParts(bar: Bar, lines: readonly Line[], bars: readonly Bar[], sheet: Sheet): Box[] {
  const { down } = marginsOf(bar, sheet);
  const caption = lines.filter(
    (line) => line.height >= SHORTEST_LINE * sheet.height && isBeside(line, bar) && meets(line, BESIDE_BAR),
  );
  const isSolid = bar.isSquare && bar.height >= 2;
  const isLabel = (line: Line): boolean =>
    isText(line, sheet) ||
    (isSolid &&
      down <= CAPTION_MARGIN &&
      lettersIn(line) >= 2 &&
      onBaseline(line) >= 2 &&
      meanOf(line, 'unevenness') <= 0.2);
  if (caption.some(isLabel))
    return [bar, ...caption.filter((line) => lettersIn(line) > 0 || line.glyphs.length > 1)];
  const isAlone = bars.every(
    (other) => other.height < 3 || other.width < bar.width / 2 || intersection(other, grown(bar, 2)),
  );
  const isByFrame = bar.y > sheet.height / 2 && down <= CORNER_MARGIN && bar.width >= 0.05 * sheet.width;
  return isSolid && isAlone && isByFrame && bar.height >= 3 && bar.ink >= PURE_INK
    ? [bar, ...caption.filter(lettersIn)]
    : [];
}

function isLoneLetter(line: Line, sheet: Sheet): boolean {
  const { glyphs, height } = line;
  const bends = glyphs.some((glyph) => isLetter(glyph) && glyph.crossings >= LONE_LETTER_CROSSINGS);
  if (
    !bends ||
    glyphs.length > 4 ||
    height < SHORTEST_PANEL_LETTER * sheet.height ||
    line.width > 2.2 * height
  )
    return false;
  const limits =
    meanOf(line, 'ink') >= PURE_INK ? { ...PRINTED, unevenness: BESIDE_BAR.unevenness } : PRINTED;
  const halfInk = meanOf(line, 'ink') - meanOf(line, 'contrast') / 2;
  const around = sidesOf(grown(line, 3)).flatMap((side) => valuesIn(sheet, side));
  return (
    meets(line, limits) && around.filter((value) => value > halfInk).length <= MOST_CLUTTER * around.length
  );
}

/** Letters such as "(a)" in a corner, unless the picture is strewn with things like them, as with ring-shaped grains. */
export function panelLetters(lines: readonly Line[], known: readonly Box[], sheet: Sheet): Box[] {
  const lone = lines.filter(
    (line) => isLoneLetter(line, sheet) && !known.some((box) => intersection(box, grown(line, line.height))),
  );
  const inCorners = lone.filter((line) => {
    const { across, down } = marginsOf(line, sheet);
    return Math.min(across, down) > 0 && Math.max(across, down) <= CORNER_MARGIN;
  });
  return lone.length - inCorners.length <= 1 ? inCorners : [];
}
