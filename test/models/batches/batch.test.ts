import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { batchOf, summedSubsets } from '../../../src/models/batches/conditions.js';
import { batchImages, STRAY, TRAITS, varianceIndex } from '../../../src/models/batches/images.js';
import { learnBatchPrior } from '../../../src/models/batches/learn.js';
import { DEFAULT_PRIOR, SCATTERS } from '../../../src/models/batches/prior.js';
import { logSumExp } from '../../../src/numeric/log-space.js';
import { randomStream } from '../../../src/numeric/random.js';
import { sum } from '../../../src/numeric/statistics.js';
import { blocks } from '../../clustering/helpers.js';
import { imageRow, lotRows } from './rows.js';

const random = randomStream(1);
const images = batchImages(
  [8, 15, 30, 70].map((pixels, i) => imageRow(random, 20 + i, { pixels, grains: 900 / pixels })),
  DEFAULT_PRIOR,
);

/** The members' joint Gaussian density under each law, from its full covariance matrix. */
function directly(members, conditions) {
  const placed = members.filter((item) => conditions[item] !== STRAY);
  const traits = DEFAULT_PRIOR.traits.map(({ slope }, trait) => {
    if (placed.length === 0) return 0;
    const [y, u] = [images.offsets, images.blurs].map((all) =>
      placed.map((item) => all[item * TRAITS + trait]),
    );
    const laws = SCATTERS.flatMap(({ factor, probability }, scatter) =>
      images.kinds[trait].map(({ mean, deviation: between, share }) => {
        const residuals = y.map((value) => value - mean);
        const own = placed.map(
          (item) => images.variances[varianceIndex(item, conditions[item], trait) + scatter],
        );
        const covariance = u.map((a, i) =>
          u.map((b, j) => between ** 2 + (factor * slope) ** 2 * a * b + (i === j ? own[i] : 0)),
        );
        const cholesky = new CholeskyDecomposition(
          covariance.map((row, i) => row.map((v, j) => (v + covariance[j][i]) / 2)),
        );
        const distance = Matrix.rowVector(residuals)
          .mmul(cholesky.solve(Matrix.columnVector(residuals)))
          .get(0, 0);
        return (
          Math.log(probability * share) -
          distance / 2 -
          sum(cholesky.lowerTriangularMatrix.diag().map(Math.log))
        );
      }),
    );
    return logSumExp(laws);
  });
  return sum(traits) + sum(members.map((item) => images.logPriors[3 * item + conditions[item]]));
}

test("a lot's density is that of its Gaussian mixture, and an image's is the ratio of two", () => {
  const conditions = Uint8Array.of(0, 1, 2, 0);
  const batch = batchOf(images, conditions, [0, 1, 2]);
  expect(batch.logMarginal()).toBeCloseTo(directly([0, 1, 2], conditions), 8);
  const joint = logSumExp(
    [0, 1, 2].map((condition) => directly([0, 1, 2, 3], conditions.with(3, condition))),
  );
  expect(batch.logPredictive(3)).toBeCloseTo(joint - batch.logMarginal(), 6);
});

test('in a large lot, whose kinds are pooled, an image’s density is still the ratio of two', () => {
  const stream = randomStream(2);
  const rows = [...lotRows(stream, 451, 20), ...lotRows(stream, 300, 60)];
  const many = batchImages(rows, DEFAULT_PRIOR);
  const members = Array.from({ length: 451 }, (_, item) => item);
  const sound = new Uint8Array(rows.length);
  const without = batchOf(many, sound, members.slice(1));
  const joint = logSumExp(
    [0, 1, 2].map((condition) => batchOf(many, sound.with(0, condition), members).logMarginal()),
  );
  expect(without.logPredictive(0)).toBeCloseTo(joint - without.logMarginal(), 2);
});

test('the table of subsets sums over every condition of every image', () => {
  const all = Array.from({ length: 27 }, (_, code) => [
    code % 3,
    0,
    Math.floor(code / 3) % 3,
    Math.floor(code / 9),
  ]);
  expect(summedSubsets(images)[0b1101]).toBeCloseTo(logSumExp(all.map((own) => directly([0, 2, 3], own))), 8);
});

test('reference lots teach how much their fields scatter', () => {
  const learnt = (scatter) => {
    const rows = [10, 20, 40, 80].flatMap((size) => lotRows(random, 12, size, { scatter }));
    const { field, doubt, sizeDoubt } = learnBatchPrior(
      rows,
      blocks(12, 12, 12, 12),
      Array(TRAITS).fill(0.01),
    ).traits[0];
    return Math.hypot(field, 0.05 * doubt, 0.1 * sizeDoubt);
  };
  const [tight, loose] = [learnt(0.005), learnt(0.15)];
  expect(tight).toBeLessThan(0.02);
  expect(loose).toBeGreaterThan(0.04);
});
