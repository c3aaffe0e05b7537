/** Runs as sets of pixels: any shape, holes included, at a cost that follows its outline and not its area. */
import { boxBetween } from './boxes.js';
import { collectRuns, complementOf, type Runs } from './runs.js';
import type { Box, Samples, Size } from './types.js';

/** The starts and ends of one row's runs; none beyond the picture. */
export function rowOf({ height, rowStart, spans }: Runs, y: number): Int32Array {
  return y >= 0 && y < height ? spans.subarray(2 * rowStart[y], 2 * rowStart[y + 1]) : spans.subarray(0, 0);
}

/** Runs from the starts and ends of each row, whose starts ascend. They are cut to the picture, and joined where they meet. */
export function runsOfRows({ width, height }: Size, rowAt: (y: number) => ArrayLike<number>): Runs {
  return collectRuns(width, height, (y, spans, at) => {
    const row = rowAt(y);
    const first = at;
    for (let i = 0; i < row.length; i += 2) {
      const [from, to] = [Math.max(0, row[i]), Math.min(width, row[i + 1])];
      if (to <= from) continue;
      if (at > first && from <= spans[at - 1]) spans[at - 1] = Math.max(spans[at - 1], to);
      else [spans[at++], spans[at++]] = [from, to];
    }
    return at;
  });
}

export function runsOfBox(size: Size, { x, y, width, height }: Box): Runs {
  return runsOfRows(size, (row) => (row >= y && row < y + height ? [x, x + width] : []));
}

export function forEachRun(
  { height, rowStart, spans }: Runs,
  visit: (y: number, from: number, to: number, run: number) => void,
): void {
  for (let y = 0; y < height; y++)
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++)
      visit(y, spans[2 * run], spans[2 * run + 1], run);
}

/** The runs, by their index, that pass a test. */
export function selectRuns(runs: Runs, takes: (run: number) => boolean): Runs {
  return collectRuns(runs.width, runs.height, (y, spans, at) => {
    for (let run = runs.rowStart[y]; run < runs.rowStart[y + 1]; run++)
      if (takes(run)) [spans[at++], spans[at++]] = [runs.spans[2 * run], runs.spans[2 * run + 1]];
    return at;
  });
}

export function intersectRuns(a: Runs, b: Runs): Runs {
  return collectRuns(a.width, a.height, (y, spans, at) => {
    for (
      let i = 2 * a.rowStart[y], j = 2 * b.rowStart[y];
      i < 2 * a.rowStart[y + 1] && j < 2 * b.rowStart[y + 1];
    ) {
      const from = Math.max(a.spans[i], b.spans[j]);
      const to = Math.min(a.spans[i + 1], b.spans[j + 1]);
      if (from < to) [spans[at++], spans[at++]] = [from, to];
      if (to === a.spans[i + 1]) i += 2;
      else j += 2;
    }
    return at;
  });
}

export function subtractRuns(a: Runs, b: Runs): Runs {
  return intersectRuns(a, complementOf(b));
}

export function uniteRuns(a: Runs, b: Runs): Runs {
  return complementOf(subtractRuns(complementOf(a), b));
}

export function shiftRuns(runs: Runs, right: number, down: number): Runs {
  return runsOfRows(runs, (y) => rowOf(runs, y - down).map((x) => x + right));
}

/** The steps to a pixel's four neighbours, as [right, down]. */
export const SIDES = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
] as const;

/** The pixels whose four neighbours are in the set too. */
export function interiorOf(runs: Runs): Runs {
  return SIDES.reduce((kept, [right, down]) => intersectRuns(kept, shiftRuns(runs, right, down)), runs);
}

export function areaOfRuns({ spans }: Runs): number {
  let area = 0;
  for (let i = 0; i < spans.length; i += 2) area += spans[i + 1] - spans[i];
  return area;
}

/** Null for an empty set. */
export function boundsOfRuns(runs: Runs): Box | null {
  let [left, top, right, bottom] = [runs.width, runs.height, 0, 0];
  forEachRun(runs, (y, from, to) => {
    [left, top, right, bottom] = [Math.min(left, from), Math.min(top, y), Math.max(right, to), y + 1];
  });
  return bottom > 0 ? boxBetween(left, top, right, bottom) : null;
}

/** Whether the set holds all of row y from `from` up to `to`. */
export function holdsRun({ height, rowStart, spans }: Runs, y: number, from: number, to = from + 1): boolean {
  if (y < 0 || y >= height) return false;
  let [low, high] = [rowStart[y], rowStart[y + 1]];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[2 * middle] <= from) low = middle + 1;
    else high = middle;
  }
  return low > rowStart[y] && to <= spans[2 * low - 1];
}

/** Sets to 0 the pixels of an image that lie outside the set. */
export function clearOutside(data: Samples, runs: Runs): void {
  forEachRun(complementOf(runs), (y, from, to) => data.fill(0, y * runs.width + from, y * runs.width + to));
}

/** The pixels within one step of the set, along a side or a corner. */
export function dilateRuns(runs: Runs): Runs {
  const wider = runsOfRows(runs, (y) => rowOf(runs, y).map((x, i) => x + (i % 2 ? 1 : -1)));
  return uniteRuns(wider, uniteRuns(shiftRuns(wider, 0, 1), shiftRuns(wider, 0, -1)));
}
