/** Finds the lettering that could be a bar's label. Nothing is read. */
import { median, quantile } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import { bottomOf, boxBetween, enclosing, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box, Size } from '../../raster/types.js';
import { inkOf, type Sheet, valuesIn } from '../annotations/ink.js';
import { type Glyph, glyphsOf, isLetter, linesOf, SHORTEST_GLYPH } from '../annotations/lettering.js';
import { backgroundOf } from '../annotations/sheets.js';
import { cutOut } from './cut-out.js';
import type { BarCaption, BarShape } from './types.js';

/** Letters are looked for above each of these levels, as shares of the way from the ground to full ink. */
const CUTS = [0.5, 0.7, 0.33, 0.88];
const LEAST_CUT = 15;
/** As shares of the sheet's height, and of the bar's length. */
const TALLEST_LABEL = { sheet: 0.16, bar: 2 };
const SHORTEST_LABEL = 0.004;
/** In heights of the lettering. A typewriter's space is wide, and JEOL prints the label far to the right of the bar. */
const [CLOSE_SPACE, WIDEST_SPACE] = [1, 1.6];
const FARTHEST = { down: 1.6, left: 2, right: 14 };
/** The share of the sheet's width that is searched to either side. */
const SEARCHED = 0.3;
/** Means over a line's letters that print, however blurred, stays within. */
const PRINT = { haze: 0.4, unevenness: 0.33, crossings: 6.5, slenderness: 20 };
/** The letter m is at most this tall beside a digit, and at least this wide for its height. */
const SMALL_M = { height: 0.9, aspect: 0.85 };
/** The height of an Å, in those of a digit. */
const RINGED_A = [1.15, 1.4];

const shifted = ({ x, y, width, height }: Box, by: Box): Box => ({ x: x + by.x, y: y + by.y, width, height });

/** The row under most of the letters. */
export function baselineOf(letters: readonly Box[]): number {
  return median(
    letters
      .map(bottomOf)
      .sort((a, b) => a - b)
      .slice(0, letters.length - 1 || 1),
  );
}

/**
 * A line's letters: its glyphs less what clings to either end without standing on it, and with the blots in its
 * rows that are too bold or blurred to have passed for glyphs.
 */
function lettersOf(glyphs: readonly Box[], blots: readonly Box[]): Box[] {
  const baseline = baselineOf(glyphs);
  const height = median(glyphs.map((glyph) => glyph.height));
  const stands = (box: Box): boolean =>
    bottomOf(box) >= baseline - 1 - height / 6 && bottomOf(box) <= baseline + 1 + height / 2;
  const kept = glyphs.slice(glyphs.findIndex(stands), glyphs.findLastIndex(stands) + 1);
  if (kept.length === 0) return [];
  const fits = (blot: Box): boolean =>
    stands(blot) &&
    blot.height >= height / 2 &&
    blot.height <= 1.7 * height &&
    blot.width <= 3.5 * blot.height;
  const others = blots.filter((blot) => fits(blot) && !kept.some(({ x, y }) => x === blot.x && y === blot.y));
  const letters = [...kept, ...others].sort((a, b) => a.x - b.x);
  const follows = (i: number): boolean => letters[i].x - rightOf(letters[i - 1]) <= CLOSE_SPACE * height;
  let [first, last] = [letters.indexOf(kept[0]), letters.indexOf(kept[kept.length - 1])];
  while (first > 0 && follows(first)) first--;
  while (last + 1 < letters.length && follows(last + 1)) last++;
  return letters.slice(first, last + 1);
}

function placeOf(line: Box, { box, gap, left, right, strokes }: BarShape): BarCaption['place'] | null {
  const { height } = line;
  const [rule] = strokes;
  const level = (rule.y + rule.height / 2 - line.y) / height;
  if (gap) {
    const fills = line.x >= gap.x - 2 && rightOf(line) <= rightOf(gap) + 2 && line.width >= gap.width / 3;
    return fills && level > 0.15 && level < 0.9 && rule.width >= height / 2 ? 'within' : null;
  }
  const overlap = Math.min(rightOf(line), right) - Math.max(line.x, left);
  if (overlap >= Math.min(line.width, right - left) / 3 && (level < 0 || level > 0.9)) {
    const distance = Math.max(box.y - bottomOf(line), line.y - bottomOf(box));
    const isNear = distance <= FARTHEST.down * height + rule.height / 2 && right - left >= 0.75 * height;
    return isNear ? (level < 0 ? 'under' : 'over') : null;
  }
  const isNear = line.x - right <= FARTHEST.right * height && left - rightOf(line) <= FARTHEST.left * height;
  const isAtEnd = overlap <= 1 || right - left < height;
  return isNear && isAtEnd && level >= 0 && level <= 1 ? 'beside' : null;
}

/** Whether it begins with something as tall as a digit, and goes on to something shaped like an m or an Å. */
function looksLikeLength(letters: readonly Box[]): boolean {
  const baseline = baselineOf(letters);
  const [digit, ...rest] = letters.map(({ y, width }) => ({ width, height: baseline - y }));
  const isM = ({ width, height }: Size): boolean =>
    height <= SMALL_M.height * digit.height && width >= SMALL_M.aspect * height;
  const ringed = rest[rest.length - 1].height / digit.height;
  return rest.some(isM) || (ringed >= RINGED_A[0] && ringed <= RINGED_A[1]);
}

function isPrint(glyphs: readonly Glyph[]): boolean {
  const measures = Object.keys(PRINT) as (keyof typeof PRINT)[];
  return (
    glyphs.some(isLetter) &&
    measures.every((measure) => mean(glyphs.map((glyph) => glyph[measure])) <= PRINT[measure])
  );
}

/** Whether other ink lies between a bar and a line to its right. */
function isScreened(line: Box, bar: Box, sheet: Sheet, level: number): boolean {
  const between = boxBetween(rightOf(bar) + 2, line.y, line.x - line.height, bottomOf(line));
  return between.width > line.height && quantile(valuesIn(sheet, between), 0.99) > level;
}

/** The lines of lettering on `sheet` that lie as a label of the bar would, once for each level that shows them. */
export function captionsOf(bar: BarShape, sheet: Sheet): BarCaption[] {
  const tallest = Math.min(TALLEST_LABEL.sheet * sheet.height, TALLEST_LABEL.bar * (bar.right - bar.left));
  const [across, down] = bar.gap ? [0, tallest] : [SEARCHED * sheet.width, 2 * tallest];
  const { x, y, width, height } = bar.box;
  const window = boxBetween(
    Math.max(0, Math.floor(x - across / 1.5)),
    Math.max(0, Math.floor(y - down)),
    Math.min(sheet.width, Math.ceil(x + width + across)),
    Math.min(sheet.height, Math.ceil(y + height + down)),
  );
  const around = grown(bar.box, Math.ceil(Math.min(tallest / 4, 2 * height + 4)));
  const near = cutOut(sheet, intersection(around, window) ?? window);
  const ground = Math.min(
    backgroundOf(near),
    sheet === bar.sheet ? Math.round(bar.ink - bar.contrast) : 0xff,
  );
  const ink = sheet === bar.sheet ? Math.max(bar.ink, quantile(near.data, 0.99)) : quantile(near.data, 0.99);
  const part = cutOut(sheet, window, bar.strokes, ground);
  const shortest = Math.max(SHORTEST_GLYPH, SHORTEST_LABEL * sheet.height);
  const levels = CUTS.map((cut) => ground + cut * (ink - ground));
  return levels
    .filter((level) => level - ground >= LEAST_CUT)
    .flatMap((level) => {
      const { blots } = inkOf(part, level, shortest);
      const limits = { tallest, leastContrast: Math.max(LEAST_CUT, (ink - ground) / 4) };
      const lines = linesOf(glyphsOf(part, blots, limits), WIDEST_SPACE);
      return lines.flatMap(({ glyphs }): BarCaption | [] => {
        const letters = lettersOf(glyphs, blots).map((box) => shifted(box, window));
        if (letters.length < 2) return [];
        const box = letters.reduce(enclosing);
        const place = placeOf(box, bar);
        if (!place || (place === 'beside' && isScreened(box, bar.box, sheet, level))) return [];
        const looks = { isPrint: isPrint(glyphs), isLength: looksLikeLength(letters) };
        if (!looks.isPrint && (!looks.isLength || place === 'beside')) return [];
        const [strokes, contrast] = (['ink', 'contrast'] as const).map((measure) =>
          median(glyphs.map((glyph) => glyph[measure])),
        );
        return { ...box, sheet, place, letters, ...looks, ink: strokes, contrast };
      });
    });
}
