import { recordOf } from '../collections.js';
import { weightedPercentiles } from '../numeric/quantiles.js';
import { sum } from '../numeric/statistics.js';
import { MEAN_NAMES } from './measures/registry.js';
import { SHAPE_CLASSES } from './types.js';
import type { Grain, GrainSample, ShapeClass, SizePercentiles, SizeSummary, Weighting } from './types.js';

/** The power of the diameter by which a grain counts; volume is that of a sphere. */
export const WEIGHTING_POWERS: Record<Weighting, number> = { number: 0, area: 2, volume: 3 };

/** The grains that enter size statistics, in rising order of diameter. */
export function sampleOf(grains: readonly Grain[]): GrainSample {
  const kept = grains.filter(({ weight }) => weight > 0).sort((a, b) => a.diameter - b.diameter);
  return {
    ...recordOf(
      ['diameter', 'weight', ...MEAN_NAMES],
      (name) => new Float32Array(kept.map((grain) => grain[name])),
    ),
    shape: new Uint8Array(kept.map((grain) => SHAPE_CLASSES.indexOf(grain.shape))),
  };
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
