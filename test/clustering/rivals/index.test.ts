import { describe, expect, it } from 'vitest';
import { mismatchError } from '../../../src/clustering/cost.js';
import { RIVAL_METHODS, runRival, type RivalMethod } from '../../../src/clustering/rivals/index.js';
import { GranuloError } from '../../../src/errors.js';
import { LIMITS } from '../../../src/limits.js';
import { randomStream } from '../../../src/numeric/random.js';
import { mean } from '../../../src/numeric/statistics.js';

const METHODS = RIVAL_METHODS.filter((method) => method !== 'random');

function run(method: RivalMethod, rows: number[][], clusters = 2): Promise<number[]> {
  const prior = { mean: rows[0].map(() => 0), nu: 0.01, kappa: rows[0].length + 2, psi: 1 };
  const priors = Array.from({ length: clusters }, () => prior);
  return runRival(method, rows, { clusters, random: randomStream(1), priors, sweeps: 300 });
}

function blobs(clusters: number, each: number, dimension: number): { rows: number[][]; truth: number[] } {
  const random = randomStream(clusters, each, dimension);
  const truth = Array.from({ length: clusters * each }, (_, item) => (item % clusters) + 1);
  const rows = truth.map((label) =>
    Array.from(
      { length: dimension },
      (_, j) => 0.3 * random.normal() + 8 * Number(j % clusters === label - 1),
    ),
  );
  return { rows, truth };
}

describe.each(METHODS)('%s', (method) => {
  const { rows, truth } = blobs(2, 12, 2);

  it('finds two and three plain clusters, numbered by first appearance', async () => {
    expect(await run(method, rows)).toEqual(truth);
    const three = blobs(3, 15, 3);
    expect(await run(method, three.rows, 3)).toEqual(three.truth);
  });

  it('is not upset by a constant or a duplicated column', async () => {
    expect(
      await run(
        method,
        rows.map((row) => [...row, 0.1]),
      ),
    ).toEqual(truth);
    expect(
      await run(
        method,
        rows.map((row) => [...row, row[0]]),
      ),
    ).toEqual(truth);
  });

  it('splits two repeated points', async () => {
    expect(
      await run(
        method,
        truth.map((label) => [8 * label, -8 * label]),
      ),
    ).toEqual(truth);
  });

  it('labels every row when n < d', async () => {
    const wide = blobs(2, 4, 30);
    const labels = await run(method, wide.rows);
    expect(labels.filter((label) => label === 1 || label === 2)).toHaveLength(8);
    // Four points say little of a 30×30 covariance, so the samplers' posteriors need not favour the split.
    if (!method.startsWith('gibbs')) expect(labels).toEqual(wide.truth);
  });

  it('refuses identical rows, too few rows and values that overflow', async () => {
    await expect(
      run(method, [
        [1, 2],
        [1, 2],
        [1, 2],
      ]),
    ).rejects.toThrow(/Fewer than 2 of the rows differ/);
    await expect(run(method, [[1, 2]])).rejects.toThrow(GranuloError);
    await expect(run(method, [[1e-200], [2e-200], [9e-200]])).rejects.toThrow(/Rescale/);
  });
});

it.each(METHODS.filter((method) => !method.endsWith('informed')))(
  '%s gives the same clusters in any unit and about any origin',
  async (method) => {
    const { rows, truth } = blobs(2, 12, 2);
    expect(
      await run(
        method,
        rows.map((row) => row.map((x) => 1e-9 * (x + 1e6))),
      ),
    ).toEqual(truth);
  },
);

it('each linkage cuts where its own distance says', async () => {
  // The pairs {0, 1} and {4, 5} are 3 apart at their nearest, 4 on average and 5 at their farthest.
  const line = (values: number[]): number[][] => values.map((x) => [x]);
  expect(await run('single', line([0, 1, 4, 5, 8.5]))).toEqual([1, 1, 1, 1, 2]);
  expect(await run('average', line([0, 1, 4, 5, 8.2]))).toEqual([1, 1, 2, 2, 2]);
  expect(await run('average', line([0, 1, 4, 5, 8.8]))).toEqual([1, 1, 1, 1, 2]);
  expect(await run('complete', line([0, 1, 4, 5, 8.8]))).toEqual([1, 1, 2, 2, 2]);
});

it('k-means finds the cut of a line with the least sum of squares', async () => {
  const squares = (values: number[]): number =>
    values.reduce((total, x) => total + (x - mean(values)) ** 2, 0);
  for (let set = 0; set < 20; set++) {
    const random = randomStream(set);
    const values = Array.from({ length: 8 }, (_, i) => random.normal() + 3 * (i % 2)).sort((a, b) => a - b);
    const losses = values
      .slice(1)
      .map((_, i) => squares(values.slice(0, i + 1)) + squares(values.slice(i + 1)));
    const last = losses.indexOf(Math.min(...losses));
    expect(
      await run(
        'kmeans',
        values.map((x) => [x]),
      ),
    ).toEqual(values.map((_, i) => (i <= last ? 1 : 2)));
  }
});

it.each([
  { sizes: [5, 5], expected: (2 * 25 * 2 + 2 * 100 * 4) / 252 / 10 },
  { sizes: undefined, expected: (2 * (10 + 45 * 2 + 120 * 3 + 210 * 4) + 252 * 5) / 1024 / 10 },
])('random labels with sizes $sizes have the error that counting gives', async ({ sizes, expected }) => {
  const { rows, truth } = blobs(2, 5, 1);
  const random = randomStream(1);
  const errors = [];
  for (let set = 0; set < 4000; set++)
    errors.push(mismatchError(await runRival('random', rows, { clusters: 2, sizes, random }), truth));
  expect(mean(errors)).toBeCloseTo(expected, 2);
});

it('refuses a table on which a linkage would hang', async () => {
  const rows = Array.from({ length: LIMITS.pairwiseMethodRows + 1 }, (_, i) => [i]);
  await expect(run('average', rows)).rejects.toThrow(/at most \d+ rows/);
});

it('the informed methods need a prior, on the scale of the data', async () => {
  const { rows } = blobs(2, 5, 2);
  await expect(runRival('em-informed', rows, { clusters: 2, random: randomStream(1) })).rejects.toThrow(
    /gaussian-paper/,
  );
  await expect(
    run(
      'gibbs-informed',
      rows.map((row) => row.map((x) => 1e9 * x)),
    ),
  ).rejects.toThrow(/too large for the model's prior/);
});
