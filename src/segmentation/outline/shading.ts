/** Whether grains are evenly filled shapes on an even ground, which decides where on its edge a grain ends. */
import { median } from '../../numeric/quantiles.js';
import { distanceTransform } from '../../raster/distance.js';
import { type Region, widened } from '../../raster/regions.js';
import type { Plane } from '../../raster/types.js';
import { heightsUnder, type Outlined } from './refine.js';

/** A grain outlined at half height, with the picture around it. */
export interface Profiled extends Outlined {
  smoothed: Plane;
  /** The values under a canvas before smoothing or flattening, NaN where there are none. */
  unsmoothed: (canvas: Region) => Float32Array;
}

/** Blur leaves the boundary of an evenly filled grain at half of its edge's height. */
export const HALF_HEIGHT = 0.5;
/** A shaded grain has no such rule. People outline it near the foot of its edge, and this share comes near them. */
const SHADED_SHARE = 0.22;
/** Evenly filled grains show up to the first shading, from their corners; the shaded share applies in full from the second. */
const SHADING_RANGE = [0.015, 0.03] as const;
/** The profile is followed this many pixels to each side of the outline. */
const REACH = 9;
/** The picture is read this far around a grain. */
export const PROFILE_MARGIN = 2 * REACH + 1;
/** The edges of this many of the largest grains decide where outlines run. */
export const PROFILED_GRAINS = 60;
/** A step of the profile needs this many pixels, and this share of those on the outline. */
const LEAST_PIXELS = { count: 20, share: 0.25 };
/** Enough pixels of outline to know the profile within a fraction of a per cent. */
export const OUTLINE_PIXELS = 6000;
/** A median's standard error is about this many median absolute deviations over the root of the count. */
const ERROR_PER_DEVIATION = 1.86;
/** Among the dozens of pairs of steps, one may differ by this many standard errors by chance. */
const CHANCE_ERRORS = 3;
/** A blurred step is level beyond this many standard deviations of its blur. */
const EDGE_REACH = 3;
/** Ground nearer than this many pixels to another grain is in its glow. */
const NEIGHBOUR_GAP = 4;

interface Step {
  height: number;
  error: number;
}

/** The distance from each pixel of a canvas to the nearest one that is on its rim, or that passes a test. */
function distanceTo({ width, height, data }: Region, isTarget: (i: number) => boolean): Float32Array {
  const rest = new Uint8Array(data.length);
  for (let y = 1; y < height - 1; y++) {
    for (let i = y * width + 1; i < (y + 1) * width - 1; i++) rest[i] = isTarget(i) ? 0 : 1;
  }
  return distanceTransform({ width, height, data: rest });
}

/** One grain's heights by whole distance from its outline: from the deepest inside to the farthest outside. */
function ringsOf({ region, levelAt, smoothed, unsmoothed }: Profiled): number[][] {
  const canvas = widened(region, PROFILE_MARGIN);
  const { width, height, data } = canvas;
  const [inside, outside] = [distanceTransform(canvas), distanceTo(canvas, (i) => data[i] !== 0)];
  const level = levelAt(region.x + region.width / 2, region.y + region.height / 2);
  const around = heightsUnder(canvas, smoothed);
  const toOthers = distanceTo(canvas, (i) => outside[i] >= 2 && around[i] > level);
  const values = unsmoothed(canvas);
  const rings = Array.from({ length: 2 * REACH }, (): number[] => []);
  // Nearer the canvas's rim, the distance outside is the distance to that rim.
  for (let y = REACH + 1; y < height - REACH - 1; y++) {
    for (let i = y * width + REACH + 1, end = (y + 1) * width - REACH - 1; i < end; i++) {
      if (data[i] === 0 && toOthers[i] < Math.max(outside[i], NEIGHBOUR_GAP)) continue;
      const ring = data[i] !== 0 ? REACH - Math.round(inside[i]) : REACH - 1 + Math.round(outside[i]);
      if (ring >= 0 && ring < rings.length && !Number.isNaN(values[i])) rings[ring].push(values[i]);
    }
  }
  return rings;
}

/** The median profile across the grains' outlines, each scaled to fall from 1 to 0 over its six middle steps. */
function profileOf(grains: Iterable<Profiled>): { inner: Step[]; outer: Step[] } {
  const pooled = Array.from({ length: 2 * REACH }, (): number[] => []);
  for (const grain of grains) {
    const rings = ringsOf(grain);
    if (rings[REACH - 3].length === 0 || rings[REACH + 2].length === 0) continue;
    const [top, foot] = [median(rings[REACH - 3]), median(rings[REACH + 2])];
    if (top <= foot) continue;
    rings.forEach((ring, k) => ring.forEach((value) => pooled[k].push((value - foot) / (top - foot))));
    if (pooled[REACH].length > OUTLINE_PIXELS) break;
  }
  const least = Math.max(LEAST_PIXELS.count, LEAST_PIXELS.share * pooled[REACH].length);
  const stepsOf = (rings: number[][], sign: number): Step[] =>
    rings
      .filter((ring) => ring.length >= least)
      .map((ring) => {
        const height = median(ring);
        const deviation = median(ring.map((value) => Math.abs(value - height)));
        return { height: sign * height, error: (ERROR_PER_DEVIATION * deviation) / Math.sqrt(ring.length) };
      });
  return { inner: stepsOf(pooled.slice(0, REACH).reverse(), 1), outer: stepsOf(pooled.slice(REACH), -1) };
}

/** The most, beyond noise, that one side of the profile turns back anywhere, or rises on once it is `width` from the outline. */
function unevenness(steps: Step[], width: number): number {
  let most = 0;
  steps.forEach((near, k) => {
    for (const far of steps.slice(k + 1)) {
      const rise = far.height - near.height;
      most = Math.max(
        most,
        (k + 0.5 >= width ? Math.abs(rise) : -rise) - CHANCE_ERRORS * Math.hypot(near.error, far.error),
      );
    }
  });
  return most;
}

/**
 * The share of their smoothed edge's height at which grains end. `grains` come the largest first.
 * Shading is how far the profile across them is from a blurred step: rounded grains, glowing rims and fringes all have some.
 */
export function outlineShare(grains: Iterable<Profiled>, smoothing: number): number {
  const { inner, outer } = profileOf(grains);
  if (inner.length === 0 || outer.length === 0) return HALF_HEIGHT;
  const highest = (steps: Step[]): number => Math.max(...steps.map(({ height }) => height));
  const contrast = highest(inner) + highest(outer);
  const blur = contrast / (inner[0].height + outer[0].height) / Math.sqrt(2 * Math.PI);
  if (!(blur > 0 && blur < Infinity)) return HALF_HEIGHT;
  const shading = (unevenness(inner, EDGE_REACH * blur) + unevenness(outer, EDGE_REACH * blur)) / contrast;
  const [even, shaded] = SHADING_RANGE;
  const part = Math.min(1, Math.max(0, (shading - even) / (shaded - even)));
  // Smoothing widens the edge, and must not carry the outline farther out with it.
  const ownShare = blur / Math.hypot(blur, smoothing);
  return Number((HALF_HEIGHT - part * ownShare * (HALF_HEIGHT - SHADED_SHARE)).toFixed(2));
}
