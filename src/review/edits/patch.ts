/** Sets of pixels, as review.json holds them. */
import type { Size } from '../../raster/types.js';

/** The row, first column and length of each run in turn. */
export type Patch = number[];
/** x and y, where pixel (0, 0) spans 0 to 1. */
export type Spot = [x: number, y: number];

/** Visits the runs that lie in the image, as indices from `from` up to `to`. */
export function forEachRun(
  patch: Patch,
  { width, height }: Size,
  visit: (from: number, to: number) => void,
): void {
  for (let i = 0; i < patch.length; i += 3) {
    const [y, left, right] = [patch[i], patch[i + 1], Math.min(width, patch[i + 1] + patch[i + 2])];
    if (y < height && left < right) visit(y * width + left, y * width + right);
  }
}

export function pixelsIn(patch: Patch, size: Size): number[] {
  const pixels: number[] = [];
  forEachRun(patch, size, (from, to) => {
    for (let i = from; i < to; i++) pixels.push(i);
  });
  return pixels;
}

/** `pixels` are indices, in rising order. */
export function patchOf(pixels: readonly number[], width: number): Patch {
  const patch: Patch = [];
  pixels.forEach((pixel, i) => {
    const x = pixel % width;
    if (x > 0 && pixels[i - 1] === pixel - 1) patch[patch.length - 1]++;
    else patch.push((pixel - x) / width, x, 1);
  });
  return patch;
}

/** Where a segment meets the centre line of each row below `rows`; with `across` 1, of each column. */
export function forEachCrossing(
  [from, to]: readonly [Spot, Spot],
  across: 0 | 1,
  rows: number,
  visit: (row: number, position: number) => void,
): void {
  const [start, end] = [from[1 - across], to[1 - across]];
  const slope = (to[across] - from[across]) / (end - start);
  const last = Math.min(rows, Math.ceil(Math.max(start, end) - 0.5));
  for (let row = Math.max(0, Math.ceil(Math.min(start, end) - 0.5)); row < last; row++)
    visit(row, from[across] + slope * (row + 0.5 - start));
}

/** The pixels whose centres a closed line winds round, so that a line drawn past its own start leaves no gap. */
export function patchWithin(outline: readonly Spot[], { width, height }: Size): Patch {
  const rows = new Map<number, { x: number; turn: number }[]>();
  outline.forEach((from, i) => {
    const to = outline[(i + 1) % outline.length];
    forEachCrossing([from, to], 0, height, (y, x) => {
      const crossing = { x, turn: Math.sign(to[1] - from[1]) };
      if (!rows.get(y)?.push(crossing)) rows.set(y, [crossing]);
    });
  });
  const column = (x: number): number => Math.max(0, Math.min(width, Math.ceil(x - 0.5)));
  const patch: Patch = [];
  for (const [y, crossings] of [...rows].sort(([a], [b]) => a - b)) {
    let [winding, left] = [0, 0];
    for (const { x, turn } of crossings.sort((a, b) => a.x - b.x)) {
      if (winding === 0) left = column(x);
      winding += turn;
      if (winding === 0 && column(x) > left) patch.push(y, left, column(x) - left);
    }
  }
  return patch;
}
