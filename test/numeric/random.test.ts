import { expect, it } from 'vitest';
import { median, quantile } from '../../src/numeric/quantiles.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, variance } from '../../src/numeric/statistics.js';

const draws = (draw) => Array.from({ length: 40_000 }, draw);

it('repeats a stream from its path, and gives other paths other streams', () => {
  const first = (...path) => randomStream(...path).uniform();
  expect(first(1, 'a', 2)).toBe(first(1, 'a', 2));
  expect(new Set([first(1, 'a', 2), first(2, 'a', 2), first(1, 'a2'), first(1, 'a', 3)]).size).toBe(4);
});

it.each([0.5, 1.95, 6])('draws gamma(%s) with that mean and variance', (shape) => {
  const random = randomStream(1, 'gamma');
  const values = draws(() => random.gamma(shape));
  expect(Math.abs(mean(values) - shape)).toBeLessThan(4 * Math.sqrt(shape / values.length));
  expect(Math.abs(variance(values) - shape)).toBeLessThan(
    4 * Math.sqrt((2 * shape ** 2 + 6 * shape) / values.length),
  );
});

it('interpolates quantiles, and gives NaN for no values', () => {
  expect([median([10, 1, 2, 4]), quantile([0, 10], 0.1), median([]), variance([1])]).toEqual([
    3,
    1,
    NaN,
    NaN,
  ]);
});
