import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { clusteringSchema } from '../../src/clustering/schema.js';
import { mean } from '../../src/numeric/statistics.js';
import { cluster, tableOf } from './helpers.js';

interface Case {
  file: string;
  model: string;
  sizes: number[];
  labels: number[];
  expectedError: number;
  mapLabels?: number[];
  mapProbability: number;
  mapExpectedError: number;
}

const read = (name: string): string =>
  readFileSync(new URL(`../fixtures/reference/${name}`, import.meta.url), 'utf8');
const cases = JSON.parse(read('clustering.json')) as Case[];

function load(file: string) {
  const [header, ...lines] = read(file)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').slice(1));
  return tableOf(
    lines.map((cells) => cells.map(Number)),
    header,
  );
}

test.each(cases)(
  '$file matches the independent implementation',
  async ({ file, model, sizes, ...expected }) => {
    const result = clusteringSchema.parse(await cluster(load(file), { model, sizes }));
    expect(result.exact).toBe(true);
    expect(result.labels).toEqual(expected.labels);
    expect(result.expectedError).toBeCloseTo(expected.expectedError, 8);
    expect(mean(result.misplacedProbabilities ?? [])).toBeCloseTo(expected.expectedError, 8);
    expect(result.modelCheck?.plausible).toBe(true);
    if (!expected.mapLabels) return;
    expect(result.map?.labels).toEqual(expected.mapLabels);
    expect(result.map?.probability).toBeCloseTo(expected.mapProbability, 8);
    expect(result.map?.expectedError).toBeCloseTo(expected.mapExpectedError, 8);
    const isMap = expected.labels.join() === expected.mapLabels.join();
    expect(result.warnings.some((warning) => warning.includes('not the most probable'))).toBe(!isMap);
  },
);

test('a Bayes partition that departs from the stated sizes says so, and the map method keeps them', async () => {
  const table = load('tgrain-5-5-not-map.csv');
  const bayes = await cluster(table, { model: 'tgrain-paper', sizes: [5, 5] });
  expect(bayes.warnings.join()).toContain('sizes 6,4, not the stated 5,5');
  const map = await cluster(table, { model: 'tgrain-paper', sizes: [5, 5], method: 'map' });
  expect(map.labels).toEqual(bayes.map?.labels);
  expect(map.sizes).toEqual([5, 5]);
  expect(map.expectedError).toBe(bayes.map?.expectedError);
});

test.each(['kmeans', 'pseed', 'em-informed'])(
  '%s is scored under the model, and cannot beat IBR',
  async (method) => {
    const { file, model, sizes, expectedError } = cases.filter((own) => own.model === 'gaussian-paper')[0];
    const result = await cluster(load(file), { model, sizes, method });
    expect(result.method).toBe(method);
    expect(result.expectedError).toBeGreaterThanOrEqual(expectedError - 1e-9);
  },
);
