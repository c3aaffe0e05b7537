import { expect, test } from 'vitest';
import { canonicalLabels, mismatchError } from '../../../src/clustering/cost.js';
import { labelPrior } from '../../../src/clustering/label-prior.js';
import { posteriorOf } from '../../../src/clustering/solve.js';
import { disagreement } from '../../../src/clustering/mcmc/traces.js';
import { discreteLikelihood } from '../../../src/models/discrete/prior.js';
import { gaussianLikelihood } from '../../../src/models/conjugate/gaussian.js';
import { generalModel } from '../../../src/models/general/model.js';
import type { Likelihood } from '../../../src/models/types.js';
import { randomStream } from '../../../src/numeric/random.js';
import { blob, blocks, cluster, tableOf } from '../helpers.js';

const random = randomStream(1, 'sampled');
const rows = [...blob(random, 4, [-1, 0], 0.5), ...blob(random, 3, [1, 0.5], 0.5)];
const lawAt = (x: number) => ({
  mean: [x, 0],
  covariance: [
    [1, 0.2],
    [0.2, 1],
  ],
});
const discrete = (...means: number[][]): Likelihood =>
  discreteLikelihood(
    {
      parameterNames: [],
      states: means.map((own, i) => ({ parameters: [], logPrior: -i, classes: own.map(lawAt) })),
    },
    rows,
  );
const twoClasses = discrete([-1, 1], [1, -0.5], [0, 0.3]);
const general = { ...generalModel().likelihood(tableOf(rows)), joinClasses: undefined };

test.each([
  ['normal-inverse-Wishart, unequal sizes', gaussianLikelihood(rows), { sizes: [5, 2] }],
  ['normal-inverse-Wishart, three sizes', gaussianLikelihood(rows), { sizes: [3, 3, 1] }],
  ['normal-inverse-Wishart, any count', gaussianLikelihood(rows), { clusters: 'auto' }],
  ['more features than items', gaussianLikelihood(blob(random, 7, Array(9).fill(0), 0.3)), { clusters: 2 }],
  ['priors by cluster', gaussianLikelihood(rows, [{ mean: 1 }, { covariance: 1, nu: 1 }]), { sizes: [4, 3] }],
  ['exact draws, known sizes', twoClasses, { sizes: [2, 5] }],
  ['exact draws, any count', twoClasses, { clusters: 'auto' }],
  ['a chain over states', { ...twoClasses, drawTwoClass: undefined }, { sizes: [2, 5] }],
  ['two of three named classes', discrete([-1, 0, 1], [1, 2, -1]), { clusters: 2 }],
  ['the general model, any count', general, { clusters: 'auto' }],
] as const)('sampling agrees with enumeration: %s', (_, likelihood, grouping) => {
  const prior = labelPrior(likelihood, grouping);
  const [exact, sampled] = [true, false].map((isExact) =>
    posteriorOf(likelihood, prior, { exact: isExact, effort: 0.5 }),
  );
  const found = sampled.bayes();
  const { expectedError, standardError = 0 } = sampled.errorOf(found);
  const truth = exact.errorOf(found).expectedError;
  expect(sampled.exact).toBe(false);
  expect(sampled.warnings).toEqual([]);
  expect(standardError).toBeGreaterThan(0);
  expect(Math.abs(expectedError - truth)).toBeLessThan(4 * standardError);
  expect(truth - exact.errorOf(exact.bayes()).expectedError).toBeLessThan(0.005);
  const [expected, drawn] = [exact, sampled].map((posterior) =>
    posterior.coClustering([...rows.keys()]).flat(),
  );
  drawn.forEach((together, i) => expect(Math.abs(together - expected[i])).toBeLessThan(0.05));
});

test.each([
  { model: 'gaussian-paper', sizes: [5, 5] },
  { model: 'gaussian-paper', sizes: [5, 5], exact: false },
  { model: 'general', clusters: 2 },
  { model: 'gaussian-paper', method: 'kmeans' },
])('the answer does not depend on the order of the rows: %o', async (options) => {
  const points = blob(randomStream(2), 10, [0, 0]);
  const order = randomStream(3).shuffle([...points.keys()]);
  const before = await cluster(tableOf(points), options);
  const after = await cluster(tableOf(order.map((row) => points[row])), options);
  expect(after.labels).toEqual(canonicalLabels(order.map((row) => before.labels[row])));
  expect(after.expectedError).toBe(before.expectedError);
  expect(after.misplacedProbabilities).toEqual(order.map((row) => before.misplacedProbabilities?.[row]));
});

test('past the exact limit the answer is sampled, and asking for an exact one is refused with the alternative', async () => {
  const table = tableOf([...blob(random, 150, [-6, 0]), ...blob(random, 50, [6, 0])]);
  const result = await cluster(table, { model: 'gaussian-paper', sizes: [50, 150] });
  expect(result.exact).toBe(false);
  expect(mismatchError(result.labels, blocks(150, 50))).toBe(0);
  expect(result.coClustering?.rows.length).toBeLessThanOrEqual(100);
  await expect(cluster(table, { model: 'gaussian-paper', exact: true })).rejects.toThrow(
    /limited to 24 items.*sampled/,
  );
  await expect(cluster(table, { model: 'gaussian-paper', clusters: 3, exact: true })).rejects.toThrow(
    /limited to 11 items/,
  );
});

test('chains that sit in different modes are reported', () => {
  const traceAt = (...own: number[]) => {
    const labels = Uint8Array.from(own);
    return Array(8).fill({ labels, logPosterior: 0, partition: { labels, clusterCount: 2 } });
  };
  const [one, other] = [traceAt(0, 0, 1, 1), traceAt(0, 1, 0, 1)];
  expect(disagreement([one, one, one, one])).toEqual([]);
  expect(disagreement([one, one, one, other])[0]).toContain('disagree');
});
