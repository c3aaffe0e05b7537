/** An outline from a coarse level can stray farther from the edge than the fine step reaches. This brings it near. */
import { median } from '../../numeric/quantiles.js';
import { distanceTransform } from '../../raster/distance.js';
import { type Region, regionsOf, widened } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { Plane } from '../../raster/types.js';
import { heightsUnder } from './refine.js';

/** The region cut anew, within `reach` pixels of its outline, halfway between its own height and that of its surroundings. */
export function recut(region: Region, heights: Plane, reach: number): Region | null {
  const canvas = widened(region, reach + 1);
  const values = heightsUnder(canvas, heights);
  const depth = distanceTransform(canvas);
  const typical = (side: 0 | 1): number =>
    median(values.filter((value, i) => canvas.data[i] === side && !Number.isNaN(value)));
  const level = (typical(0) + typical(1)) / 2;
  if (Number.isNaN(level)) return null;
  const data = canvas.data.map((_, i) => Number(depth[i] > reach || values[i] > level));
  const parts = regionsOf(runsOfMask({ ...canvas, data }), 1, canvas);
  return parts.sort((a, b) => b.area - a.area).at(0) ?? null;
}
