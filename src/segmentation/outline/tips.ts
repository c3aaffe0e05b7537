/** The network can cut the tip off a pointed grain. A tip completes its grain, whereas a touching speck makes a neck. */
import { convexityOf, type Region, regionsOf } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { Plane } from '../../raster/types.js';
import type { Outlined } from './refine.js';

/** A tip has at most this share of its grain's area. */
const LARGEST_TIP = 0.15;
/** It opens hollows in the grain's hull of at most this share of its own area. A touching disc opens more than its area. */
const MOST_HOLLOW = 0.25;

const hollowsOf = (region: Region): number => region.area / convexityOf(region) - region.area;

/** The grain with some more pixels, as x and y, if they are its tips. */
function completed(grain: Region, pixels: [number, number][]): Region | null {
  if (pixels.length === 0 || pixels.length > LARGEST_TIP * grain.area) return null;
  const all = [...pixelsOf(grain), ...pixels];
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of all)
    [left, top, right, bottom] = [
      Math.min(left, x),
      Math.min(top, y),
      Math.max(right, x),
      Math.max(bottom, y),
    ];
  const [width, height] = [right - left + 1, bottom - top + 1];
  const data = new Uint8Array(width * height);
  for (const [x, y] of all) data[(y - top) * width + x - left] = 1;
  const parts = regionsOf(runsOfMask({ width, height, data }), 1, { x: left, y: top });
  const isTip = parts.length === 1 && hollowsOf(parts[0]) - hollowsOf(grain) <= MOST_HOLLOW * pixels.length;
  return isTip ? parts[0] : null;
}

function pixelsOf({ x, y, width, data }: Region): [number, number][] {
  const pixels: [number, number][] = [];
  for (let i = 0; i < data.length; i++)
    if (data[i] !== 0) pixels.push([x + (i % width), y + Math.floor(i / width)]);
  return pixels;
}

/** Calls `visit` with each pixel that borders a region. */
function forEachBeside({ x, y, width, data }: Region, visit: (x: number, y: number) => void): void {
  for (let i = 0; i < data.length; i++) {
    const isBeside =
      data[i] === 0 &&
      (data[i - 1] === 1 || data[i + 1] === 1 || data[i - width] === 1 || data[i + width] === 1);
    if (isBeside) visit(x + (i % width), y + Math.floor(i / width));
  }
}

/** The outline with whatever adjoins it above its level, if that is its tips. */
export function withLostTips(outlined: Outlined, { width, height, data }: Plane): Outlined {
  const { region, levelAt } = outlined;
  const [seen, pixels] = [new Set<number>(), [] as [number, number][]];
  const visit = (x: number, y: number): void => {
    if (x < 0 || y < 0 || x >= width || y >= height || !(data[y * width + x] > levelAt(x, y))) return;
    const [u, v] = [x - region.x, y - region.y];
    const isOwn = u >= 0 && u < region.width && region.data[v * region.width + u] === 1;
    if (isOwn || seen.has(y * width + x)) return;
    seen.add(y * width + x);
    pixels.push([x, y]);
  };
  forEachBeside(region, visit);
  for (let n = 0; n < pixels.length && pixels.length <= LARGEST_TIP * region.area; n++) {
    const [x, y] = pixels[n];
    for (const step of [-1, 1]) {
      visit(x + step, y);
      visit(x, y + step);
    }
  }
  return { region: completed(region, pixels) ?? region, levelAt };
}
