import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { mismatchError } from '../../../src/clustering/cost.js';
import type { Clustering } from '../../../src/clustering/schema.js';
import { discretePriorModel } from '../../../src/models/discrete/prior.js';
import { randomStream, type Random } from '../../../src/numeric/random.js';
import { sum } from '../../../src/numeric/statistics.js';
import * as paper from '../brute-force.js';
import { blob, cluster, tableOf } from '../helpers.js';

const shapes = fc.record({
  sizes: fc.oneof(
    fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 2 }),
    fc
      .array(fc.integer({ min: 1, max: 2 }), { minLength: 3, maxLength: 3 })
      .filter((sizes) => sum(sizes) < 6),
  ),
  areKnown: fc.boolean(),
  dimension: fc.constantFrom(1, 2, 3, 9),
  seed: fc.nat(),
});
const RUNS = { seed: 1, numRuns: 16 };

function randomCovariance(size: number, random: Random): Matrix {
  const root = Matrix.rand(size, size, { random: random.normal });
  return root.mmul(root.transpose()).div(size).add(Matrix.eye(size).mul(0.5));
}

function solve(
  rows: number[][],
  sizes: number[],
  areKnown: boolean,
  logLikelihood: (classes: number[][][]) => number,
) {
  return paper.bruteForce(rows.length, sizes.length, (labels) => {
    const classes = sizes.map((_, y) => rows.filter((_, i) => labels[i] === y));
    const own = classes.map((points) => points.length);
    const logPrior = areKnown ? Math.log(Number(own.join() === sizes.join())) : paper.logSizePrior(own);
    return logPrior === -Infinity ? logPrior : logPrior + logLikelihood(classes);
  });
}

function expectAgreement(result: Clustering, truth: ReturnType<typeof solve>): void {
  const fromZero = (labels: number[] = []): number[] => labels.map((label) => label - 1);
  expect(result.exact).toBe(true);
  expect(result.expectedError).toBeCloseTo(truth.leastError, 7);
  expect(truth.errorOf(fromZero(result.labels))).toBeCloseTo(truth.leastError, 7);
  expect(result.map?.probability).toBeCloseTo(truth.probabilityOf(fromZero(result.map?.labels)), 7);
  result.coClustering?.probabilities[0].forEach((together, b) =>
    expect(together).toBeCloseTo(truth.together(0, b), 7),
  );
}

test('the normal-inverse-Wishart process agrees with brute force, with shared or separate priors', async () => {
  const property = fc.asyncProperty(
    shapes,
    fc.boolean(),
    async ({ sizes, areKnown, dimension, seed }, isShared) => {
      const random = randomStream(seed);
      const rows = blob(random, sum(sizes), Array(dimension).fill(0));
      const priors = (isShared ? [0] : sizes).map(() => ({
        mean: blob(random, 1, Array(dimension).fill(0), 0.3)[0],
        nu: 0.2 + random.uniform(),
        kappa: dimension + 3 * random.uniform(),
        psi: randomCovariance(dimension, random).to2DArray(),
      }));
      const truth = solve(rows, sizes, areKnown, (classes) =>
        sum(
          classes.map((points, y) => {
            const { mean, psi, nu, kappa } = priors[isShared ? 0 : y];
            return paper.logWishart(points, mean, new Matrix(psi), nu, kappa);
          }),
        ),
      );
      const grouping = areKnown ? { sizes } : { clusters: sizes.length };
      expectAgreement(
        await cluster(tableOf(rows), { model: 'gaussian', gaussian: priors, ...grouping }),
        truth,
      );
    },
  );
  await fc.assert(property, RUNS);
});

test('the processes with known covariances agree with brute force, whether the means are known or random', async () => {
  const narrow = shapes.filter(({ dimension, sizes }) => dimension * sum(sizes) < 40);
  const property = fc.asyncProperty(
    narrow,
    fc.boolean(),
    async ({ sizes, areKnown, dimension, seed }, isRandom) => {
      const random = randomStream(seed);
      const rows = blob(random, sum(sizes), Array(dimension).fill(0));
      const priors = sizes.map(() => ({
        mean: blob(random, 1, Array(dimension).fill(0), 0.5)[0],
        nu: isRandom ? 0.2 + random.uniform() : undefined,
        covariance: randomCovariance(dimension, random).to2DArray(),
      }));
      const truth = solve(rows, sizes, areKnown, (classes) =>
        sum(
          priors.map(({ mean, covariance, nu }, y) =>
            paper.logRandomMean(classes[y], mean, new Matrix(covariance), nu ?? Infinity),
          ),
        ),
      );
      const grouping = areKnown ? { sizes } : { clusters: sizes.length };
      expectAgreement(
        await cluster(tableOf(rows), { model: 'gaussian', gaussian: priors, ...grouping }),
        truth,
      );
    },
  );
  await fc.assert(property, RUNS);
});

test("a discrete prior agrees with brute force, the state's posterior included", async () => {
  const property = fc.asyncProperty(shapes, async ({ sizes, areKnown, dimension, seed }) => {
    const random = randomStream(seed);
    const origin = Array(Math.min(3, dimension)).fill(0);
    const table = tableOf(blob(random, sum(sizes), origin));
    const states = [0, 1, 2].map((index) => ({
      parameters: [index],
      logPrior: random.normal(),
      classes: blob(random, sizes.length, origin).map((mean) => ({
        mean,
        covariance: randomCovariance(origin.length, random).to2DArray(),
      })),
    }));
    const weights = (classes: number[][][]): number[] =>
      states.map(({ logPrior, classes: laws }) =>
        Math.exp(
          logPrior +
            sum(
              laws.flatMap((law, y) =>
                classes[y].map((point) => paper.logGaussian(point, law.mean, new Matrix(law.covariance))),
              ),
            ),
        ),
      );
    const truth = solve(table.rows, sizes, areKnown, (classes) => Math.log(sum(weights(classes))));
    const model = discretePriorModel({
      name: 'three',
      columns: table.columns,
      prior: { parameterNames: ['index'], states },
    });
    const result = await cluster(table, areKnown ? { sizes } : { clusters: sizes.length }, model);
    expectAgreement(result, truth);
    const first = truth.references.map(({ labels, probability }) => {
      const own = weights(sizes.map((_, y) => table.rows.filter((_, i) => labels[i] === y)));
      return (probability * own[0]) / sum(own);
    });
    expect(result.parameters?.[0].probabilities[0]).toBeCloseTo(sum(first), 7);
  });
  await fc.assert(property, { ...RUNS, numRuns: 10 });
});

test('with nothing to tell items apart, the counts keep their prior', async () => {
  // Every class has the same known law. Three items show all of k groups with uniform shares with chance 1, ½, 1/10.
  const options = { model: 'gaussian', gaussian: [{ covariance: 1 }], clusters: 'auto' };
  const { clusterCounts = [] } = await cluster(tableOf([[0.1], [-0.5], [1]]), options);
  [1, 0.5, 0.5 * 0.1].forEach((weight, i) =>
    expect(clusterCounts[i].probability).toBeCloseTo(weight / 1.55, 7),
  );
});

test('stated sizes hold even when every item is overwhelmingly of one class', async () => {
  const classes = [0, 1000].map((mean) => ({ mean: [mean], covariance: [[1]] }));
  const prior = { parameterNames: [], states: [{ parameters: [], logPrior: 0, classes }] };
  const model = discretePriorModel({ name: 'far', columns: ['f1'], prior });
  for (const exact of [true, false]) {
    const result = await cluster(tableOf([[0], [3], [1], [2]]), { sizes: [2, 2], exact }, model);
    expect(result.labels).toEqual([1, 2, 1, 2]);
    expect(result.modelCheck?.plausible).toBe(false);
  }
});

test('the mismatch error is the least over all renamings', () => {
  const pairs = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 1, maxLength: 40, size: 'max' });
  const renamings = paper.permutations(5);
  const property = fc.property(pairs, (both) => {
    const [a, b] = [0, 1].map((side) => both.map((pair) => pair[side]));
    expect(mismatchError(a, b)).toBe(paper.naturalCost(a, b, renamings));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
