import { boundsOf, type Components, componentsOfLabels, connectRuns } from './components.js';
import { convexChain } from './hull.js';
import type { Numbered, Runs } from './runs.js';
import type { Box, Mask, Plane } from './types.js';

/** One object, as a 0/1 mask of its bounding box with an empty margin of one pixel, whose corner is at (x, y). */
export interface Region extends Mask {
  x: number;
  y: number;
  area: number;
}

/** An empty region that can hold the pixels of a box. */
function regionAround({ x, y, width, height }: Box, area: number): Region {
  const data = new Uint8Array((width + 2) * (height + 2));
  return { x: x - 1, y: y - 1, width: width + 2, height: height + 2, data, area };
}

/** The components of at least `minArea` pixels, in raster order, moved by `origin`. */
export function regionsOf(
  runs: Runs,
  minArea: number,
  origin = { x: 0, y: 0 },
  components: Components = connectRuns(runs),
): Region[] {
  const { height, rowStart, spans } = runs;
  const { ofRun, areas } = components;
  const boxOf = boundsOf(runs, components);
  const regions: Region[] = [];
  const indexOf = areas.map((area, part) =>
    area < minArea ? -1 : regions.push(regionAround(boxOf(part), area)) - 1,
  );
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      if (indexOf[ofRun[run]] < 0) continue;
      const region = regions[indexOf[ofRun[run]]];
      const start = (y - region.y) * region.width - region.x;
      region.data.fill(1, start + spans[2 * run], start + spans[2 * run + 1]);
    }
  }
  return origin.x || origin.y ? regions.map((region) => movedBy(region, origin.x, origin.y)) : regions;
}

/** A region for each label that has pixels, in rising order, moved by `origin`. */
export function regionsOfLabels(labels: Numbered, origin = { x: 0, y: 0 }): Region[] {
  const { runs, components } = componentsOfLabels(labels);
  return regionsOf(runs, 1, origin, components);
}

/** The area between the y axis and the convex chain that bounds the points (x, y) on the right; y ascends. */
function areaUnderHull(xs: number[], ys: number[]): number {
  const chain = convexChain(
    { x: xs, y: ys },
    xs.map((_, i) => i),
  );
  let area = (xs[0] + xs[xs.length - 1]) / 2;
  for (let k = 1; k < chain.length; k++) {
    area += ((xs[chain[k]] + xs[chain[k - 1]]) / 2) * (ys[chain[k]] - ys[chain[k - 1]]);
  }
  return area;
}

/**
 * How nearly convex a region is: its area over that of the hull of its rows' ends.
 * A quick guide for segmentation, near 1 for any convex shape; the reported solidity is measured elsewhere.
 */
export function convexityOf({ width, height, data, area }: Region): number {
  const lefts: number[] = [];
  const rights: number[] = [];
  const rows: number[] = [];
  for (let y = 1; y < height - 1; y++) {
    let first = y * width;
    let last = first + width - 1;
    while (first < last && data[first] === 0) first++;
    if (first === last) continue;
    while (data[last] === 0) last--;
    lefts.push(y * width - first);
    rights.push(last + 1 - y * width);
    rows.push(y);
  }
  return area / (areaUnderHull(lefts, rows) + areaUnderHull(rights, rows));
}

/** The diameter of the disc of equal area. */
export function diameterOf(area: number): number {
  return 2 * Math.sqrt(area / Math.PI);
}

/** The area of the disc of that diameter. */
export function areaOf(diameter: number): number {
  return (Math.PI / 4) * diameter ** 2;
}

/** The same pixels at another place. A spread would give the copy a layout of its own, and slow all that reads regions. */
export function movedBy({ x, y, width, height, data, area }: Region, across: number, down: number): Region {
  return { x: (x + across) | 0, y: (y + down) | 0, width, height, data, area };
}

/** A region on a canvas `margin` pixels wider on every side. */
export function widened(region: Region, margin: number): Region {
  const width = region.width + 2 * margin;
  const height = region.height + 2 * margin;
  const data = new Uint8Array(width * height);
  for (let y = 0; y < region.height; y++) {
    data.set(region.data.subarray(y * region.width, (y + 1) * region.width), (y + margin) * width + margin);
  }
  return { x: region.x - margin, y: region.y - margin, width, height, data, area: region.area };
}

/** The lowest and highest of the heights under a region. */
export function rangeIn(region: Region, heights: Plane): { lowest: number; highest: number } {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let y = 1; y < region.height - 1; y++) {
    const start = (region.y + y) * heights.width + region.x;
    for (let x = 1; x < region.width - 1; x++) {
      if (region.data[y * region.width + x] === 0) continue;
      lowest = Math.min(lowest, heights.data[start + x]);
      highest = Math.max(highest, heights.data[start + x]);
    }
  }
  return { lowest, highest };
}
