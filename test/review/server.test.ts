import { readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { run } from '../../src/index.js';
import { LIMITS } from '../../src/limits.js';
import { granulo, workspace } from '../support/workspace.js';
import { disc, discs, FAULTS, maskOf, patchOf, pixelsOf, serve, sha256Of, twoLots } from './scenes.js';

const LOTS = twoLots();
const IMAGE = 'lot-a/1.pgm';
const ON_IMAGE = { sha256: sha256Of(LOTS[`in/${IMAGE}`]), page: null, operator: 'Ann' };
const deletion = (shape) => ({ ...ON_IMAGE, action: { kind: 'delete', grains: [patchOf(shape)] } });

/** The status of a request as it is typed, which `fetch` would tidy. */
function statusOf(address, path, { body, ...headers } = {}) {
  const { port } = new URL(address);
  return new Promise((resolve, reject) =>
    request({ host: '127.0.0.1', port, path, method: body ? 'POST' : 'GET', headers }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on('error', reject)
      .end(body),
  );
}

it('answers only its own page, serves no other file, and stops on Ctrl-C', async () => {
  const space = workspace(LOTS);
  const server = await serve(space);
  const { address } = server;
  expect(server.output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/\n$/);
  const { pathname: home, port } = new URL(address);
  const json = { 'content-type': 'application/json', body: JSON.stringify(deletion(FAULTS.debris)) };
  for (const [status, path, options] of [
    [200, home],
    [403, '/'],
    [403, `/${'0'.repeat(48)}/correct`, json],
    [403, home, { host: `example.test:${port}` }],
    [403, `${home}correct`, { ...json, origin: 'http://example.test' }],
    [415, `${home}correct`, { ...json, 'content-type': 'text/plain' }],
    [413, `${home}correct`, { ...json, body: ' '.repeat(LIMITS.reviewRequestBytes + 1) }],
    [
      413,
      `${home}correct`,
      { ...json, 'transfer-encoding': 'chunked', body: ' '.repeat(LIMITS.reviewRequestBytes + 1) },
    ],
    [400, `${home}correct`, { ...json, body: '{' }],
    [400, `${home}setUp`, { ...json, body: '{"operator":"a","changes":{"segment.weights":"x"}}' }],
    [409, `${home}sheet`, { ...json, body: '{"image":"../in/lot-a/1.pgm"}' }],
    [404, `${home}../../package.json`],
    [404, `${home}constructor`, json],
    [404, `${home}report.pdf`],
  ])
    expect([path, await statusOf(address, path, options)]).toEqual([path, status]);
  expect(space.contents('out')).toEqual({});

  const [second, samePort] = await Promise.all([
    granulo('review in --out out --no-open', space.root),
    granulo(`review in --out other --no-open --port ${port}`, space.root),
  ]);
  expect(second).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('already under review'),
  });
  expect(samePort).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`Cannot use port ${port}`),
  });
  server.child.kill('SIGINT');
  expect((await server.ended).status).toBe(0);
});

it('keeps the edits of two tabs, never writes over a damaged file, and explains a vanished image', async () => {
  const space = workspace(LOTS);
  const { ask, settled } = await serve(space);
  await Promise.all([
    ask('correct', deletion(FAULTS.debris)),
    ask('correct', { ...deletion(FAULTS.pair), operator: 'Bo' }),
  ]);
  await Promise.all([1, 1].map((revision) => ask('undo', { ...ON_IMAGE, revision })));
  await settled();
  const { corrections, row } = await ask('facts', { image: IMAGE });
  expect(corrections.map(({ undone }) => Boolean(undone))).toEqual([true, false]);
  expect(row.grainCount).toBe(23);

  const whole = space.text('out/review.json');
  space.put('out/review.json', whole.slice(0, 50));
  await expect(ask('correct', deletion(FAULTS.cracked))).rejects.toThrow(/left as it is/);
  expect((await settled()).notices).toEqual([expect.stringContaining('not a whole granulo review')]);
  expect(space.text('out/review.json')).toBe(whole.slice(0, 50));
  space.put('out/review.json', whole);
  expect((await settled()).notices).toEqual([]);

  rmSync(space.at('in/lot-b/2.pgm'));
  await expect(ask('sheet', { image: 'lot-b/2.pgm' })).rejects.toThrow(/has been moved or deleted/);
  await expect(ask('report', { operator: 'Ann' })).rejects.toThrow(/have changed on the disk/);
  expect((await settled()).lots[1].images).toHaveLength(2);
});

it("saves the set-up beside the user's own pipeline, where a run finds it", async () => {
  const own = '# Ours\nqc:\n  specification:\n    span: { max: 2 }\n';
  const space = workspace({ ...LOTS, 'out/pipeline.yaml': own, 'other.yaml': 'seed: 2\n' });
  const { ask, settled } = await serve(space, ['--pipeline', 'out/pipeline.yaml']);
  const setUp = (changes) => ask('setUp', { operator: 'Ann', changes });
  await expect(setUp({ 'qc.specification.d50': { max: '1um' } })).rejects.toThrow(/pixel size is unknown/);
  await expect(setUp({ 'qc.specification.d50': { max: 'big' } })).rejects.toThrow(
    /^qc\.specification\.d50\.max: Write/,
  );
  await expect(setUp({ 'qc.specification.span': null })).rejects.toThrow(/removed only there/);

  const filter = { 'measure.keep.diameter': { max: '60px' } };
  const trial = await ask('trial', { image: IMAGE, changes: { ...filter, 'segment.method': 'threshold' } });
  expect(trial.row.grainCount).toBeGreaterThanOrEqual(22);
  expect(space.contents('out')).toEqual({ 'pipeline.yaml': own });

  const line = { operator: 'Ann', image: IMAGE, pixels: 100, ignoreOwn: false };
  await ask('calibrate', { ...line, length: '2 µm', scope: 'all' });
  space.put('out/pipeline-2.yaml', `${space.text('out/pipeline-2.yaml')}# A remark\nseed: 5\n`);
  await ask('calibrate', { ...line, length: '1um', scope: 'lot' });
  await setUp({ ...filter, 'qc.specification.d50': { max: '300nm' } });
  expect(space.text('out/pipeline.yaml')).toBe(own);
  expect(space.text('out/pipeline-2.yaml')).toContain('# A remark\nseed: 5');

  // Into another folder, so that nothing comes from the server's cache.
  const options = {
    inputs: [space.at('in')],
    out: space.at('fresh'),
    review: space.at('out/review.json'),
    workers: 0,
  };
  const result = await run({ ...options, pipeline: space.at('out/pipeline.yaml') });
  expect(result.images.map(({ pixelSizeNm }) => pixelSizeNm)).toEqual([10, 10, 10, 20, 20, 20]);
  expect(result.images[0].filteredCount).toBe(1);
  const shown = (await settled()).lots.map(({ figures }) => [
    figures.verdict,
    ...figures.figures.map(({ value }) => value),
  ]);
  expect(shown).toEqual(
    result.qc.lots.map(({ verdict, quantities: q }) => [
      verdict,
      q.d10.value,
      q.d50.value,
      q.d90.value,
      q.span.value,
    ]),
  );
  const other = await run({ ...options, pipeline: space.at('other.yaml') });
  expect(other.warnings).toContainEqual(expect.stringContaining('saved in the review were not used'));
});

it('exports the checked images with their corrected labels, which are never taken for inputs', async () => {
  const space = workspace(LOTS);
  const { ask } = await serve(space);
  await expect(ask('exportTraining')).rejects.toThrow(/No image has been accepted/);
  await ask('correct', deletion(FAULTS.debris));
  const { fingerprint } = await ask('sheet', { image: IMAGE });
  await ask('correct', { ...ON_IMAGE, action: { kind: 'accept', outlines: fingerprint } });
  await ask('exportTraining');
  expect(Object.keys(space.contents('out/training')).sort()).toEqual([
    'images/lot-a_1.png',
    'truth/lot-a_1.png',
  ]);
  const bytes = await sharp(readFileSync(space.at('out/training/truth/lot-a_1.png')))
    .toColourspace('grey16')
    .raw({ depth: 'ushort' })
    .toBuffer();
  const labels = new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  expect(new Set(labels).size).toBe(1 + 23);
  const truth = pixelsOf([...discs(1), FAULTS.cracked, FAULTS.pair]);
  expect(labels.every((label, i) => label > 0 === truth[i] > 0)).toBe(true);

  const result = await run({ inputs: [space.root], out: space.at('out'), workers: 0 });
  expect(result.images).toHaveLength(6);
  expect(Object.keys(space.contents('out/training'))).toHaveLength(2);
});

it('counts a field once, as a run does, while one of its two images is corrected', async () => {
  const space = workspace({ ...LOTS, 'in/lot-a/again.pgm': maskOf([...discs(2), disc(500, 100, 11)]) });
  const { ask, settled } = await serve(space);
  const shown = async () => (await settled()).lots[0].figures.grainCount;
  expect(await shown()).toBe(24 + 21 + 20);
  const again = {
    sha256: sha256Of(readFileSync(space.at('in/lot-a/again.pgm'))),
    page: null,
    operator: 'Ann',
  };
  const grains = [disc(500, 100, 11), discs(2)[0]].map(patchOf);
  await ask('correct', { ...again, action: { kind: 'delete', grains } });
  const { qc } = await run({ inputs: [space.at('in')], out: space.at('out'), workers: 0 });
  expect([await shown(), qc.lots[0].grainCount]).toEqual([24 + 20 + 20, 24 + 20 + 20]);
});

it('shows an image that failed for want of a scale, so that one can be set', async () => {
  const space = workspace({ 'in/1.pgm': maskOf(discs(1)), 'lab.yaml': 'segment: { minDiameter: 50nm }' });
  const { ask, settled } = await serve(space, ['--pipeline', 'lab.yaml']);
  expect(await ask('sheet', { image: '1.pgm' })).toMatchObject({
    picture: { width: 640 },
    fingerprint: null,
  });
  await ask('calibrate', {
    operator: 'Ann',
    image: '1.pgm',
    pixels: 100,
    length: '1um',
    scope: 'all',
    ignoreOwn: false,
  });
  expect((await settled()).lots[0].figures.grainCount).toBe(20);
});
