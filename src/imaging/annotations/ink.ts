/** The patches of a picture that are light or dark enough to be ink. */
import { boundsOf, connectRuns } from '../../raster/components.js';
import { type Runs, runsAbove } from '../../raster/runs.js';
import type { Box, Size } from '../../raster/types.js';

/** Pixels from an edge to where its blur has died away. */
export const BLUR = 3;

/** An 8-bit picture in which ink is high: the picture itself for light ink, its negative for dark. */
export interface Sheet extends Size {
  data: Uint8Array;
}

/** An unbroken stretch of ink in one row, from `start` up to but not including `end`. */
interface Run {
  y: number;
  start: number;
  end: number;
}

/** An 8-connected patch of ink. */
export interface Blot extends Box {
  area: number;
  runs: Run[];
}

/** The runs of the pixels that reach a level, and their blots at least `shortest` rows tall. */
export function inkOf(sheet: Sheet, level: number, shortest: number): { runs: Runs; blots: Blot[] } {
  const runs = runsAbove(sheet, Math.ceil(level) - 1);
  const { rowStart, spans } = runs;
  const parts = connectRuns(runs);
  const boxOf = boundsOf(runs, parts);
  const blots: Blot[] = [];
  const blotOfPart = parts.areas.map((area, part) => {
    const { x, y, width, height } = boxOf(part);
    return height < shortest ? -1 : blots.push({ x, y, width, height, area, runs: [] }) - 1;
  });
  for (let y = 0; y < sheet.height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const blot = blotOfPart[parts.ofRun[run]];
      if (blot >= 0) blots[blot].runs.push({ y, start: spans[2 * run], end: spans[2 * run + 1] });
    }
  }
  return { runs, blots };
}

/** How many separate stretches a blot's columns hold: its pixels, less those that have one of it above them. */
export function columnRunsOf({ area, runs }: Blot): number {
  let count = area;
  let first = 0;
  for (const { y, start, end } of runs) {
    while (runs[first].y < y - 1 || (runs[first].y < y && runs[first].end < start)) first++;
    for (let above = first; runs[above].y < y && runs[above].start <= end; above++) {
      count -= Math.min(end, runs[above].end) - Math.max(start, runs[above].start);
    }
  }
  return count;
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
