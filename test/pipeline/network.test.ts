import { readFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { fit, measure, run } from '../../src/index.js';
import { SHIPPED_WEIGHTS } from '../../src/segmentation/network/weights.js';
import { cover, discs, greyOf, HEIGHT, WIDTH } from '../segmentation/pictures.js';
import { folderOfSquares, granulo, start, timeless, workspace } from '../support/workspace.js';

const SHIPPED = readFileSync(SHIPPED_WEIGHTS);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
/** An ONNX reader passes over a field that it does not know, so this is the same network in another file. */
const RESAVED = Buffer.concat([SHIPPED, Buffer.from([0xf8, 0x07, 0x01])]);

const micrographs = (count = 3) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `in/${i}.pgm`,
      Buffer.concat([
        Buffer.from(`P5\n${WIDTH} ${HEIGHT}\n255\n`),
        greyOf(cover(discs(12 + 0.3 * i)), { seed: i }),
      ]),
    ]),
  );

it('gives the same result inline and on threads, with a confidence for each image and grain', async () => {
  const { at, text } = workspace({ ...micrographs(), ...folderOfSquares('in', 1) });
  const inline = await measure({ inputs: [at('in')], out: at('a'), workers: 0 });
  const threads = await measure({ inputs: [at('in')], out: at('b'), workers: 2 });
  expect(timeless(threads)).toEqual(timeless(inline));
  expect(text('b/grains.csv')).toBe(text('a/grains.csv'));
  const isMask = ({ file }) => file === '000.pgm';
  expect(inline.images.find(isMask).outlineConfidence).toBeNull();
  for (const image of inline.images.filter((each) => !isMask(each))) {
    expect(image.outlineConfidence).toBeGreaterThan(0.8);
    expect(image.weightsSha256).toBe(sha256(SHIPPED));
  }
  for (const grain of parse(text('a/grains.csv'), { columns: true, bom: true }))
    expect(isMask(grain) ? grain.confidence === '' : grain.confidence > 0.8 && grain.confidence <= 1).toBe(
      true,
    );
});

it('takes weights from beside the pipeline file, and measures again when they change', async () => {
  const { at, put } = workspace({
    ...micrographs(1),
    'lab/own.yaml': 'segment: { weights: own.onnx }',
    'lab/own.onnx': SHIPPED,
  });
  const usedWeights = async () =>
    (await measure({ inputs: [at('in')], out: at('out'), pipeline: at('lab/own.yaml'), workers: 0 }))
      .images[0].weightsSha256;
  expect(await usedWeights()).toBe(sha256(SHIPPED));
  put('lab/own.onnx', RESAVED);
  expect(await usedWeights()).toBe(sha256(RESAVED));
});

it.each([
  ['weights that are missing', 'weights: none.onnx', /none\.onnx is not a file\. Give segment\.weights/],
  ['weights that are no network', 'weights: own.yaml', /own\.yaml is not a network that outlines grains/],
  ['a level for the network', 'method: network, level: 3', /segment\.level: The network has no use/],
  ['weights for the threshold', 'method: threshold, weights: a.onnx', /segment\.weights: Only the network/],
])('names %s', async (_, settings, message) => {
  const { root } = workspace({ ...micrographs(1), 'own.yaml': `segment: { ${settings} }` });
  const { status, stdout, stderr } = await granulo('measure in --pipeline own.yaml --out out', root);
  expect(status).not.toBe(0);
  expect(stdout + stderr).toMatch(message);
});

it('warns of a reference or a model whose outlines came from the other method', async () => {
  const { at } = workspace({
    ...micrographs(4),
    'threshold.yaml': 'extends: micrographs\nsegment: { method: threshold }',
  });
  const common = { inputs: [at('in')], workers: 0 };
  const byThreshold = { ...common, pipeline: at('threshold.yaml') };
  await run({ ...byThreshold, out: at('old') });
  await fit({ ...byThreshold, out: at('model.json') });
  const settings = { qc: { references: [at('old/result.json')] }, cluster: { model: at('model.json') } };
  const [other, same] = [
    await run({ ...common, out: at('a'), settings }),
    await run({ ...byThreshold, out: at('b'), settings }),
  ];
  expect(JSON.stringify(other.qc)).toMatch(/outlined by the threshold method, and this run by the network/);
  expect(other.clustering.warnings).toContainEqual(
    expect.stringMatching(/fitted to outlines from the threshold method/),
  );
  expect(JSON.stringify([same.qc, same.clustering])).not.toMatch(/the threshold method/);
});

it('does not load the runtime for masks or for --help', async () => {
  const refuse = `export const resolve = (name, context, next) => { if (name.includes('onnxruntime')) throw new Error('runtime loaded'); return next(name, context); };`;
  const { root } = workspace({
    ...folderOfSquares('masks', 2),
    ...micrographs(1),
    'refuse.mjs': refuse,
    'hook.mjs': `import { register } from 'node:module'; register('./refuse.mjs', import.meta.url);`,
  });
  const said = async (line) => {
    const { stdout, stderr } = await start(line.split(' '), root, ['env', 'NODE_OPTIONS=--import=./hook.mjs'])
      .ended;
    return stdout + stderr;
  };
  expect(await said('--help')).not.toMatch(/runtime loaded/);
  expect(await said('run masks --workers 0 --json --out a')).not.toMatch(/runtime loaded/);
  expect(await said('measure in --workers 0 --json --out b')).toMatch(/runtime loaded/);
});
