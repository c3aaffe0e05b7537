import { expect, test } from 'vitest';
import { mismatchError } from '../../../src/clustering/cost.js';
import { SIZE_AND_SHAPE } from '../../../src/features/general.js';
import { generalModel } from '../../../src/models/general/model.js';
import { joinPopulations } from '../../../src/models/populations.js';
import { randomStream } from '../../../src/numeric/random.js';
import { blob, blocks, cluster, tableOf } from '../../clustering/helpers.js';

const COLUMNS = SIZE_AND_SHAPE.map(({ name }) => name);

/** Images of log-normal grains with σ = 0.4, whose features have just their sampling errors. */
function lot(seed: number, count: number, diameter: number, grains: number): number[][] {
  return blob(randomStream(seed, diameter), count, [0, 0, 0, 0, 0], 1 / Math.sqrt(grains)).map(
    ([a, b, c, d, e]) => [
      Math.log(diameter) + 0.42 * a,
      0.4 + 0.28 * b,
      0.3 + 0.2 * c,
      0.1 * d,
      0.02 + 0.01 * e,
    ],
  );
}

const images = (rows: number[][], grains = 400) =>
  tableOf(
    rows,
    COLUMNS,
    rows.map(() => grains),
  );

test('it takes its own features where they are on offer, and otherwise every column', () => {
  expect(generalModel().selectColumns(['d50', ...COLUMNS, 'x11'])).toEqual(COLUMNS);
  expect(generalModel().selectColumns(['d50', 'logDiameter'])).toEqual(['d50', 'logDiameter']);
});

test('one lot stays whole, and two whose sizes differ by a quarter come apart', async () => {
  expect((await cluster(images(lot(1, 20, 100, 400)))).sizes).toEqual([20]);
  expect((await cluster(images([...lot(2, 5, 100, 400), ...lot(2, 5, 125, 400)]))).labels).toEqual(
    blocks(5, 5),
  );
});

test('a difference of 1% in size is no second lot, however precisely it is measured', async () => {
  const rows = [...lot(3, 10, 100, 1e6), ...lot(3, 10, 101, 1e6)];
  expect((await cluster(images(rows, 1e6))).sizes).toEqual([20]);
});

test('an image of few grains may lie further out than one of many', async () => {
  const rows = [...lot(4, 6, 100, 400), ...lot(4, 1, 140, 400)];
  expect((await cluster(images(rows))).labels).toEqual(blocks(6, 1));
  expect((await cluster(tableOf(rows, COLUMNS, [400, 400, 400, 400, 400, 400, 2]))).sizes).toEqual([7]);
});

test('the units and origin of a column do not matter', async () => {
  const rows = blob(randomStream(5), 9, [0, 0, 0]);
  const plain = await cluster(tableOf(rows), { clusters: 2 });
  const rescaled = await cluster(tableOf(rows.map(([a, b, c]) => [1e-9 * a, 1e6 * b + 3e7, -c])), {
    clusters: 2,
  });
  expect(rescaled.labels).toEqual(plain.labels);
  expect(rescaled.expectedError).toBeCloseTo(plain.expectedError ?? NaN, 7);
});

test('groups are found in one column among many of noise', async () => {
  const random = randomStream(6);
  const rows = [0, 10, 20].flatMap((at) => blob(random, 10, [0, 0, 0, 0, at, 0, 0, 0]));
  expect(mismatchError((await cluster(tableOf(rows))).labels, blocks(10, 10, 10))).toBe(0);
});

test('a cloud of correlated columns is one group', async () => {
  const rows = blob(randomStream(7), 30, [0, 0, 0, 0]).map(([common, ...own]) =>
    own.map((noise) => common + 0.1 * noise),
  );
  expect((await cluster(tableOf(rows))).sizes).toEqual([30]);
});

test('slices of one skewed or flat population are joined, and populations with a gap are not', () => {
  const random = randomStream(8);
  const groupsAfter = (draw: () => number, cuts: number[]): number => {
    const values = Array.from({ length: 2000 }, draw);
    const table = {
      points: values.map((value) => Float64Array.of(value)),
      weights: new Float64Array(2000).fill(1),
      resolutions: [0.001],
    };
    return new Set(
      joinPopulations(
        table,
        values.map((value) => cuts.filter((cut) => value > cut).length),
      ),
    ).size;
  };
  expect(groupsAfter(() => random.gamma(1), [0.7, 2, 5])).toBe(1);
  expect(groupsAfter(random.uniform, [0.3, 0.6])).toBe(1);
  expect(groupsAfter(() => random.normal() + 4 * random.integer(2), [0, 2, 4])).toBe(2);
  expect(groupsAfter(() => random.normal() + (random.uniform() < 0.01 ? 10 : 0), [1, 5])).toBe(2);
});
