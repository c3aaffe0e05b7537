import { orderStatistic } from '../../numeric/quantiles.js';
import { connectRuns } from '../../raster/components.js';
import { fillHoles } from '../../raster/holes.js';
import { checkGrainCount } from '../../raster/labels.js';
import { rangeIn, type Region, regionsOf } from '../../raster/regions.js';
import { runsAbove } from '../../raster/runs.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';
import { splitByWatershed } from '../../raster/watershed.js';
import { edgeOf } from '../outline/edges.js';

/** How the pixels above a level become objects. */
export interface Thresholding {
  level: number;
  minArea: number;
  maxArea?: number;
  /** Objects whose edge is no steeper are dropped before any work is spent on them; 0 keeps all. */
  minSlope: number;
  fillHoles: boolean;
  split: boolean;
}

/** Pixels looked at for the background's median. */
const BACKGROUND_SAMPLE = 1024;

/** The median of the heights that do not reach a level: that of the background. */
export function medianBelow(heights: Plane, level: number): number {
  const below = sortedSample(
    heights,
    (i) => (heights.data[i] > level ? NaN : heights.data[i]),
    BACKGROUND_SAMPLE,
  );
  return orderStatistic(below, 0.5);
}

/** Drops the regions that lie in a filled hole of an earlier one. Raster order puts a container first. */
function withoutIslands(regions: Region[], filled: Region[], { width, height }: Plane): Region[] {
  if (filled.length === 0) return regions;
  const covered = new Uint8Array(width * height);
  const isFilled = new Set(filled);
  return regions.filter((region) => {
    const origin = region.y * width + region.x;
    if (covered[origin + width + region.data.indexOf(1) - region.width] !== 0) return false;
    for (let y = 1; isFilled.has(region) && y < region.height - 1; y++) {
      for (let x = 1; x < region.width - 1; x++)
        covered[origin + y * width + x] |= region.data[y * region.width + x];
    }
    return true;
  });
}

/** The objects above a level: connected, with their holes filled, and cut at their necks. */
export function thresholdObjects(heights: Plane, thresholding: Thresholding): Region[] {
  const { level, minArea, maxArea = Infinity, minSlope } = thresholding;
  const runs = runsAbove(heights, level);
  const components = connectRuns(runs);
  // What is left beside so large an object lies in its holes.
  if (components.areas.some((area) => area > maxArea)) return [];
  let regions = regionsOf(runs, minArea, undefined, components);
  checkGrainCount(regions.length);
  if (thresholding.fillHoles) {
    let floor: number | undefined;
    const filled = regions.filter((region) => {
      const { area } = region;
      fillHoles(
        region,
        heights,
        (hole) => rangeIn(hole, heights).lowest <= (floor ??= (level + medianBelow(heights, level)) / 2),
      );
      return region.area > area;
    });
    regions = withoutIslands(regions, filled, heights);
  }
  if (minSlope > 0) regions = regions.filter((region) => edgeOf(region, heights, level).slope > minSlope);
  return thresholding.split ? regions.flatMap((region) => splitByWatershed(region)) : regions;
}
