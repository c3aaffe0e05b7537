import { expect, test } from 'vitest';
import { describeAlternative } from '../../../src/clustering/alternative.js';
import { mismatchError } from '../../../src/clustering/cost.js';
import { SIZE_AND_SHAPE } from '../../../src/features/general.js';
import { batchOf } from '../../../src/models/batches/conditions.js';
import { batchImages } from '../../../src/models/batches/images.js';
import { joinerOf } from '../../../src/models/batches/join.js';
import { BATCH_COLUMNS } from '../../../src/models/batches/model.js';
import { DEFAULT_PRIOR } from '../../../src/models/batches/prior.js';
import { randomStream } from '../../../src/numeric/random.js';
import { blocks, cluster, tableOf } from '../../clustering/helpers.js';
import { coreTable, imageRow, lotRows } from './rows.js';

const GOLD = [10, 21, 52, 85];

test('four sizes are four groups, and the check trips when they are forced into two', async () => {
  const random = randomStream(1);
  const table = coreTable(GOLD.flatMap((size) => lotRows(random, 5, size, { scatter: 0.05 })));
  expect(await cluster(table)).toMatchObject({
    model: 'batches',
    labels: blocks(5, 5, 5, 5),
    features: BATCH_COLUMNS.slice(0, 6),
    outliers: [],
    modelCheck: { plausible: true },
  });
  const { modelCheck } = await cluster(table, { clusters: 2 });
  expect(modelCheck).toMatchObject({ plausible: false, message: expect.stringMatching(/main grain size/) });
});

test("the general model's check trips on merged sizes too", async () => {
  const rows = GOLD.flatMap((size) => [0, 1, 2, 3].map((i) => [Math.log(size) + 0.02 * i]));
  const table = tableOf(rows, ['logDiameter'], Array(16).fill(100));
  const plausible = async (clusters) =>
    (await cluster(table, { model: 'general', clusters })).modelCheck.plausible;
  expect([await plausible(1), await plausible(4)]).toEqual([false, true]);
});

test.each([{}, { clusters: 2 }])('a ruined image is named, and takes no cluster (%o)', async (options) => {
  const random = randomStream(2);
  const rows = [...lotRows(random, 5, 20), ...lotRows(random, 5, 28), imageRow(random, 2, { aspect: 2 })];
  const { labels, outliers, warnings, modelCheck } = await cluster(coreTable(rows), options);
  expect(labels.slice(0, 10)).toEqual(blocks(5, 5));
  expect(labels[10]).toBe(1);
  expect(outliers.map(({ item }) => item)).toEqual(['row 11']);
  expect(warnings.join()).toMatch(/1 outlier fits no group: row 11/);
  expect(modelCheck.plausible).toBe(true);
});

test('fines that a low magnification cannot show do not split a lot, but fines that are absent do', async () => {
  const random = randomStream(3);
  const withFines = lotRows(random, 5, 50, { pixels: 60, fines: 0.6 });
  const sizesWith = async (pixels) =>
    (await cluster(coreTable([...withFines, ...lotRows(random, 5, 50, { pixels })]))).sizes;
  expect([await sizesWith(8), await sizesWith(60)]).toEqual([[10], [5, 5]]);
});

test('the evidence that two lots of rods differ is much the same among spheres as alone', () => {
  const random = randomStream(6);
  const rods = [30, 38].flatMap((size) => lotRows(random, 3, size, { aspect: 3.5, angularity: -0.13 }));
  const spheres = [10, 21, 85].flatMap((size) => lotRows(random, 4, size));
  const evidence = (rows) => {
    const [images, sound] = [batchImages(rows, DEFAULT_PRIOR), new Uint8Array(rows.length)];
    const of = (...members) => batchOf(images, sound, members).logMarginal();
    return of(0, 1, 2) + of(3, 4, 5) - of(0, 1, 2, 3, 4, 5);
  };
  // Rods are at least one of the five common values, so their size and their two shapes may each cost a new lot ln 5 at most.
  expect(evidence([...rods, ...spheres])).toBeGreaterThan(evidence(rods) - 3 * Math.log(5));
});

test('corners that clumps have rounded off do not split a lot, but corners that only the clumps show do', () => {
  const groupCount = (free, clumped) => {
    const random = randomStream(7);
    const rows = [
      ...lotRows(random, 5, 50, { angularity: free }),
      ...lotRows(random, 5, 50, { angularity: clumped, doubt: 0.25 }),
    ];
    return new Set(joinerOf(batchImages(rows, DEFAULT_PRIOR))(blocks(5, 5))).size;
  };
  expect([groupCount(0.4, 0.18), groupCount(0.18, 0.4)]).toEqual([1, 2]);
});

test('a size that drifts with the magnification is one lot', async () => {
  const random = randomStream(4);
  const rows = [
    ...lotRows(random, 6, 50, { pixels: 70, grains: 1000 }),
    ...lotRows(random, 6, 58, { pixels: 7, grains: 1000 }),
  ];
  expect((await cluster(coreTable(rows))).sizes).toEqual([12]);
});

test('at one magnification, no difference in size is put down to the magnification', () => {
  const sizeBlurs = (pixelsOf) => {
    const rows = [5, 6, 7, 8].map((size) =>
      imageRow(randomStream(8), size, { pixels: pixelsOf(size) }).with(0, Math.log(size)),
    );
    return batchImages(rows, DEFAULT_PRIOR).blurs.filter((_, i) => i % 6 === 0);
  };
  for (const blur of sizeBlurs((size) => size)) expect(blur).toBeCloseTo(0, 9);
  const [coarsest, , , finest] = sizeBlurs((size) => 100 / size).reverse();
  expect(coarsest - finest).toBeCloseTo(Math.log1p(20 / 12.5) - Math.LN2, 9);
});

test('two odd grains are no group, but two images of many such grains are', () => {
  const groupCount = (grains) => {
    const rows = [0.05, 0.05, 0.05, 0.05, 0.05, 0.05, -0.02, -0.02].map((angularity) =>
      imageRow(randomStream(9), 50, { angularity, grains: 1000, pixels: 600 }).with(12, grains),
    );
    return new Set(joinerOf(batchImages(rows, DEFAULT_PRIOR))(blocks(6, 2))).size;
  };
  expect([groupCount(1), groupCount(1000)]).toEqual([1, 2]);
});

test('a run of close classes never joins sizes that differ twofold', () => {
  const random = randomStream(5);
  const sizes = Array.from({ length: 9 }, (_, step) => 10 * 2 ** (step / 8));
  const images = batchImages(
    sizes.flatMap((size) => lotRows(random, 4, size)),
    DEFAULT_PRIOR,
  );
  const joined = joinerOf(images)(blocks(...sizes.map(() => 4)));
  expect(new Set(joined).size).toBeLessThan(9);
  expect(joined[0]).not.toBe(joined.at(-1));
});

test.each([{}, { sizes: [4, 3] }])('sampling agrees with the exact posterior (%o)', async (options) => {
  const random = randomStream(6);
  const few = { grains: 12 };
  const table = coreTable([
    ...lotRows(random, 3, 20, few),
    ...lotRows(random, 3, 27, few),
    imageRow(random, 23, { ...few, aspect: 1.3 }),
  ]);
  const [exact, sampled] = [
    await cluster(table, options),
    await cluster(table, { ...options, exact: false }),
  ];
  expect([exact.exact, sampled.exact]).toEqual([true, false]);
  expect(exact.expectedError).toBeGreaterThan(0.02);
  expect(Math.abs(sampled.expectedError - exact.expectedError)).toBeLessThan(0.02);
});

test('an unsure count comes with the next most likely grouping', async () => {
  const random = randomStream(7);
  const [lower, upper] = [lotRows(random, 3, 20), lotRows(random, 3, 20)];
  const answers = [];
  for (let gap = 0; gap < 0.6; gap += 0.03)
    answers.push(await cluster(coreTable([...lower, ...upper.map((row) => row.with(0, row[0] + gap))])));
  expect([answers[0].alternative, answers.at(-1).sizes]).toEqual([undefined, [3, 3]]);
  const unsure = answers.findLast(({ sizes }) => sizes.length === 1);
  expect(unsure.alternative.labels).toEqual(blocks(3, 3));
  expect(describeAlternative(unsure, blocks(3, 3))).toBe('2 groups, with row 4, row 5, row 6 apart');
  expect(describeAlternative(answers.at(-1), blocks(6))).toBe('1 group, with clusters 1 and 2 as one');
});

test('copies of a ruined field count once, and make no group', async () => {
  const random = randomStream(8);
  const ruined = imageRow(random, 2);
  const table = coreTable([...lotRows(random, 6, 20), ruined, ruined, ruined]);
  expect((await cluster(table)).sizes).toEqual([6, 3]);
  const { sizes, outliers } = await cluster({ ...table, sameFields: [...Array(7), 'row 7', 'row 7'] });
  expect([sizes, outliers.length]).toEqual([[9], 3]);
});

test('one or two images, and over a thousand of one lot, are answered', async () => {
  const random = randomStream(9);
  const sizesOf = async (rows) => (await cluster(coreTable(rows))).sizes;
  expect(await sizesOf(lotRows(random, 1, 20))).toEqual([1]);
  expect(await sizesOf(lotRows(random, 2, 20))).toEqual([2]);
  expect(await sizesOf([imageRow(random, 20), imageRow(random, 80)])).toEqual([1, 1]);
  const skewed = Array.from({ length: 1200 }, () => imageRow(random, 20 * Math.exp(0.05 * random.gamma(2))));
  expect(await sizesOf(skewed)).toEqual([1200]);
});

test('the default falls back on the general model where batches cannot serve', async () => {
  const random = randomStream(10);
  const rows = [20, 40]
    .flatMap((size) => lotRows(random, 8, size))
    .map((row) => [...row, row[0], 0.1, row[3], row[4], row[5]]);
  const table = tableOf(rows, [...BATCH_COLUMNS, ...SIZE_AND_SHAPE.map(({ name }) => name)]);
  for (const options of [
    { method: 'kmeans' },
    { columns: ['coreLogDiameter'] },
    { clusters: 2, exact: true },
  ]) {
    const { model, labels } = await cluster(table, options);
    expect([model, mismatchError(labels, blocks(8, 8))]).toEqual(['general', 0]);
  }
});
