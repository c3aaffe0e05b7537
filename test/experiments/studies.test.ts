import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import jStat from 'jstat';
import { afterAll, describe, expect, it } from 'vitest';
import { runExperiment } from '../../src/experiments/experiment.js';
import { drawCluster } from '../../src/experiments/gaussian/points.js';
import { scoreGaussianSets, type GaussianMethod } from '../../src/experiments/gaussian/set.js';
import { stateOfSet } from '../../src/experiments/granular/study.js';
import { writeExperiment } from '../../src/experiments/output.js';
import { summarise } from '../../src/experiments/scores.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, standardError } from '../../src/numeric/statistics.js';

const scratch = mkdtempSync(join(tmpdir(), 'granulo-studies-'));
afterAll(() => rmSync(scratch, { recursive: true }));

it('a summary gives the mean, its standard error and the paired excess over IBR', () => {
  const sets = [
    [0, 0.1],
    [0.2, 0.5],
  ].map(([ibr, kmeans]) => ({
    ibr: { error: ibr, predictedError: 0.05 },
    kmeans: { error: kmeans, predictedError: null },
  }));
  expect(summarise(sets, 'kmeans')).toEqual({
    method: 'kmeans',
    sets: 2,
    error: expect.closeTo(0.3, 12),
    standardError: expect.closeTo(0.2, 12),
    predictedError: null,
    excessOverIbr: expect.closeTo(0.2, 12),
    excessStandardError: expect.closeTo(0.1, 12),
  });
  expect(summarise(sets.slice(1), 'ibr')).toMatchObject({
    standardError: null,
    predictedError: 0.05,
    excessOverIbr: null,
  });
});

describe('the Gaussian study', () => {
  const setsFor = (methods: GaussianMethod[], sets: number[]) => sets.map((set) => ({ set, methods }));

  it('draws points with the Student laws that the prior implies', () => {
    const random = randomStream(1);
    const clusters = Array.from({ length: 6000 }, () => drawCluster(4, 3, random));
    // A point and the gap between two points both have variance 2σ², and σ² is inverse-gamma(3/2, 1/2).
    const samples = [
      clusters.map((c) => c[0][0]),
      clusters.map((c) => c[3][2]),
      clusters.map((c) => c[0][1] - c[3][1]),
    ];
    for (const sample of samples) {
      for (const t of [-2, -0.5, 1, 3]) {
        const share = mean(sample.map((x) => Number(x < t * Math.sqrt(2 / 3))));
        expect(Math.abs(share - jStat.studentt.cdf(t, 3))).toBeLessThan(0.02);
      }
    }
  });

  it('finds that IBR errs as often as it predicts', async () => {
    const sets = await scoreGaussianSets({
      seed: 1,
      items: 10,
      dimension: 4,
      sets: setsFor(['ibr'], [...Array(400).keys()]),
    });
    const gaps = sets.map(({ ibr }) => (ibr?.error ?? NaN) - (ibr?.predictedError ?? NaN));
    expect(Math.abs(mean(gaps))).toBeLessThan(3 * standardError(gaps));
  });

  it('gives a set the same score whatever else is run with it', async () => {
    const job = { seed: 1, items: 10, dimension: 20 };
    const together = await scoreGaussianSets({
      ...job,
      sets: setsFor(['kmeans', 'coin-flips'], [0, 1, 2, 3, 4, 5]),
    });
    const apart = await scoreGaussianSets({ ...job, sets: setsFor(['coin-flips'], [3, 4, 5]) });
    expect(apart).toEqual(together.slice(3).map((scores) => ({ 'coin-flips': scores['coin-flips'] })));
  });

  it('reports every n and d', async () => {
    const { result, report } = await runExperiment('gaussian', { sets: 1, methods: ['random'], workers: 0 });
    expect(result.summary.map(({ items, dimension }) => [items, dimension])).toEqual(
      [10, 100].flatMap((items) => [1, 2, 10, 100, 1000].map((dimension) => [items, dimension])),
    );
    expect(JSON.stringify(report)).not.toContain('NaN');
  });
});

describe('the granular study', () => {
  it('visits each of the 5,000 states once', () => {
    const grid = { rhos: [...Array(500).keys()], thetas: [...Array(10).keys()] };
    expect(
      new Set(Array.from({ length: 5000 }, (_, set) => JSON.stringify(stateOfSet(set, grid)))).size,
    ).toBe(5000);
  });

  it('writes its tables and plots, with IBR well ahead of k-means', async () => {
    const out = join(scratch, 'granular');
    const { result } = await writeExperiment(out, 'granular', () =>
      runExperiment('granular', { sets: 20, methods: ['kmeans', 'ibr'], workers: 0 }),
    );
    expect(
      readdirSync(out)
        .filter((name) => !name.startsWith('.'))
        .sort(),
    ).toEqual(
      ['-5-5.svg', '-6-4.svg', '-features.svg', '-sets.csv', '.csv', '.json', '.md'].map(
        (ending) => `granular${ending}`,
      ),
    );
    expect(readFileSync(join(out, 'granular-sets.csv'), 'utf8').trim().split('\n')).toHaveLength(
      1 + 2 * 20 * 2,
    );
    expect(result.summary.map(({ method }) => method)).toEqual(['ibr', 'kmeans', 'ibr', 'kmeans']);
    for (const row of [1, 3]) expect(result.summary[row].excessOverIbr).toBeGreaterThan(0.05);
  });
});

it('an experiment refuses an unknown method, no sets, and a file that is not its own, before any work', async () => {
  await expect(runExperiment('gaussian', { methods: ['minimax'] })).rejects.toThrow(
    /no method "minimax".*kmeans/,
  );
  await expect(runExperiment('gaussian', { sets: 0 })).rejects.toThrow(/--sets/);
  writeFileSync(join(scratch, 'gaussian.csv'), 'mine');
  await expect(
    writeExperiment(scratch, 'gaussian', () => Promise.reject(new Error('It ran.'))),
  ).rejects.toThrow(/gaussian\.csv/);
});
