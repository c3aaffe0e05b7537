import fc from 'fast-check';
import { expect, it } from 'vitest';
import { quantile } from '../../src/numeric/quantiles.js';

it('gives the quantile that sorting gives, with ties, and leaves the sample as it was', () => {
  const samples = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(samples, fc.integer({ min: 0, max: 20 }), (values, twentieths) => {
      const [before, sorted] = [[...values], values.toSorted((a, b) => a - b)];
      const position = (twentieths / 20) * (values.length - 1);
      const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      expect(quantile(values, twentieths / 20)).toBeCloseTo(low + (position % 1) * (high - low), 10);
      expect(values).toEqual(before);
    }),
    { seed: 1 },
  );
});
