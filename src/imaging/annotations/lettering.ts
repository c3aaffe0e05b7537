/** Letters and lines of them, known by their strokes. Nothing is read. */
import { median, quantile } from '../../numeric/quantiles.js';
import { bottomOf, enclosing, grown, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { type Blot, BLUR, columnRunsOf, type Sheet, sidesOf, valuesIn } from './ink.js';

/** In pixels, and as a share of the sheet's height. */
export const SHORTEST_GLYPH = 5;
const TALLEST_GLYPH = 0.18;
/** Letters that run together, as in "nm", make a blot this many times wider than tall. */
const WIDEST_GLYPH = 4;
const LEAST_CONTRAST = 45;
/** A row and a column meet a convex grain twice in all; they meet most letters more often than this. */
const LETTER_CROSSINGS = 2.5;
/** A letter is at least this many of its strokes tall; a disc is 2. */
const LETTER_SLENDERNESS = 3.4;
const LEAST_SLENDERNESS = 2.8;
/** Between neighbours on a line, in heights of the taller. */
const WIDEST_GAP = 1;
const BASELINE_SLACK = 0.08;
/** A small letter beside a bracket is this tall; a µ shares this much of its height with a digit. */
const LEAST_HEIGHT_RATIO = 0.45;
const LEAST_OVERLAP = 0.65;
/** The share of the narrower glyph that may lie under its neighbour, as in italics. */
const TIGHTEST_KERNING = 0.3;
/** As a share of the contrast: thin strokes are paler than thick ones. */
const INK_SLACK = 0.3;

export interface Glyph extends Box {
  /** The level in the middle of its strokes. */
  ink: number;
  /** Between that level and its surroundings. */
  contrast: number;
  /** How far the pixels of its box that are not near a stroke stand above its surroundings, as a share of `contrast`. */
  haze: number;
  /** How far the middle of its strokes varies, as a share of `contrast`. */
  unevenness: number;
  crossings: number;
  slenderness: number;
}

export interface TextLine extends Box {
  glyphs: Glyph[];
}

/** Whether it bends or branches as a letter does. Stems such as l and 1 do not. */
export function isLetter({ crossings, slenderness }: Glyph): boolean {
  return crossings >= LETTER_CROSSINGS && slenderness >= LETTER_SLENDERNESS;
}

/** The highest level across each of a blot's strokes, and the levels in its box that are clear of them. */
function strokesAndGaps(sheet: Sheet, blot: Blot): { peaks: number[]; gaps: number[] } {
  const box = grown(blot, 1);
  const isNear = new Uint8Array(box.width * box.height);
  const peaks = blot.runs.map(({ y, start, end }) => {
    for (let row = y - 1 - box.y; row <= y + 1 - box.y; row++) {
      isNear.fill(1, row * box.width + start - 1 - box.x, row * box.width + end + 1 - box.x);
    }
    let peak = 0;
    for (let i = y * sheet.width + start; i < y * sheet.width + end; i++)
      peak = Math.max(peak, sheet.data[i]);
    return peak;
  });
  const gaps: number[] = [];
  for (let y = blot.y; y < bottomOf(blot); y++) {
    for (let x = blot.x; x < rightOf(blot); x++) {
      if (!isNear[(y - box.y) * box.width + x - box.x]) gaps.push(sheet.data[y * sheet.width + x]);
    }
  }
  return { peaks, gaps };
}

/** Describes the blots that have the size, thinness and contrast of a character. */
export function glyphsOf(
  sheet: Sheet,
  blots: readonly Blot[],
  { tallest = TALLEST_GLYPH * sheet.height, leastContrast = LEAST_CONTRAST } = {},
): Glyph[] {
  return blots.flatMap((blot) => {
    const { x, y, width, height, area, runs } = blot;
    const columnRuns = columnRunsOf(blot);
    // Twice the area over the outline is a stroke's width; rows and columns overstate an outline by 4/π.
    const slenderness = (height * (runs.length + columnRuns) * Math.PI) / 4 / area;
    if (height > tallest || width > WIDEST_GLYPH * height || slenderness < LEAST_SLENDERNESS) return [];
    const { peaks, gaps } = strokesAndGaps(sheet, blot);
    const ink = quantile(peaks, 0.75);
    const [top, ...others] = sidesOf(grown(blot, BLUR)).map((side) => valuesIn(sheet, side));
    const surroundings = median(top.concat(...others));
    const contrast = ink - surroundings;
    if (!(contrast >= leastContrast)) return [];
    return {
      x,
      y,
      width,
      height,
      ink,
      contrast,
      slenderness,
      haze: gaps.length > 0 ? (quantile(gaps, 0.75) - surroundings) / contrast : 0,
      unevenness: (ink - quantile(peaks, 0.35)) / contrast,
      crossings: runs.length / height + columnRuns / width,
    };
  });
}

/** Neighbours on a line are close, and share their ink and most of their rows. */
function follows(a: Glyph, b: Glyph, widestGap: number): boolean {
  const [shorter, taller] = a.height < b.height ? [a, b] : [b, a];
  const gap = b.x - rightOf(a);
  if (gap > widestGap * taller.height || gap < -1 - TIGHTEST_KERNING * Math.min(a.width, b.width))
    return false;
  if (shorter.height < LEAST_HEIGHT_RATIO * taller.height) return false;
  if (Math.abs(a.ink - b.ink) > INK_SLACK * Math.max(a.contrast, b.contrast)) return false;
  return Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y) >= LEAST_OVERLAP * shorter.height;
}

/** Chains glyphs from left to right. A glyph on its own is a line of one. */
export function linesOf(glyphs: readonly Glyph[], widestGap = WIDEST_GAP): TextLine[] {
  const lines: TextLine[] = [];
  let open: TextLine[] = [];
  for (const glyph of [...glyphs].sort((a, b) => a.x - b.x)) {
    open = open.filter((line) => glyph.x - rightOf(line) <= 2 * widestGap * line.height);
    const line = open.find(({ glyphs: members }) => follows(members[members.length - 1], glyph, widestGap));
    if (line) Object.assign(line, enclosing(line, glyph)).glyphs.push(glyph);
    else {
      const started = { x: glyph.x, y: glyph.y, width: glyph.width, height: glyph.height, glyphs: [glyph] };
      open.push(started);
      lines.push(started);
    }
  }
  return lines;
}

/** The most glyphs of a line that stand on one baseline. */
export function onBaseline({ glyphs }: TextLine): number {
  const slack = 0.5 + BASELINE_SLACK * median(glyphs.map(({ height }) => height));
  return Math.max(
    ...glyphs.map((a) => glyphs.filter((b) => Math.abs(bottomOf(a) - bottomOf(b)) <= slack).length),
  );
}
