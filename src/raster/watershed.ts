import { scratch } from '../numeric/scratch.js';
import { rootOf } from './components.js';
import { distanceTransform } from './distance.js';
import { highestFirst, joinedBasins } from './flooding.js';
import { convexityOf, type Region, regionsOfLabels } from './regions.js';
import type { Numbered } from './runs.js';

/** A waist is a neck when it is narrower than this share of the smaller of the two bodies that it joins. */
const NECK_RATIO = 0.87;
/** Rods vary in width along their length, so between two long bodies a neck must be narrower than this. */
const ROD_NECK_RATIO = 0.75;
/** A body is long when, above the waist's depth, it has this many times the area that a disc would. */
const LONG_BODY = 2;
/** The pixel grid alone makes the half-width of a rod ripple by up to this many pixels. */
const GRID_RIPPLE = 1;
/** An object this convex has no neck, and is spared the search. */
const NECKLESS_CONVEXITY = 0.97;
/** Steps to a pixel in which distances are sorted. */
const SORT_STEPS = 8;

const SCRATCH = {
  distance: scratch(Float32Array),
  bodies: scratch(Int32Array),
  parent: scratch(Int32Array),
};

/**
 * A watershed of the distance map, flooded from its peaks. Two basins that meet are joined unless they meet at a neck.
 * Gives each grain pixel the number of its body, from 1, in memory that the next call takes over.
 */
function watershed(region: Region, ratio: number): Numbered {
  const { width, height } = region;
  const distance = distanceTransform(region, SCRATCH.distance(region.data.length));
  const order = highestFirst(distance, Math.min(width, height) / 2, SORT_STEPS);
  const neighbours = Int32Array.of(-1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1);
  const bodies = SCRATCH.bodies(distance.length);
  // No two peaks are neighbours, so there is at most one to each 2 × 2 block.
  const parent = SCRATCH.parent((distance.length >> 2) + 2);
  const peaks = [0];
  const sizes = [0];
  const isLong = (basin: number, depth: number): boolean =>
    sizes[basin] > LONG_BODY * Math.PI * (peaks[basin] - depth + 0.5) ** 2;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    const depth = distance[i];
    let body = 0;
    let steepest = -Infinity;
    for (let k = 0; k < 8; k++) {
      const at = i + neighbours[k];
      if (bodies[at] === 0) continue;
      let other = bodies[at] === body ? body : rootOf(parent, bodies[at]);
      if (body !== 0 && other !== body) {
        const smaller = Math.min(peaks[body], peaks[other]);
        const share = isLong(body, depth) && isLong(other, depth) ? ROD_NECK_RATIO : ratio;
        if (depth >= Math.min(share * smaller, smaller - GRID_RIPPLE)) {
          sizes[Math.min(body, other)] += sizes[Math.max(body, other)];
          // Basins are numbered from the deepest, so the lower number keeps the higher peak.
          body = other = parent[Math.max(body, other)] = Math.min(body, other);
        }
      }
      const slope = (distance[at] - depth) * (k < 4 ? 1 : Math.SQRT1_2);
      if (slope > steepest) {
        steepest = slope;
        body = other;
      }
    }
    if (body === 0) {
      body = parent[peaks.length] = peaks.push(depth) - 1;
      sizes.push(0);
    }
    sizes[body]++;
    bodies[i] = body;
  }
  return joinedBasins(region, bodies, parent.subarray(0, peaks.length), order);
}

/** Cuts a region at its necks. A rod, straight or bent, has no waist narrower than its body, and stays whole. */
export function splitByWatershed(region: Region, ratio = NECK_RATIO): Region[] {
  if (convexityOf(region) >= NECKLESS_CONVEXITY) return [region];
  const bodies = watershed(region, ratio);
  return bodies.count === 1 ? [region] : regionsOfLabels(bodies, region);
}
