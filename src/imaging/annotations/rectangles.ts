/** Scale bars and label boxes: rectangles that lie square to the frame, which grains almost never do. */
import { median, quantile } from '../../numeric/quantiles.js';
import { bottomOf, boxBetween, grown } from '../../raster/boxes.js';
import type { Runs } from '../../raster/runs.js';
import type { Box } from '../../raster/types.js';
import { type Blot, BLUR, marginsOf, type Sheet, sidesOf, valuesIn } from './ink.js';

/** Shares of the sheet's width, and of its height. */
const SHORTEST_BAR = 0.025;
const LONGEST_BAR = 0.8;
const THICKEST_BAR = 0.05;
const LEAST_BAR_ASPECT = 3;
/** Pixels by which a bar's rows may differ at either end, after resizing or JPEG. */
const RAGGED_END = 2;

/** Grey levels between ink and what lies beside it. */
const LEAST_CONTRAST = 40;
/** How far ink may vary along a bar, as a share of its contrast. */
const MOST_UNEVENNESS = 0.15;

export interface Bar extends Box {
  ink: number;
  contrast: number;
  isSquare: boolean;
}

/** Stacks of long runs that start and end together. A grain that touches one leaves the rest of it a stack. */
function stacksOf({ width: sheetWidth, rowStart, spans }: Runs): Box[] {
  const stacks: Box[] = [];
  let open: Box[] = [];
  for (let run = 0, y = 0; 2 * run < spans.length; run++) {
    while (rowStart[y + 1] <= run) y++;
    const start = spans[2 * run];
    const end = spans[2 * run + 1];
    if (end - start < SHORTEST_BAR * sheetWidth || end - start > LONGEST_BAR * sheetWidth) continue;
    open = open.filter((stack) => stack.y + stack.height >= y);
    const stack = open.find(
      ({ x, width }) => Math.max(Math.abs(x - start), Math.abs(x + width - end)) <= RAGGED_END,
    );
    const box = stack ?? boxBetween(start, y, end, y);
    box.height++;
    if (!stack) for (const list of [open, stacks]) list.push(box);
  }
  return stacks;
}

/** Whether every solid row runs the whole length. A rod's outer rows stop short of its rounded ends. */
function hasSquareEnds(sheet: Sheet, box: Box, ink: number, contrast: number): boolean {
  const lengths: number[] = [];
  for (let y = box.y - BLUR; y < bottomOf(box) + BLUR; y++) {
    const row = valuesIn(sheet, { x: box.x - BLUR, y, width: box.width + 2 * BLUR, height: 1 });
    if (quantile(row, 0.75) >= ink - contrast / 4)
      lengths.push(row.filter((value) => value >= ink - contrast / 2).length);
  }
  return Math.max(...lengths) - Math.min(...lengths) <= RAGGED_END;
}

/** Even, flat rectangles with sharp edges. */
export function barsOf(sheet: Sheet, runs: Runs): Bar[] {
  return stacksOf(runs).flatMap((box) => {
    if (box.height > THICKEST_BAR * sheet.height || box.width < LEAST_BAR_ASPECT * box.height) return [];
    const spine = valuesIn(sheet, { ...box, y: box.y + (box.height >> 1), height: 1 });
    const ink = median(spine);
    const [top, bottom, left, right] = sidesOf(grown(box, BLUR));
    const sides = [top, bottom].map((side) => ({ ...side, x: box.x, width: box.width }));
    const ends = [left, right].map((side) => ({ ...side, y: box.y, height: box.height }));
    // A side that lies off the sheet has no median, and passes.
    const contrastWith = (parts: Box[]): number =>
      Math.min(...parts.map((part) => ink - (median(valuesIn(sheet, part)) || 0)));
    const contrast = contrastWith(sides);
    const isEven = ink - quantile(spine, 0.15) <= MOST_UNEVENNESS * contrast;
    if (contrast < LEAST_CONTRAST || !isEven || contrastWith(ends) < LEAST_CONTRAST) return [];
    return { ...box, ink, contrast, isSquare: hasSquareEnds(sheet, box, ink, contrast) };
  });
}

/** Shares of the sheet's sides. */
const SMALLEST_BOX = 0.03;
const LARGEST_BOX = 0.45;
const FARTHEST_BOX = 0.15;
/** The share of a box's outline that must be its fill, and the range for its inside, where the lettering is. */
const LEAST_OUTLINE = 0.95;
const [LEAST_FILL, MOST_FILL] = [0.5, 0.99];

function inkShare(sheet: Sheet, box: Box, level: number): number {
  const values = valuesIn(sheet, box);
  return values.filter((value) => value >= level).length / values.length;
}

/** Shrinks a box past the specks that cling to a rectangle; null when no rectangle is there. */
function trimmed(sheet: Sheet, start: Box, level: number): Box | null {
  const reach = BLUR + Math.min(start.width, start.height) / 10;
  const cuts = [0, 0, 0, 0];
  while (Math.max(...cuts) <= reach) {
    const box = boxBetween(
      start.x + cuts[2],
      start.y + cuts[0],
      start.x + start.width - cuts[3],
      start.y + start.height - cuts[1],
    );
    const shares = sidesOf(box).map((side) => inkShare(sheet, side, level));
    const worst = Math.min(...shares);
    if (worst >= LEAST_OUTLINE) return box;
    if (!(worst >= 0)) break;
    cuts[shares.indexOf(worst)]++;
  }
  return null;
}

/** Plain white or black rectangles by the frame, with something written in them. */
export function labelBoxesOf(sheet: Sheet, blots: readonly Blot[], level: number, pureInk: number): Box[] {
  return blots.flatMap((blot) => {
    const sides = [blot.width / sheet.width, blot.height / sheet.height];
    const { across, down } = marginsOf(blot, sheet);
    const isPlaced =
      Math.min(...sides) >= SMALLEST_BOX &&
      Math.max(...sides) <= LARGEST_BOX &&
      Math.max(across, down) <= FARTHEST_BOX;
    const box =
      isPlaced && blot.area >= LEAST_FILL * blot.width * blot.height ? trimmed(sheet, blot, level) : null;
    // A rectangle can be trimmed out of a disc too, but leaves much of it over.
    if (!box || box.width * box.height < LEAST_OUTLINE * blot.area) return [];
    const inside = valuesIn(sheet, grown(box, -1));
    const fill = median(inside);
    const isLettered = quantile(inside, 1 - MOST_FILL) < fill - 2 * LEAST_CONTRAST;
    return fill >= pureInk && isLettered ? box : [];
  });
}
