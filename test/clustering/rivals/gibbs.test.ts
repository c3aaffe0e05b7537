import { expect, it } from 'vitest';
import { mismatchError } from '../../../src/clustering/cost.js';
import { gibbsDraws } from '../../../src/clustering/rivals/gibbs.js';
import { leastVariation, similarityMatrix } from '../../../src/clustering/rivals/variation.js';
import { gaussianLikelihood } from '../../../src/models/conjugate/gaussian.js';
import { logGamma, normaliseLogs } from '../../../src/numeric/log-space.js';
import { randomStream } from '../../../src/numeric/random.js';
import { sum } from '../../../src/numeric/statistics.js';

function allLabellings(items: number): number[][] {
  return Array.from({ length: 2 ** items }, (_, mask) =>
    Array.from({ length: items }, (_, item) => (mask >> item) & 1),
  );
}

it.each([2, 9])(
  'the Gibbs sampler matches the enumerated posterior of six points in %i dimensions',
  (dimension) => {
    const random = randomStream(dimension);
    const zeros = new Array<number>(dimension).fill(0);
    const rows = Array.from({ length: 6 }, (_, i) =>
      zeros.map((_, j) => 0.4 * random.normal() + (j === 0 ? i % 2 : 0)),
    );
    const priors = [
      { mean: zeros, nu: 1, kappa: dimension + 2, psi: 1 },
      { mean: zeros.map(() => 0.1), nu: 0.5, kappa: dimension + 4, psi: 1.5 },
    ];
    const likelihood = gaussianLikelihood(rows, priors);
    const labellings = allLabellings(6);
    const posterior = normaliseLogs(
      Float64Array.from(
        labellings,
        (labels) => likelihood.logLikelihood(labels) + logGamma(5 + sum(labels)) + logGamma(11 - sum(labels)),
      ),
    );
    const similarity = similarityMatrix(gibbsDraws(rows, priors, { sweeps: 40_000, kept: 40_000 }, random));
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) {
        const together = sum(posterior.filter((_, mask) => labellings[mask][i] === labellings[mask][j]));
        expect(Math.abs(similarity[i][j] - together)).toBeLessThan(0.02);
      }
    }
  },
);

it('the variation-of-information estimate recovers a partition that no draw holds', () => {
  const truth = [0, 0, 0, 0, 1, 1, 1, 1];
  const draws = truth.map((_, wrong) => truth.map((label, item) => (item === wrong ? 1 - label : label)));
  expect(mismatchError(leastVariation(draws, 2), truth)).toBe(0);
});

it('the variation-of-information estimate is one group when the draws say nothing', () => {
  expect(new Set(leastVariation(allLabellings(8), 2)).size).toBe(1);
});
