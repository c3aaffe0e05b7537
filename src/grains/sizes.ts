import { sum } from '../numeric/statistics.js';
import { SHAPE_CLASSES } from './types.js';
import type { Grain, GrainSample, ShapeClass, SizePercentiles, SizeSummary, Weighting } from './types.js';

/** The power of the diameter by which a grain counts; volume is that of a sphere. */
export const WEIGHTING_POWERS: Record<Weighting, number> = { number: 0, area: 2, volume: 3 };

/** The grains that enter size statistics, in rising order of diameter. */
export function sampleOf(grains: readonly Grain[]): GrainSample {
  const kept = grains.filter(({ weight }) => weight > 0).sort((a, b) => a.diameter - b.diameter);
  return {
    diameter: new Float32Array(kept.map((grain) => grain.diameter)),
    weight: new Float32Array(kept.map((grain) => grain.weight)),
    aspect: new Float32Array(kept.map((grain) => grain.aspect)),
    circularity: new Float32Array(kept.map((grain) => grain.circularity)),
    solidity: new Float32Array(kept.map((grain) => grain.solidity)),
    shape: new Uint8Array(kept.map((grain) => SHAPE_CLASSES.indexOf(grain.shape))),
  };
}

/**
 * Percentiles of weighted values in any order, at `shares` in [0, 1]. Each value stands at the middle of its
 * own step of the cumulative weight, and the curve is straight between them; so equal weights give the usual
 * median. Values of weight 0 are ignored, and NaN is given when none is left.
 */
export function weightedPercentiles(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  shares: readonly number[],
): number[] {
  const order: number[] = [];
  for (let i = 0; i < values.length; i++) if (weights[i] > 0) order.push(i);
  if (order.length === 0) return shares.map(() => NaN);
  order.sort((a, b) => values[a] - values[b] || weights[a] - weights[b]);
  let total = 0;
  const middles = order.map((i) => (total += weights[i]) - weights[i] / 2);
  return shares.map((share) => {
    const target = share * total;
    const above = middles.findIndex((middle) => middle >= target);
    if (above === 0) return values[order[0]];
    if (above < 0) return values[order[order.length - 1]];
    const [low, high] = [values[order[above - 1]], values[order[above]]];
    return low + ((high - low) * (target - middles[above - 1])) / (middles[above] - middles[above - 1]);
  });
}

/** D10, D50, D90 and span by number, area and volume, edge-corrected, in pixels. Null for an empty sample. */
export function sizeSummary({ diameter, weight }: GrainSample): SizeSummary | null {
  if (diameter.length === 0) return null;
  const by = (weighting: Weighting): SizePercentiles => {
    const weights = new Float64Array(weight).map((w, i) => w * diameter[i] ** WEIGHTING_POWERS[weighting]);
    const [d10, d50, d90] = weightedPercentiles(diameter, weights, [0.1, 0.5, 0.9]);
    return { d10, d50, d90, span: (d90 - d10) / d50 };
  };
  return { number: by('number'), area: by('area'), volume: by('volume') };
}

/** Each shape class's share of the grains, by number and edge-corrected. Null for an empty sample. */
export function shapeShares({ shape, weight }: GrainSample): Record<ShapeClass, number> | null {
  if (shape.length === 0) return null;
  const total = sum(weight);
  const shares = { triangle: 0, hexagon: 0, rod: 0, round: 0, other: 0 };
  shape.forEach((index, i) => (shares[SHAPE_CLASSES[index]] += weight[i]));
  for (const name of SHAPE_CLASSES) shares[name] /= total;
  return shares;
}
