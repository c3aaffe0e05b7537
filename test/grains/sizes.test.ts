import { describe, expect, it } from 'vitest';
import { sampleOf, shapeShares, sizeSummary } from '../../src/grains/sizes.js';
import type { Grain, ShapeClass } from '../../src/grains/types.js';
import { weightedPercentiles } from '../../src/numeric/quantiles.js';
import { relativeError } from './shapes.js';

function grain(diameter: number, weight = 1, shape: ShapeClass = 'round'): Grain {
  return { diameter, weight, shape, aspect: 1, circularity: 1, solidity: 1 } as Grain;
}

describe('weightedPercentiles', () => {
  it('gives the usual median for equal weights', () => {
    expect(weightedPercentiles([9, 1, 4], [1, 1, 1], [0.5])).toEqual([4]);
    expect(weightedPercentiles([9, 1, 4, 2], [3, 3, 3, 3], [0.5])).toEqual([3]);
  });

  it('stays within the values, and ignores those of no weight', () => {
    expect(weightedPercentiles([5, 100, 7], [1, 0, 1], [0, 0.1, 0.9, 1])).toEqual([5, 5, 7, 7]);
    expect(weightedPercentiles([5], [0], [0.5])).toEqual([NaN]);
  });
});

describe('size statistics', () => {
  it('follow Q_r(d) = d^(r+1) for diameters spread evenly over 0 to 1', () => {
    const summary = sizeSummary(sampleOf(Array.from({ length: 1000 }, (_, i) => grain((i + 0.5) / 1000))));
    for (const [weighting, power] of [
      ['number', 0],
      ['area', 2],
      ['volume', 3],
    ] as const) {
      const [d10, d50, d90] = [0.1, 0.5, 0.9].map((share) => share ** (1 / (power + 1)));
      for (const [key, exact] of Object.entries({ d10, d50, d90, span: (d90 - d10) / d50 })) {
        expect(relativeError(summary?.[weighting][key as 'd10'] ?? NaN, exact)).toBeLessThan(1e-4);
      }
    }
  });

  it('use the edge weights', () => {
    const sample = sampleOf([grain(10, 1), grain(20, 3, 'rod'), grain(99, 0, 'other')]);
    expect(sizeSummary(sample)?.number.d50).toBe(17.5);
    expect(shapeShares(sample)).toEqual({ triangle: 0, hexagon: 0, rod: 0.75, round: 0.25, other: 0 });
  });

  it('are null when every grain is on the edge', () => {
    const sample = sampleOf([grain(10, 0)]);
    expect([sizeSummary(sample), shapeShares(sample)]).toEqual([null, null]);
  });
});
