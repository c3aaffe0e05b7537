import { expect, test } from 'vitest';
import { runExperiment } from '../../../src/experiments/experiment.js';
import { drawField, drawMaterial } from '../../../src/experiments/lots/drawn.js';
import { FIELD_SIDE } from '../../../src/experiments/lots/photograph.js';
import { drawSet } from '../../../src/experiments/lots/sets.js';
import { cutSources, findSources } from '../../../src/experiments/lots/sources.js';
import { scorePools } from '../../../src/experiments/lots/study.js';
import { measureGrains } from '../../../src/grains/measure.js';
import { median } from '../../../src/numeric/quantiles.js';
import { randomStream } from '../../../src/numeric/random.js';
import { withExecutor } from '../../../src/pipeline/executors/open.js';
import { labelComponents } from '../../../src/raster/labels.js';
import { lotRows } from '../../models/batches/rows.js';
import { workspace } from '../../support/workspace.js';

function realLot(family, size) {
  const rows = lotRows(randomStream(1, family, size), 4, size);
  const fields = rows.map((row) => ({ row, general: row.slice(0, 5), grainCount: 100, isRuined: false }));
  return { family, shape: null, outlined: [Math.log(size), Math.log(size), 0], fields };
}

test.each([0, 3, 5])('drawn grains have a diameter of 1 (material %i)', (index) => {
  const random = randomStream(1, index);
  const tidy = {
    spread: 0.05,
    fieldScatter: 0,
    finesShare: 0,
    byProductShare: 0,
    clumpedShare: 0,
    pixels: [20, 20],
  };
  const { grey, pixelSize } = drawField({ ...drawMaterial(index, random), ...tidy }, false, random);
  const field = { x: 0, y: 0, width: FIELD_SIDE, height: FIELD_SIDE };
  const mask = { ...field, data: grey.map((value) => Number(value < 130)) };
  const { grains } = measureGrains(labelComponents(mask), { field, excluded: [] });
  const whole = grains.filter(({ onEdge, diameter }) => !onEdge && diameter > 4);
  expect(Math.abs(median(whole.map(({ diameter }) => diameter)) * pixelSize - 1)).toBeLessThan(0.08);
});

test('a set holds lots of one source, and never two that are alike', () => {
  const pool = [realLot('a', 10), realLot('a', 11), realLot('a', 20), realLot('b', 40)];
  const counts = Array.from({ length: 20 }, (_, i) => {
    const { family, truth } = drawSet(pool, { lots: 7, ruins: false, alike: false }, randomStream(i));
    return `${family} ${new Set(truth).size}`;
  });
  expect(new Set(counts)).toEqual(new Set(['a 2', 'b 1']));
});

test('lots that are far apart are found by every method', async () => {
  const methods = ['batches', 'batches-told', 'kmeans', 'ward'];
  const pool = [10, 40, 160].map((size) => realLot('a', size));
  const { summary, figures } = await withExecutor({ workers: 0 }, (executor) =>
    scorePools([], pool, { seed: 1, full: false, sets: 2, methods, executor, onProgress() {} }),
  );
  const errors = summary.filter(({ method }) => !method.includes('standardised')).map(({ error }) => error);
  expect(errors).toEqual(Array(12).fill(0));
  expect(figures).toHaveLength(1);
});

test('an outlined image is cut into fields that cover it, each with its own pixel size', async () => {
  const labels = Buffer.alloc(240 * 240);
  for (let i = 0; i < 64; i++) {
    const [left, top] = [5 + 30 * (i % 8), 5 + 30 * (i >> 3)];
    for (let y = top; y < top + 20; y++) labels.fill(i + 1, y * 240 + left, y * 240 + left + 20);
  }
  const file = Buffer.concat([Buffer.from('P5 240 240 255\n'), labels]);
  const space = workspace({ 'set/images/a.png': file, 'set/truth/a.png': file });
  const [{ outlined, fields }] = await cutSources(findSources(space.root), 1);
  expect(outlined.numberMedian).toBeCloseTo(40 / Math.sqrt(Math.PI), 6);
  expect(fields.map(({ picture, pixelSize }) => Math.round(picture.width * pixelSize))).toEqual([
    120, 120, 120, 120,
  ]);
  expect(() => findSources(space.at('set'))).toThrow(/holds no set of outlined images/);
});

test('only the lots study takes images', async () => {
  await expect(runExperiment('gaussian', { images: 'here' })).rejects.toThrow(/Leave out --images/);
});
