import { expect, test } from 'vitest';
import { fitLots } from '../../../src/models/lots/fit.js';
import { lotsModel } from '../../../src/models/lots/model.js';
import { lotStatisticsSchema } from '../../../src/models/lots/schema.js';
import { type Random, randomStream } from '../../../src/numeric/random.js';
import { blob, blocks, cluster, tableOf } from '../../clustering/helpers.js';

/** With 100 grains, 80% of the variance is from counting; the standard deviations are 1 and 2, correlated at 0.6. */
function drawLot(random: Random, centre: number[], grains: number[]): number[][] {
  return grains.map((count) => {
    const [a, b] = blob(random, 1, [0, 0], Math.sqrt(0.2 + 80 / count))[0];
    return [centre[0] + a, centre[1] + 2 * (0.6 * a + 0.8 * b)];
  });
}

const random = randomStream(1, 'lots');
const GRAINS = [10, 30, 100, 100, 100, 300, 1000];
const centres = blob(random, 150, [50, 0], 10);
const references = tableOf(
  centres.flatMap((centre) => drawLot(random, centre, GRAINS)),
  undefined,
  centres.flatMap(() => GRAINS),
);
const statistics = lotStatisticsSchema.parse(
  fitLots(
    references,
    centres.flatMap((_, lot) => GRAINS.map(() => `lot ${lot}`)),
  ),
);
const model = lotsModel({ name: 'ours', columns: references.columns, statistics });
const newImages = (rows: number[][]) =>
  tableOf(
    rows,
    undefined,
    rows.map(() => 100),
  );
const hundreds = (count: number): number[] => Array(count).fill(100);

test('fitting recovers the scatter within lots, the spread between them and the noise of few grains', () => {
  const { within, between, countingShare, typicalGrains } = statistics;
  expect(typicalGrains).toBe(100);
  expect(Math.abs(countingShare - 0.8)).toBeLessThan(0.06);
  [1, 1.2, 1.2, 4].forEach((expected, i) =>
    expect(Math.abs(within.flat()[i] / expected - 1)).toBeLessThan(0.2),
  );
  // The variance of 150 lot means has a standard error of 12%, and an allowance for novelty is added.
  expect(between[0][0]).toBeGreaterThan(70);
  expect(between[0][0]).toBeLessThan(145);
});

test('the learnt scatter tells two lots of two apart, and leaves one lot whole', async () => {
  const two = [
    [45, 0],
    [55, 0],
  ].flatMap((centre) => drawLot(random, centre, hundreds(2)));
  expect((await cluster(newImages(two), {}, model)).labels).toEqual(blocks(2, 2));
  const one = await cluster(newImages(drawLot(random, [60, 5], hundreds(7))), {}, model);
  expect(one).toMatchObject({ sizes: [7], modelCheck: { plausible: true } });
});

test('material unlike any reference lot trips the check, which names the feature', async () => {
  const { modelCheck } = await cluster(newImages(drawLot(random, [250, 0], hundreds(5))), {}, model);
  expect(modelCheck?.plausible).toBe(false);
  expect(modelCheck?.outliers[0].features).toEqual(['f1']);
});

test('one lot with a constant column and more columns than images still gives a valid model', () => {
  const rows = blob(random, 4, Array(6).fill(0)).map((row) => [...row, 0]);
  expect(lotStatisticsSchema.safeParse(fitLots(tableOf(rows), Array(4).fill('only'))).success).toBe(true);
});

test('lots of one image each are refused, and so is a stored matrix that is no covariance', () => {
  expect(() => fitLots(tableOf([[1], [2], [3]]), ['a', 'b', 'c'])).toThrow(/several images of each lot/);
  expect(
    lotStatisticsSchema.safeParse({
      ...statistics,
      within: [
        [1, 2],
        [2, 1],
      ],
    }).success,
  ).toBe(false);
});
