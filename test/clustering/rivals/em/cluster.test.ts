import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mismatchError } from '../../../../src/clustering/cost.js';
import { bindPriors } from '../../../../src/clustering/rivals/priors.js';
import { fitInformed } from '../../../../src/clustering/rivals/em/informed.js';
import { startingPartition } from '../../../../src/clustering/rivals/em/start.js';
import { fitFamilies } from '../../../../src/clustering/rivals/em/cluster.js';
import { runRival } from '../../../../src/clustering/rivals/index.js';
import { randomStream } from '../../../../src/numeric/random.js';
import { mean, variance } from '../../../../src/numeric/statistics.js';

const mclust = JSON.parse(
  readFileSync(new URL('../../../fixtures/mclust.json', import.meta.url), 'utf8'),
) as {
  rows: number[][];
  start: number[];
  bic: Record<string, number>;
  labels: number[];
  informedLabels: number[];
};
const { rows } = mclust;
const start = mclust.start.map((label) => label - 1);

describe("EM, against R's mclust", () => {
  it('starts from the same partition', () => {
    expect(mismatchError(startingPartition(rows, 2, randomStream(1)), start)).toBe(0);
  });

  it('gives each of the fourteen families the same BIC', () => {
    const scale = mean([0, 1, 2].map((j) => variance(rows.map((row) => row[j]))));
    const jacobian = rows.length * 3 * Math.log(scale);
    const fits = fitFamilies(rows, 2, start);
    expect(fits.map((fit) => fit.family)).toEqual(Object.keys(mclust.bic));
    for (const { family, bic } of fits) expect(bic - jacobian, family).toBeCloseTo(mclust.bic[family], 1);
  });

  it('chooses the same clusters', async () => {
    expect(
      mismatchError(await runRival('em', rows, { clusters: 2, random: randomStream(1) }), mclust.labels),
    ).toBe(0);
  });

  it('finds the same clusters under a prior', () => {
    const prior = { mean: [1, 0, 2], nu: 0.5, kappa: 6, psi: [1, 2, 3] };
    expect(
      mismatchError(
        fitInformed(bindPriors(rows, [prior, prior]), start)?.labels ?? [],
        mclust.informedLabels,
      ),
    ).toBe(0);
  });
});

it('informed EM maximises the posterior density, here written out for one dimension', () => {
  const clusters = [
    [-3, -3.5, -2.8],
    [40, 41, 43, 42],
  ];
  const prior = { mean: [20], nu: 0.01, kappa: 3, psi: 2 };
  const logPosteriors = clusters.map((values) => {
    const centre = (values.length * mean(values) + prior.nu * 20) / (values.length + prior.nu);
    const squares = values.reduce(
      (total, x) => total + (x - centre) ** 2,
      prior.psi + prior.nu * (centre - 20) ** 2,
    );
    const power = values.length + prior.kappa + 3;
    return (
      values.length * Math.log(values.length / 7 / Math.sqrt(2 * Math.PI)) -
      (power / 2) * (Math.log(squares / power) + 1)
    );
  });
  const bound = bindPriors(
    clusters.flat().map((x) => [x]),
    [prior, prior],
  );
  expect(fitInformed(bound, [0, 0, 0, 1, 1, 1, 1])?.objective).toBeCloseTo(
    logPosteriors[0] + logPosteriors[1],
    6,
  );
});

it('EM starts a long table from a sample of its rows', async () => {
  const random = randomStream(2);
  const truth = Array.from({ length: 1100 }, (_, i) => i % 2);
  const long = truth.map((label) => [random.normal() + 12 * label, random.normal()]);
  expect(mismatchError(await runRival('em', long, { clusters: 2, random }), truth)).toBe(0);
});
