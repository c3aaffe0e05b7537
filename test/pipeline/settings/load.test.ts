import { describe, expect, it } from 'vitest';
import { GranuloError } from '../../../src/errors.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';
import { pipelineSchema } from '../../../src/pipeline/settings/schema.js';
import { shippedPipelineNames } from '../../../src/pipeline/settings/shipped.js';
import { workspace } from '../../support/workspace.js';

const load = (text, overrides?) => loadPipeline(workspace({ 'mine.yaml': text }).at('mine.yaml'), overrides);

describe('a pipeline file', () => {
  it.each(shippedPipelineNames())('%s resolves to settings that load again unchanged', async (name) => {
    const pipeline = await loadPipeline(name);
    expect(pipelineSchema.parse(pipeline)).toEqual(pipeline);
    expect(await load(JSON.stringify(pipeline))).toEqual(pipeline);
  });

  it('keeps identifiers as they were typed', async () => {
    const { report } = await load('report:\n  sample: 007\n  customer: 1e3\n  date: 2026-01-02\n  lab: true');
    expect(report).toMatchObject({ sample: '007', customer: '1e3', date: '2026-01-02', lab: 'true' });
  });

  it('reads UTF-16 with Windows line ends', async () => {
    const pipeline = await load(Buffer.from('\uFEFFread:\r\n  pixelSize: 2µm\r\n', 'utf16le'));
    expect(pipeline.read.pixelSize).toBe('2µm');
  });

  it('reads old Macintosh line ends, and refuses to guess a code page', async () => {
    expect((await load('seed: 4\rread:\r  pixelSize: 2µm\r')).read.pixelSize).toBe('2µm');
    await expect(load(Buffer.from('report: { lab: Müller }', 'latin1'))).rejects.toThrow(/mine.yaml.*UTF-8/);
  });

  it('lays flags over the file, and the file over what it extends', async () => {
    const pipeline = await load('extends: tgrain-paper\nseed: 4\ncluster:\n  sizes: [6, 4]\nreport:\n', {
      seed: 9,
    });
    expect(pipeline).toMatchObject({
      name: 'mine',
      seed: 9,
      cluster: { model: 'tgrain-paper', sizes: [6, 4] },
    });
    expect(pipeline.cluster.clusters).toBeUndefined();
  });

  it('drops the sizes of the file when a number of clusters is given', async () => {
    const { cluster } = await load('cluster: { sizes: [6, 4] }', { cluster: { clusters: 3 } });
    expect([cluster.clusters, cluster.sizes]).toEqual([3, undefined]);
  });

  it('finds the files that it names beside itself', async () => {
    const space = workspace({
      'a/p.yaml': 'qc: { references: [old/result.json] }\ncluster: { model: m.json }',
    });
    const { qc, cluster } = await loadPipeline(space.at('a/p.yaml'));
    expect([qc.references, cluster.model]).toEqual([[space.at('a/old/result.json')], space.at('a/m.json')]);
  });

  const aliasBomb = [...'abcdefgh']
    .map((name, i, all) => `${name}: &${name} [${Array(9).fill(i ? `*${all[i - 1]}` : 1)}]`)
    .join('\n');
  it.each([
    [
      'a misspelt key',
      'seed: 1\nsegment:\n  polarty: dark',
      /mine\.yaml, line 3.*"polarty".*nearest valid key is "polarity"/,
    ],
    ['a misspelt stage', '# mine\nclutser:\n  clusters: 2', /line 2.*nearest valid key is "cluster"/],
    [
      'a misspelt key in a list',
      'read:\n  exclude:\n    - { x: 1, y: 1, widht: 2, height: 2 }',
      /line 3.*"width"/,
    ],
    ['a key outside its stage', 'sizes: [5, 5]', /There is a "sizes" under/],
    [
      'a value of the wrong kind',
      'cluster:\n  clusters: many',
      /line 2: cluster\.clusters must be .*auto.*not "many"/,
    ],
    ['a key given twice', 'seed: 1\nseed: 2', /line 2: "seed" is given twice/],
    ['a tab', 'read:\n\tinfoBar: 0', /line 2/],
    ['a newer format', 'formatVersion: 2', /Update granulo/],
    ['a loop of extends', 'extends: mine.yaml', /extends itself/],
    ['no settings', '', /holds no settings/],
    ['deep nesting', `a: ${'['.repeat(100_000)}`, /nests deeper/],
    ['an alias that holds itself', 'a: &a [*a]', /nests deeper/],
    ['aliases that multiply', aliasBomb, /more than \d+ values/],
    ['too many bytes', `#${'x'.repeat(1_100_000)}`, /over the limit/],
  ])('refuses %s', async (_, text, message) => {
    const error = await load(text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(GranuloError);
    expect(error.message).toMatch(message);
  });

  it('names the nearest shipped pipeline', async () => {
    await expect(loadPipeline('micrograph')).rejects.toThrow('nearest shipped pipeline is "micrographs"');
  });
});
