/**
 * Decides which bars and lines are annotations. Grains can look like any one of them,
 * so each needs further evidence: a neighbour of the other kind, a baseline, or a corner to itself.
 */
import { mean } from '../../numeric/statistics.js';
import { bottomOf, enclosing, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { BLUR, marginsOf, type Sheet, sidesOf, valuesIn } from './ink.js';
import { type Glyph, isLetter, type TextLine, onBaseline } from './lettering.js';
import type { Bar } from './rectangles.js';

/** White or black, less what JPEG and resizing take away. */
export const PURE_INK = 240;
/** How far from the frame, as a share of the picture, captions and panel letters are put. */
const CAPTION_MARGIN = 0.2;
const CORNER_MARGIN = 0.12;
/** Shares of the picture's height, and of its width. */
const SHORTEST_LINE = 0.011;
const SHORTEST_PANEL_LETTER = 0.025;
const SHORTEST_BARE_BAR = 0.05;
/** In heights of the lettering: from its bar, and from the frame. */
const FARTHEST_CAPTION = 1.5;
const FARTHEST_PANEL_LETTER = 2;
/** The least shares of a line's glyphs that stand on its baseline, and that bend like letters. */
const STANDING_SHARE = 0.65;
const LETTER_SHARE = 0.4;
/** A line is this many times as tall with the tails of its letters. */
const DESCENT = 1.25;
/** No grain is this much longer than thick, and level too. */
const RULE_ASPECT = 20;

/** Limits on the means over a line's glyphs: the least contrast, and the most of all else. A line must meet one set. */
const PRINTED = { contrast: 70, haze: 0.2, unevenness: 0.17, crossings: 4.6, slenderness: 13 };
const SATURATED = { contrast: 55, haze: 0.4, unevenness: 0.02, crossings: 4.6, slenderness: 15 };
const BLURRED = { contrast: 45, haze: 0.35, unevenness: 0.27, crossings: 5.5, slenderness: 16 };
/** With no neighbours to vouch for it, a letter must bend more than two touching grains, or be thinner. */
const LONE_LETTERS = [
  { crossings: 2.7, slenderness: 4 },
  { crossings: 2.3, slenderness: 5.5 },
];
/** "(iii)" is five glyphs, and "(a)" under twice as wide as tall. */
const PANEL_LABEL = { glyphs: 5, aspect: 2.2 };
/** The share of a panel letter's surroundings that may be as inky as itself. */
const MOST_CLUTTER = 0.12;

const meanOf = ({ glyphs }: TextLine, measure: keyof typeof PRINTED | 'ink'): number =>
  mean(glyphs.map((glyph) => glyph[measure]));
const lettersIn = ({ glyphs }: TextLine): number => glyphs.filter(isLetter).length;
const isPure = (line: TextLine): boolean => meanOf(line, 'ink') >= PURE_INK;

function meets(line: TextLine, limits: typeof PRINTED): boolean {
  const upper = ['haze', 'unevenness', 'crossings', 'slenderness'] as const;
  return (
    meanOf(line, 'contrast') >= limits.contrast &&
    upper.every((measure) => meanOf(line, measure) <= limits[measure])
  );
}

function isPrinted(line: TextLine): boolean {
  return meets(line, PRINTED) || (isPure(line) && meets(line, SATURATED));
}

/** Words that stand on their own: mostly letters, mostly on one baseline. Away from the frame, or in grey, longer. */
export function isText(line: TextLine, sheet: Sheet): boolean {
  const [letters, count] = [lettersIn(line), line.glyphs.length];
  if (line.height < SHORTEST_LINE * sheet.height || letters < 3 || !isPrinted(line)) return false;
  const shortest = marginsOf(line, sheet).down <= CAPTION_MARGIN && isPure(line) ? 3 : 5;
  return (
    onBaseline(line) >= Math.max(shortest, STANDING_SHARE * count) &&
    letters >= Math.max(shortest - 1, LETTER_SHARE * count)
  );
}

/** Whether a line lies over, under or beside a bar, in much the same ink. */
function isBeside(line: TextLine, bar: Bar): boolean {
  const across = Math.max(line.x - rightOf(bar), bar.x - rightOf(line));
  const down = Math.max(line.y - bottomOf(bar), bar.y - bottomOf(line));
  const reach = FARTHEST_CAPTION * line.height;
  const isPlaced = across < 0 ? down >= -1 && down <= reach : across <= reach && down <= 0;
  const isInScale = bar.width >= line.height && bar.height <= reach;
  return isPlaced && isInScale && Math.abs(meanOf(line, 'ink') - bar.ink) <= bar.contrast / 2;
}

/** A bar with no caption must be square, pure, at the bottom, and the only one. */
function isBareBar(bar: Bar, bars: readonly Bar[], sheet: Sheet): boolean {
  const isAlone = bars.every(
    (other) => other.height < BLUR || other.width < bar.width / 2 || intersection(other, grown(bar, BLUR)),
  );
  const isPlaced =
    bottomOf(bar) >= (1 - CORNER_MARGIN) * sheet.height && bar.width >= SHORTEST_BARE_BAR * sheet.width;
  return bar.isSquare && bar.height >= BLUR && bar.ink >= PURE_INK && isPlaced && isAlone;
}

/** The tail of a µ can join the bar, which leaves the letters on either side of it apart. Gives the box round them all. */
function brokenCaption(near: readonly TextLine[]): Box | null {
  const pieces = near.filter((line) => lettersIn(line) > 0 && isPure(line) && isPrinted(line));
  for (const left of pieces) {
    const right = pieces.find((line) => {
      const gap = line.x - rightOf(left);
      return gap > 0 && gap <= 2 * left.height && Math.abs(bottomOf(line) - bottomOf(left)) <= 1;
    });
    if (right)
      return { ...enclosing(left, right), height: Math.round(DESCENT * enclosing(left, right).height) };
  }
  return null;
}

/** A scale bar and its caption, or nothing. */
export function scaleBarParts(
  bar: Bar,
  lines: readonly TextLine[],
  bars: readonly Bar[],
  sheet: Sheet,
): Box[] {
  const near = lines.filter(
    (line) => line.height >= SHORTEST_LINE * sheet.height && isBeside(line, bar) && meets(line, BLURRED),
  );
  const isSolid = bar.height > 1 && (bar.isSquare || bar.width >= RULE_ASPECT * bar.height);
  const vouches = isSolid && marginsOf(bar, sheet).down <= CAPTION_MARGIN;
  const captions = near.filter(
    (line) => isText(line, sheet) || (vouches && lettersIn(line) >= 2 && onBaseline(line) >= 2),
  );
  const broken = captions.length === 0 && vouches ? brokenCaption(near) : null;
  if (broken) return [bar, broken];
  if (captions.length === 0) {
    return isBareBar(bar, bars, sheet)
      ? [bar, ...near.filter((line) => line.glyphs.length > 1 && lettersIn(line) > 0 && isPrinted(line))]
      : [];
  }
  const continuesCaption = (line: TextLine): boolean =>
    captions.some(
      (caption) =>
        intersection(grown(caption, caption.height), line) &&
        line.y >= caption.y - caption.height / 3 &&
        bottomOf(line) <= bottomOf(caption) + caption.height / 3,
    );
  return [bar, ...near.filter(continuesCaption)];
}

function isLoneLetter(line: TextLine, sheet: Sheet): boolean {
  const { glyphs, height, width } = line;
  const bends = (glyph: Glyph): boolean =>
    LONE_LETTERS.some(
      ({ crossings, slenderness }) => glyph.crossings >= crossings && glyph.slenderness >= slenderness,
    );
  const isSized = height >= SHORTEST_PANEL_LETTER * sheet.height && width <= PANEL_LABEL.aspect * height;
  if (!isSized || glyphs.length > PANEL_LABEL.glyphs || !glyphs.some(bends)) return false;
  if (!isPrinted(line) && !(isPure(line) && meets(line, { ...PRINTED, unevenness: BLURRED.unevenness })))
    return false;
  const halfInk = meanOf(line, 'ink') - meanOf(line, 'contrast') / 2;
  const around = sidesOf(grown(line, BLUR)).flatMap((side) => valuesIn(sheet, side));
  return around.filter((value) => value > halfInk).length <= MOST_CLUTTER * around.length;
}

/** Letters such as "(a)" in a corner, unless the picture is strewn with things as inky and as bent, such as rings. */
export function panelLetters(lines: readonly TextLine[], known: readonly Box[], sheet: Sheet): TextLine[] {
  const lone = lines.filter(
    (line) => isLoneLetter(line, sheet) && !known.some((box) => intersection(box, grown(line, line.height))),
  );
  const isInCorner = (line: TextLine): boolean => {
    const { across, down } = marginsOf(line, sheet);
    const isNear = Math.max(across * sheet.width, down * sheet.height) <= FARTHEST_PANEL_LETTER * line.height;
    return isNear && Math.min(across, down) > 0 && Math.max(across, down) <= CORNER_MARGIN;
  };
  const elsewhere = lone.filter((line) => !isInCorner(line));
  const isStrewn = (line: TextLine): boolean =>
    (isPure(line) ? elsewhere.filter(isPure) : elsewhere).length > 1;
  return lone.filter((line) => isInCorner(line) && !isStrewn(line));
}
