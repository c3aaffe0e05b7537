import { medianItem } from '../../numeric/quantiles.js';
import { convexityOf, diameterOf, type Region } from '../../raster/regions.js';
import type { Plane } from '../../raster/types.js';
import { edgeOf } from '../outline/edges.js';

/** How well a set of objects passes for grains, and what the typical one is like. Lengths are in pixels of the plane. */
export interface Merit {
  merit: number;
  slope: number;
  /** A disc's diameter, or about twice a rod's width. */
  breadth: number;
  centre: { x: number; y: number };
}

/** Below 1, so that a faint grain counts for something beside a strong one. */
const SLOPE_POWER = 0.75;
/** Shape earns nothing at the first convexity, and in full at the second. */
const CONVEXITY_RANGE = [0.8, 0.97] as const;
/** Any speck is convex, so an object of this diameter in pixels counts half. */
const HALF_COUNTING_DIAMETER = 10;

/** What a unit length of edge is worth, when noise alone can reach the slope `floor`. */
export function strengthOf(slope: number, floor: number): number {
  return slope > floor ? (slope - floor) ** SLOPE_POWER : 0;
}

/**
 * Sums, over objects cut at `level`, the length of outline times its strength, discounted where the object is hollow-sided,
 * ragged, tiny or bounded by cuts. `zoom` is the size of the plane's pixels, for comparing merits between planes.
 */
export function meritOf(objects: Region[], heights: Plane, level: number, floor: number, zoom = 1): Merit {
  const [worst, best] = CONVEXITY_RANGE;
  const scored = objects.flatMap((region) => {
    const { length, slope, cutShare, smoothness, evenness } = edgeOf(region, heights, level);
    if (slope <= floor) return [];
    const convexity = Math.min(1, Math.max(0, (convexityOf(region) - worst) / (best - worst)));
    const diameter = diameterOf(region.area);
    const size = 1 / (1 + (HALF_COUNTING_DIAMETER / (zoom * diameter)) ** 2);
    const merit =
      zoom *
      length *
      strengthOf(slope / zoom, floor / zoom) *
      size *
      (convexity * smoothness * evenness * (1 - cutShare)) ** 2;
    const centre = { x: region.x + region.width / 2, y: region.y + region.height / 2 };
    return merit > 0
      ? [{ merit, slope, breadth: Math.min(diameter, (4 * region.area) / length), centre }]
      : [];
  });
  if (scored.length === 0) return { merit: 0, slope: 0, breadth: 0, centre: { x: 0, y: 0 } };
  const typical = (key: 'slope' | 'breadth'): Merit =>
    medianItem(
      scored,
      (item) => item[key],
      (item) => item.merit,
    );
  return {
    ...typical('breadth'),
    slope: typical('slope').slope,
    merit: scored.reduce((total, { merit }) => total + merit, 0),
  };
}
