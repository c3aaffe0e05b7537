import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clusterTable } from '../../../src/clustering/cluster.js';
import { mismatchError } from '../../../src/clustering/cost.js';
import { checkMeasuring } from '../../../src/models/file/header.js';
import { type ModelFile, modelFileSchema, modelFromFile } from '../../../src/models/file/model-file.js';
import { availableFeatures, featureTableOf } from '../../../src/pipeline/feature-table.js';
import { fit } from '../../../src/pipeline/fit/fit.js';
import { generate } from '../../../src/pipeline/generate/generate.js';
import { measureInputs } from '../../../src/pipeline/measure/inputs.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';

const root = mkdtempSync(join(tmpdir(), 'granulo-fit-'));
afterAll(() => rmSync(root, { recursive: true }));
let made = 0;
const fresh = (extension = '') => join(root, `${made++}${extension}`);

const discs = (median: string | number) => ({
  grains: [{ primitive: 'disc', size: { law: 'log-normal', median, sigma: 0.15 } }],
});

function pipelineFile(generateStage: object, stages: object = {}): string {
  const path = fresh('.yaml');
  const recipe = {
    width: 160,
    height: 160,
    grainCount: 25,
    pixelSize: '2nm',
    state: { size: { from: 8, to: 11 } },
    ...generateStage,
  };
  const read = { annotations: false, infoBar: 0 };
  writeFileSync(
    path,
    JSON.stringify({ generate: recipe, read, segment: { method: 'mask' }, fit: { images: 100 }, ...stages }),
  );
  return path;
}

/** Generates a set from a pipeline, and clusters its files under a model. */
async function clusterFresh(file: ModelFile, pipelinePath: string, state: Record<string, number>) {
  const out = fresh();
  const set = await generate({ out, pipeline: pipelinePath, settings: { seed: 7 }, state, workers: 0 });
  const pipeline = await loadPipeline(pipelinePath);
  const { images } = await measureInputs({ inputs: [out], pipeline, workers: 0 });
  const model = modelFromFile(file);
  const { table } = featureTableOf(images, model.selectColumns(availableFeatures(images)));
  const clustering = await clusterTable(table, model, pipeline.cluster, 1);
  return {
    ...clustering,
    error: mismatchError(
      clustering.labels,
      set.images.map((image) => image.class),
    ),
  };
}

describe('fit from a recipe', () => {
  const pipeline = pipelineFile(
    { classes: [discs('size'), discs('1.25 * size')] },
    { measure: { features: ['tgrain'] } },
  );
  const out = fresh('.json');
  let fitted: Awaited<ReturnType<typeof fit>>;
  beforeAll(async () => {
    fitted = await fit({ pipeline, out, workers: 0 });
  });

  it('learns the mean size that the recipe implies, in every state', () => {
    const column = fitted.model.features.findIndex(({ name }) => name === 'compactGeometricSize');
    const states = modelFromFile(fitted.model).prior?.states ?? [];
    expect(states.length).toBeGreaterThan(10);
    for (const { parameters, classes } of states) {
      expect(Math.abs(classes[0].mean[column] / parameters[0] - 1)).toBeLessThan(0.03);
      expect(Math.abs(classes[1].mean[column] / parameters[0] / 1.25 - 1)).toBeLessThan(0.03);
    }
  });

  it('leaves out, and names, features that the images lack or all share', () => {
    expect(fitted.model.features.map(({ name }) => name)).toEqual([
      'compactSize',
      'compactGeometricSize',
      'compactRoundness',
    ]);
    expect(fitted.warnings.join('\n')).toMatch(
      /partCount .* the same in every image[^]*elongatedLength .* lack it/,
    );
  });

  it('clusters fresh files and finds their state, but doubts a state outside its class', async () => {
    const inside = await clusterFresh(fitted.model, pipeline, { size: 9 });
    expect([inside.error, inside.modelCheck?.plausible]).toEqual([0, true]);
    expect(Math.abs((inside.parameters?.[0].mean ?? 0) - 9)).toBeLessThan(0.3);
    expect((await clusterFresh(fitted.model, pipeline, { size: 5 })).modelCheck?.plausible).toBe(false);
  });

  it('writes the same file again, and never over one of the user’s', async () => {
    const first = readFileSync(out, 'utf8');
    await fit({ pipeline, out, workers: 0 });
    expect(readFileSync(out, 'utf8')).toBe(first);
    const mine = fresh('.json');
    writeFileSync(mine, '{}');
    await expect(fit({ pipeline, out: mine, workers: 0 })).rejects.toThrow(/not written by granulo/);
  });

  it('refuses images measured another way, or at another scale', async () => {
    const stages = await loadPipeline(pipeline);
    const check =
      (changes: object, pixelSizesNm = [2]) =>
      () =>
        checkMeasuring(fitted.model, { ...stages, pixelSizesNm, ...changes });
    expect(check({})).not.toThrow();
    expect(check({ segment: { ...stages.segment, split: true } })).toThrow(
      /segment.split was auto, and is now true/,
    );
    expect(check({}, [2, 4])).toThrow(/pixels of 2 nm, but an image has pixels of 4 nm/);
    expect(() => modelFromFile(fitted.model).selectColumns(['x11'])).toThrow(/compactSize/);
  });

  it('refuses a file whose numbers or units do not match its features', () => {
    const { features } = fitted.model;
    const faultOf = (changes: object) =>
      modelFileSchema.safeParse({ ...fitted.model, ...changes }).error?.issues[0].message;
    expect(faultOf({ features: features.slice(1) })).toMatch(/do not match/);
    expect(faultOf({ features: features.map(({ name }) => ({ name, unit: 'mm' })) })).toMatch(
      /recorded in "mm"/,
    );
  });

  it.each([
    [{ pipeline: 'micrographs' }, /has no recipe/],
    [{}, /nothing to learn from/],
    [{ pipeline, settings: { fit: { features: ['x11'] } } }, /fit.features names x11/],
    [{ pipeline: pipelineFile({ grainCount: 0, classes: [discs(8)] }) }, /No feature can be learnt/],
  ])('says why it cannot learn, and writes nothing (%#)', async (options, message) => {
    const nowhere = fresh('.json');
    await expect(fit({ out: nowhere, workers: 0, ...options })).rejects.toThrow(message);
    expect(existsSync(nowhere)).toBe(false);
  });
});

describe('fit from reference lots', () => {
  it('records its images and units, splits new lots, and refuses uncalibrated images', async () => {
    const lots = fresh();
    const pipeline = pipelineFile({ classFolders: true, classes: [discs(8), discs(10), discs(12)] });
    await generate({ out: lots, pipeline, workers: 0 });
    writeFileSync(join(lots, 'class-1', 'cut.png'), 'not a picture');
    const { model, warnings } = await fit({ inputs: [lots], pipeline, out: fresh('.json'), workers: 0 });
    expect(model).toMatchObject({
      kind: 'lots',
      lengthUnit: 'nm',
      statistics: { lotCount: 3, imageCount: 15 },
    });
    expect(model.features[0]).toEqual({ name: 'coreLogDiameter', unit: 'ln nm' });
    expect(warnings).toContainEqual(expect.stringMatching(/cut.png is left out/));
    const classes = [discs(8.5), discs(11.5)];
    expect((await clusterFresh(model, pipelineFile({ classes }), {})).error).toBe(0);
    await expect(clusterFresh(model, pipelineFile({ classes, pixelSize: null }), {})).rejects.toThrow(
      /lengths in nm/,
    );
    const settings = { fit: { features: ['logDiameter', 'logAspect'] } };
    const plain = await fit({ inputs: [lots], pipeline, settings, out: fresh('.json'), workers: 0 });
    expect([model, plain.model].map((file) => 'prior' in file)).toEqual([true, false]);
    expect((await clusterFresh(plain.model, pipelineFile({ classes }), {})).error).toBe(0);
  });
});
