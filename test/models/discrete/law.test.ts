import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PAPER_M } from '../../../src/granulometry/moments.js';
import { asymptoticLaw } from '../../../src/models/discrete/law.js';
import { randomStream } from '../../../src/numeric/random.js';
import { mean } from '../../../src/numeric/statistics.js';

interface Case {
  triangleShare: number;
  gammaShapes: number[];
  beta: number;
  grains: number;
  mean: number[];
  covariance: number[][];
}
const reference: { M: number[][]; cases: Case[] } = JSON.parse(
  readFileSync(new URL('../../fixtures/reference/law.json', import.meta.url), 'utf8'),
);
const closeTo = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 9));

describe('asymptoticLaw', () => {
  it("goes with the paper's M", () => {
    expect(PAPER_M).toEqual(reference.M.map(closeTo));
  });

  it.each(reference.cases)("matches the paper's lemma at a triangle share of $triangleShare", (known) => {
    const law = asymptoticLaw({ ...known, shares: [known.triangleShare, 1 - known.triangleShare] });
    expect(law).toEqual({ mean: closeTo(known.mean), covariance: known.covariance.map(closeTo) });
  });

  it('matches simulated emulsions of three primitives', () => {
    const emulsion = { shares: [0.2, 0.3, 0.5], gammaShapes: [12, 9, 7], beta: 0.5, grains: 300 };
    const images = 2000;
    const random = randomStream(1, 'law');
    const xs = Array.from({ length: images }, () => {
      const radii = emulsion.shares.map((share, i) =>
        Array.from(
          { length: share * emulsion.grains },
          () => emulsion.beta * random.gamma(emulsion.gammaShapes[i]),
        ),
      );
      const total = (rs: number[], power: number): number => rs.reduce((sum, r) => sum + r ** power, 0);
      const area = total(radii.flat(), 2);
      return [3, 4].flatMap((power) => radii.map((rs) => total(rs, power) / area));
    });
    const law = asymptoticLaw(emulsion);
    const sd = law.mean.map((_, i) => Math.sqrt(law.covariance[i][i]));
    const scores = xs.map((x) => x.map((value, i) => (value - law.mean[i]) / sd[i]));
    // Four standard errors of a mean score, and of a mean product of scores.
    const tolerance = 4 / Math.sqrt(images);
    sd.forEach((_, i) => {
      expect(Math.abs(mean(scores.map((score) => score[i])))).toBeLessThan(tolerance);
      sd.forEach((__, j) => {
        const observed = mean(scores.map((score) => score[i] * score[j]));
        expect(Math.abs(observed - law.covariance[i][j] / sd[i] / sd[j])).toBeLessThan(
          Math.SQRT2 * tolerance,
        );
      });
    });
  });

  it('refuses parameters that describe no emulsion', () => {
    const good = { shares: [0.5, 0.5], gammaShapes: [2, 2], beta: 2, grains: 100 };
    expect(() => asymptoticLaw({ ...good, shares: [0.5, 0.6] })).toThrow(/add up to 1/);
    expect(() => asymptoticLaw({ ...good, gammaShapes: [2] })).toThrow(/as many gamma shapes/);
    expect(() => asymptoticLaw({ ...good, beta: 0 })).toThrow(/above 0/);
  });
});
