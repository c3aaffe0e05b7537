import { expect, test } from 'vitest';
import { checkModel } from '../../src/clustering/model-check.js';
import { gaussianLikelihood } from '../../src/models/conjugate/gaussian.js';
import { paperPrior } from '../../src/models/discrete/tgrain-paper.js';
import { randomStream } from '../../src/numeric/random.js';
import { blob, blocks, cluster, drawFrom, tableOf } from './helpers.js';

const COLUMNS = ['x11', 'x21', 'x12', 'x22'];
const random = randomStream(1, 'check');
const emulsions = blocks(5, 5).map((label) => drawFrom(paperPrior().states[700].classes[label - 1], random));
const checkPaper = (rows: number[][]) =>
  cluster(tableOf(rows, COLUMNS), { model: 'tgrain-paper', sizes: [5, 5] });

test("the paper's model accepts its own features, and refuses them at twice the scale", async () => {
  expect((await checkPaper(emulsions)).modelCheck).toMatchObject({ plausible: true, outliers: [] });
  const { modelCheck, warnings } = await checkPaper(
    emulsions.map(([a, b, c, d]) => [2 * a, 2 * b, 4 * c, 4 * d]),
  );
  expect(modelCheck?.plausible).toBe(false);
  expect(modelCheck?.outliers).toHaveLength(10);
  expect(warnings[0]).toBe(modelCheck?.message);
});

test('one faulty image is named, with its feature', async () => {
  const { modelCheck } = await checkPaper(emulsions.with(3, emulsions[3].with(1, 12)));
  expect(modelCheck?.outliers).toMatchObject([{ item: 'row 4', features: ['x21'] }]);
  expect(modelCheck?.message).toContain('row 4 (x21)');
});

test.each([1e-3, 1e3])("the paper's Gaussian model refuses a table on a scale of %d", async (scale) => {
  const { modelCheck } = await cluster(tableOf(blob(random, 10, [scale, scale], scale / 10)), {
    model: 'gaussian-paper',
  });
  expect(modelCheck?.plausible).toBe(false);
});

test('the normal-inverse-Wishart check seldom trips on its own data', () => {
  const drawClass = (): number[][] => {
    // For d = 1, Σ is 1/χ² with κ = 3 degrees of freedom.
    const sd = Math.sqrt(1 / (2 * random.gamma(1.5)));
    return blob(random, 5, [sd * random.normal()], sd);
  };
  const trips = Array.from({ length: 1000 }, () => {
    const rows = [...drawClass(), ...drawClass()];
    return checkModel(
      gaussianLikelihood(rows).fit(blocks(5, 5).map((label) => label - 1)),
      tableOf(rows),
      'own',
    );
  }).filter(({ plausible }) => !plausible);
  expect(trips.length).toBeLessThanOrEqual(20);
});

test('the general model names a wild value in a cluster', async () => {
  const rows = blob(random, 12, [5, 5, 5]);
  const { modelCheck } = await cluster(tableOf(rows.with(7, [5, 500, 5])), { clusters: 1 });
  expect(modelCheck?.outliers).toMatchObject([{ item: 'row 8', features: ['f2'] }]);
});
