/** The patches of a picture that are light or dark enough to be ink. */
import type { Box, Size } from '../types.js';

/** Pixels from an edge to where its blur has died away. */
export const BLUR = 3;

/** An 8-bit picture in which ink is high: the picture itself for light ink, its negative for dark. */
export interface Sheet extends Size {
  data: Uint8Array;
}

/** An unbroken stretch of ink in one row, from `start` up to but not including `end`. */
export interface Run {
  y: number;
  start: number;
  end: number;
}

/** An 8-connected patch of ink. */
export interface Blot extends Box {
  area: number;
  runs: Run[];
  /** How many separate stretches its columns hold. */
  columnRuns: number;
}

export function runsOf({ width, height, data }: Sheet, level: number): Run[] {
  const runs: Run[] = [];
  for (let y = 0; y < height; y++) {
    const row = y * width;
    for (let x = 0; x < width; x++) {
      if (data[row + x] < level) continue;
      const start = x;
      while (x < width && data[row + x] >= level) x++;
      runs.push({ y, start, end: x });
    }
  }
  return runs;
}

/** Joins runs, which come in reading order, into the blots at least `shortest` rows tall. */
export function blotsOf(runs: readonly Run[], shortest: number): Blot[] {
  const parents = Int32Array.from(runs, (_, i) => i);
  const covered = new Int32Array(runs.length);
  const rootOf = (run: number): number => {
    while (parents[run] !== run) run = parents[run] = parents[parents[run]];
    return run;
  };
  for (let i = 0, first = 0; i < runs.length; i++) {
    const { y, start, end } = runs[i];
    while (runs[first].y < y - 1 || (runs[first].y < y && runs[first].end < start)) first++;
    for (let j = first; runs[j].y < y && runs[j].start <= end; j++) {
      covered[i] += Math.min(end, runs[j].end) - Math.max(start, runs[j].start);
      const [a, b] = [rootOf(i), rootOf(j)];
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  const heights = new Int32Array(runs.length);
  runs.forEach(({ y }, i) => (heights[rootOf(i)] = y + 1 - runs[rootOf(i)].y));
  const blots = new Map<number, Blot>();
  runs.forEach((run, i) => {
    const root = rootOf(i);
    if (heights[root] < shortest) return;
    const blot = blots.get(root) ?? {
      x: run.start,
      y: run.y,
      width: 0,
      height: heights[root],
      area: 0,
      runs: [],
      columnRuns: 0,
    };
    const left = Math.min(blot.x, run.start);
    blot.width = Math.max(blot.x + blot.width, run.end) - left;
    blot.x = left;
    blot.area += run.end - run.start;
    blot.columnRuns += run.end - run.start - covered[i];
    blot.runs.push(run);
    blots.set(root, blot);
  });
  return [...blots.values()];
}

/** The sheet's values in the part of a box that lies on it. */
export function valuesIn({ width, height, data }: Sheet, box: Box): number[] {
  const values: number[] = [];
  for (let y = Math.max(0, box.y); y < Math.min(height, box.y + box.height); y++) {
    for (let x = Math.max(0, box.x); x < Math.min(width, box.x + box.width); x++)
      values.push(data[y * width + x]);
  }
  return values;
}

/** The outermost row or column of a box: top, bottom, left and right. */
export function sidesOf({ x, y, width, height }: Box): Box[] {
  return [
    { x, y, width, height: 1 },
    { x, y: y + height - 1, width, height: 1 },
    { x, y, width: 1, height },
    { x: x + width - 1, y, width: 1, height },
  ];
}

/** How far a box is from the nearer side and from the nearer of top and bottom, as shares of the sheet. */
export function marginsOf(box: Box, { width, height }: Size): { across: number; down: number } {
  return {
    across: Math.min(box.x, width - box.x - box.width) / width,
    down: Math.min(box.y, height - box.y - box.height) / height,
  };
}
