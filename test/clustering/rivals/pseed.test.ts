import { expect, it } from 'vitest';
import { mismatchError } from '../../../src/clustering/cost.js';
import { classSizes, labelPrior, logPosterior, type Grouping } from '../../../src/clustering/label-prior.js';
import { pseedFast } from '../../../src/clustering/rivals/pseed.js';
import { fillQuotas } from '../../../src/clustering/rivals/quotas.js';
import { posteriorOf } from '../../../src/clustering/solve.js';
import { drawGaussianSet } from '../../../src/experiments/gaussian/points.js';
import { gaussianModel } from '../../../src/models/conjugate/gaussian.js';
import { randomStream } from '../../../src/numeric/random.js';

function solve(rows: number[][], grouping: Grouping) {
  const model = gaussianModel('gaussian-paper', [{}]);
  const table = {
    items: rows.map(String),
    columns: rows[0].map(String),
    rows,
    lengthUnit: null,
    grainCounts: null,
  };
  const likelihood = model.likelihood(table);
  const prior = labelPrior(likelihood, grouping);
  return { likelihood, prior, labels: pseedFast(table, model, likelihood, prior, randomStream(1)) };
}

it.each([{ sizes: [7, 7] }, { sizes: [5, 9] }, { clusters: 2 }])(
  'Pseed nearly always finds the exact MAP partition, given %o',
  (grouping) => {
    const hits = Array.from({ length: 10 }, (_, set) => {
      const { likelihood, prior, labels } = solve(drawGaussianSet(14, 3, randomStream(set)).rows, grouping);
      return mismatchError(labels, posteriorOf(likelihood, prior, {}).map().partition.labels) === 0;
    });
    expect(hits.filter(Boolean).length).toBeGreaterThanOrEqual(9);
  },
);

it('Pseed keeps the sizes, and stops where no swap raises the posterior', () => {
  const { likelihood, prior, labels } = solve(drawGaussianSet(30, 2, randomStream(1)).rows, {
    sizes: [18, 12],
  });
  expect(classSizes(labels, 2)).toEqual([18, 12]);
  const height = logPosterior(likelihood, prior, labels);
  for (let i = 0; i < 30; i++) {
    for (let j = 0; j < i; j++) {
      expect(logPosterior(likelihood, prior, labels.with(i, labels[j]).with(j, labels[i]))).toBeLessThan(
        height + 1e-7,
      );
    }
  }
});

it('quotas go to the items that gain most by them', () => {
  expect(
    fillQuotas(
      [
        [9, 8, 7, 6],
        [0, 7, 1, 6],
      ],
      [2, 2],
    ),
  ).toEqual([0, 1, 0, 1]);
  expect(
    fillQuotas(
      [
        [9, 9, 9, 9],
        [0, 5, 1, 6],
        [0, 0, 2, 0],
      ],
      [1, 2, 1],
    ),
  ).toEqual([0, 1, 2, 1]);
});
