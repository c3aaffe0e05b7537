/** Files as version 1.0.0 wrote or read them. Every later release must open them whole, so they are never edited. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { generate, report, run } from '../../src/index.js';
import { loadModel } from '../../src/pipeline/inputs/load-model.js';
import { loadResult } from '../../src/pipeline/inputs/load-result.js';
import { loadPipeline } from '../../src/pipeline/settings/load.js';
import { workspace } from '../support/workspace.js';

const stored = (name) => fileURLToPath(new URL(`../fixtures/format-1/${name}`, import.meta.url));
const raw = (name) => JSON.parse(readFileSync(stored(name), 'utf8'));
const pipeline = stored('pipeline.yaml');

/** A fresh set from the stored recipe: four images each of the lots coarse and fine. */
async function runFreshLots(settings, folder = 'in') {
  const space = workspace();
  await generate({ out: space.at('in'), pipeline, settings: { seed: 6 }, workers: 0 });
  return run({ inputs: [space.at(folder)], out: space.at('out'), pipeline, settings, workers: 0 });
}

describe('a result of format 1', () => {
  it('opens with every field', () => {
    expect(loadResult(stored('result.json')).value).toMatchObject(raw('result.json'));
  });

  it('renders again, with its ID and its fields', async () => {
    const space = workspace();
    await report({ result: stored('result.json'), out: space.root, settings: { report: { pdf: true } } });
    for (const text of [raw('result.json').id, 'Prüflabor', 'coarse/001.tif'])
      expect(space.text('report.html')).toContain(text);
    expect(space.text('report.pdf')).toMatch(/^%PDF/);
  });

  it('serves as a reference', async () => {
    const { qc } = await runFreshLots({ qc: { references: [stored('result.json')] } }, 'in/coarse');
    expect(qc.reference).toMatchObject({
      resultId: raw('result.json').id,
      lot: { name: 'fine' },
      comparisons: [{ lot: 'coarse', differences: { d50: { differs: true } } }],
    });
  });
});

describe('a pipeline file of format 1', () => {
  it('resolves to the settings that the result records, and so do those settings as a file', async () => {
    const recorded = raw('result.json').pipeline;
    const space = workspace({ 'recorded.json': JSON.stringify(recorded) });
    expect(await loadPipeline(pipeline)).toMatchObject(recorded);
    expect(await loadPipeline(space.at('recorded.json'))).toMatchObject(recorded);
  });
});

describe.each(['recipe-model.json', 'lots-model.json'])('%s of format 1', (name) => {
  it('opens with every field', async () => {
    const { cluster } = await loadPipeline(pipeline, { cluster: { model: stored(name) } });
    expect((await loadModel(cluster)).file.value).toMatchObject(raw(name));
  });

  it('tells fresh lots apart', async () => {
    const { clustering } = await runFreshLots({ cluster: { model: stored(name) } });
    expect(clustering).toMatchObject({ labels: [1, 1, 1, 1, 2, 2, 2, 2], modelCheck: { plausible: true } });
  });
});
