import { describe, expect, test } from 'vitest';
import { clusteringSchema } from '../../src/clustering/schema.js';
import { GranuloError } from '../../src/errors.js';
import { randomStream } from '../../src/numeric/random.js';
import { blob, blocks, cluster, tableOf } from './helpers.js';

const random = randomStream(1, 'degenerate');
const groups = (dimension: number): number[][] =>
  [-3, 3].flatMap((at) => blob(random, 4, Array(dimension).fill(at), 0.2));
const rows = groups(2);

describe.each(['general', 'gaussian-paper'])('the %s model', (model) => {
  // The schema takes no NaN or infinity.
  const run = async (points: number[][], options = {}) =>
    clusteringSchema.parse(await cluster(tableOf(points), { model, ...options }));

  test.each([
    ['a constant column', rows.map((row) => [...row, 0.5])],
    ['a repeated column', rows.map((row) => [...row, row[0]])],
    ['a column that is the sum of two others', rows.map((row) => [...row, row[0] + row[1]])],
    ['copied rows', blocks(4, 4).map((label) => rows[4 * label - 1])],
    ['fewer rows than columns', groups(12)],
    ['far fewer rows than columns', groups(300)],
  ])('finds two clear groups despite %s', async (_, points) => {
    expect((await run(points, { sizes: [4, 4] })).labels).toEqual(blocks(4, 4));
  });

  test('does not claim to divide identical rows', async () => {
    const result = await run(Array(8).fill([1, 2]), { sizes: [4, 4] });
    // The best guess is any 3 against 5: of the 70 halves of 8 items, 10 are 1 item from it and 60 are 3.
    expect(result.expectedError).toBeCloseTo(190 / 70 / 8, 7);
    expect(result.warnings.join()).toContain('nothing tells them apart');
    expect((await run(Array(8).fill([1, 2]), { clusters: 'auto' })).sizes).toEqual([8]);
  });

  test('takes one row, or two', async () => {
    expect(await run([[1, 2]])).toMatchObject({ labels: [1], expectedError: 0 });
    expect(await run(rows.slice(3, 5), { clusters: 2 })).toMatchObject({ labels: [1, 2], expectedError: 0 });
    expect((await run(rows.slice(3, 5), { clusters: 'auto' })).warnings.join()).toContain('is a guess');
  });

  test.each([1e-60, 1e12, 1e60])('gives finite numbers on a scale of %d', async (scale) => {
    for (const exact of [true, false]) {
      const { expectedError } = await run(
        rows.slice(1, 6).map((row) => row.map((value) => value * scale)),
        { clusters: 2, exact },
      );
      expect(expectedError).toBeLessThanOrEqual(0.5);
    }
  });
});

test.each([
  [{ sizes: [4, 5] }, /add up to 9, but .* is 8/],
  [{ clusters: 9 }, /9 clusters need at least 9/],
  [{ sizes: [4, 4], clusters: 3 }, /contradict/],
  [{ method: 'kmeans', clusters: 'auto' }, /cannot choose the number/],
  [{ method: 'minimax' }, /needs a model with a list of states/],
  [{ columns: ['f9'] }, /no numeric column "f9"/],
  [{ model: 'tgrain-paper' }, /needs the columns x11, x21, x12, x22/],
  [{ model: 'gaussian', gaussian: [{ mean: [1, 2, 3] }] }, /mean has 3 numbers, but there are 2 columns/],
  [{ model: 'gaussian', gaussian: [{ kappa: 1 }] }, /kappa must be above 1/],
  [
    {
      model: 'gaussian',
      gaussian: [
        {
          psi: [
            [1, 2],
            [2, 1],
          ],
        },
      ],
    },
    /psi must be symmetric and positive definite/,
  ],
  [{ model: 'gaussian', gaussian: [{}, {}], clusters: 3 }, /classes in the model is 2/],
  [{ model: 'gaussian-paper', gaussian: [{ nu: 2 }] }, /only to the model gaussian/],
])('%j is refused with its reason', async (options, reason) => {
  const attempt = cluster(tableOf(rows), options);
  await expect(attempt).rejects.toThrow(GranuloError);
  await expect(attempt).rejects.toThrow(reason);
});

test('a value that is not a finite number is named', async () => {
  await expect(cluster(tableOf(rows.with(2, [1, NaN])))).rejects.toThrow(/row 3: f2 is NaN/);
});
