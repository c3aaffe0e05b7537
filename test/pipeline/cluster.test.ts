import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { cluster } from '../../src/index.js';
import { describeReport } from '../../src/report/content/report.js';
import { lotsOfSquares, ran } from '../report/results.js';

const LOTS = lotsOfSquares({ coarse: [39, 40, 40, 41, 40], fine: [19, 20, 20, 21, 20, 90] });

test('a run names its outlier, and its table and result cluster as it did', async () => {
  const { space, result } = await ran(LOTS);
  const { clustering, qc } = result;
  expect(clustering).toMatchObject({ model: 'batches', outliers: [{ item: 'fine/5.pgm' }] });
  expect(qc.populations.strays).toEqual([]);
  expect(qc.populations.lots[1]).toMatchObject({
    population: 'one',
    message: expect.stringMatching(/leaves out fine\/5.pgm, which fits no group/),
  });
  const rows = parse(space.text('out/images.csv'), { bom: true, columns: true });
  expect(rows.filter((row) => row.outlierProbability > 0.5).map(({ name }) => name)).toEqual(['fine/5.pgm']);
  for (const file of ['images.csv', 'result.json'])
    expect(await cluster({ table: space.at('out', file) })).toEqual(clustering);
});

test('the report says what tells each cluster from the other, and shows its grains at one scale', async () => {
  const { result } = await ran(LOTS);
  const { blocks } = describeReport(result).sections.find(({ id }) => id === 'clusters');
  expect(blocks.flatMap((block) => block.items ?? [])).toContain(
    'Cluster 1 has grains of about 4.51 µm, with an aspect ratio of 1.00. Beside cluster 2, they are 2.0 times the size.',
  );
  const { svg } = blocks
    .flatMap((block) => block.figures ?? [])
    .find(({ name }) => name === 'cluster-grains');
  const widths = [...svg.matchAll(/<image [^>]*width="([\d.]+)"/g)].map(([, width]) => Number(width));
  expect(widths).toHaveLength(8);
  expect(Math.abs(widths[0] / widths[4] - 2)).toBeLessThan(0.15);
});
