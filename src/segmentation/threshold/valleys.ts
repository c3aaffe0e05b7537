import { orderStatistic } from '../../numeric/quantiles.js';
import { sum } from '../../numeric/statistics.js';
import { convexityOf, type Region } from '../../raster/regions.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';
import type { Thresholded } from '../outline/refine.js';
import { thresholdObjects } from './objects.js';

/** An object this convex is one grain, whatever its texture. */
const SINGLE_CONVEXITY = 0.96;
/** Higher levels tried, as shares of the way from the object's level to its median height. */
const RAISES = [0.35, 0.7];
/** A part counts as a grain when it is this convex and holds this share of the object. */
const PART = { convexity: 0.9, share: 0.08 };
/** Such parts must hold this share of the object between them; bright patches of one grain hold less. */
const COVERED_SHARE = 0.65;
/** Parts that lay side by side have this many times the object's girth between them; the beads of a rod have less. */
const LEAST_GIRTH = 1.35;
/** Smaller parts, in pixels, have no shape to judge. */
const MIN_PART_AREA = 30;
/** Pixels looked at for an object's median height. */
const MEDIAN_SAMPLE = 400;

const girthOf = ({ width, height }: Region): number => width + height - 4;

/** The heights under a region, and −∞ around it. */
function heightsIn(region: Region, heights: Plane): Plane {
  const { width, height } = region;
  const data = new Float32Array(region.data.length).fill(-Infinity);
  for (let y = 1; y < height - 1; y++) {
    const start = (region.y + y) * heights.width + region.x;
    for (let x = 1; x < width - 1; x++)
      if (region.data[y * width + x] !== 0) data[y * width + x] = heights.data[start + x];
  }
  return { width, height, data };
}

/**
 * Parts grains that lie side by side, with no neck but a dim line between them.
 * The object is cut again at higher levels, and is replaced when it falls into a few grains more convex than itself.
 */
export function splitAtValleys(region: Region, heights: Plane, level: number): Thresholded[] {
  let best = { cuts: [{ region, level }], convexity: convexityOf(region) };
  if (best.convexity >= SINGLE_CONVEXITY) return best.cuts;
  const own = heightsIn(region, heights);
  const sample = sortedSample(own, (i) => (own.data[i] > level ? own.data[i] : NaN), MEDIAN_SAMPLE);
  for (const raise of RAISES) {
    const raised = level + raise * (orderStatistic(sample, 0.5) - level);
    const minArea = Math.max(MIN_PART_AREA, PART.share * region.area);
    const parts = thresholdObjects(own, {
      level: raised,
      minArea,
      minSlope: 0,
      fillHoles: true,
      split: true,
    }).filter(({ area }) => area >= minArea);
    const area = sum(parts.map((part) => part.area));
    if (parts.length < 2 || area < COVERED_SHARE * region.area) continue;
    if (sum(parts.map(girthOf)) < LEAST_GIRTH * girthOf(region)) continue;
    const convexity = sum(parts.map((part) => part.area * convexityOf(part))) / area;
    if (convexity < Math.max(PART.convexity, best.convexity)) continue;
    const cuts = parts.map((part) => ({
      region: { ...part, x: part.x + region.x, y: part.y + region.y },
      level: raised,
    }));
    if (cuts.length > best.cuts.length) best = { cuts, convexity };
  }
  return best.cuts;
}
