import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/emulsion/formula.js';
import { runExperiment } from '../../../src/experiments/experiment.js';
import { logNormalLike } from '../../../src/experiments/tgrain/robustness.js';
import { reliabilityBins } from '../../../src/experiments/tgrain/study.js';
import { checkMeasuring } from '../../../src/models/file/header.js';
import { modelFileSchema } from '../../../src/models/file/model-file.js';
import { packagePath } from '../../../src/package.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';

describe('the shipped models', () => {
  it.each(['tgrain', 'tgrain-any-count'])(
    '%s was fitted by its pipeline as that now stands',
    async (name) => {
      const pipeline = await loadPipeline(name);
      const model = modelFileSchema.parse(
        JSON.parse(readFileSync(packagePath(`pipelines/models/${name}.json`), 'utf8')),
      );
      expect(model.origin).toEqual({
        seed: pipeline.seed,
        images: pipeline.fit?.images,
        recipe: pipeline.generate,
      });
      expect(() => checkMeasuring(model, { ...pipeline, pixelSizesNm: [] })).not.toThrow();
    },
  );

  it("err on fresh sets far less than the paper's 0.12, and find them plausible", async () => {
    const { result } = await runExperiment('tgrain', { sets: 30, seed: 2, workers: 0 });
    expect(result.summary).toHaveLength(4);
    for (const { error, predictedError, tripShare } of result.summary) {
      expect(error).toBeLessThan(0.06);
      expect(predictedError).toBeLessThan(0.06);
      expect(tripShare).toBeLessThan(0.1);
    }
  }, 60_000);

  it('trip the model check on rotated grains, and on another count only if they assume one', async () => {
    const methods = ['tgrain', 'tgrain-any-count'];
    const { result } = await runExperiment('robustness', { sets: 1, methods, workers: 0 });
    const trips = (name: string) =>
      result.summary.filter(({ departure }) => departure === name).map((row) => row.tripShare);
    expect(trips('Rotation')).toEqual([1, 1]);
    expect(trips('Grain count +20%')).toEqual([1, 0]);
  }, 60_000);
});

describe('the studies', () => {
  it('bin sets by their predicted error', () => {
    const sets = [
      [0, 0],
      [0.0005, 0],
      [0.12, 0.2],
      [0.14, 0],
      [0.5, 0.4],
    ].map(([predictedError, error]) => ({
      state: {},
      scores: { m: { predictedError, error, tripped: false } },
    }));
    expect(reliabilityBins(sets, 'm')).toMatchObject([
      { from: 0, sets: 2, error: 0 },
      { from: 0.1, sets: 2, error: 0.1, predictedError: 0.13 },
      { to: 0.5, sets: 1 },
    ]);
  });

  it('replace a gamma law by the log-normal of the same mean and variance', () => {
    const size = logNormalLike({ law: 'gamma', shape: 2, scale: '3.75 - theta' });
    if (size.law !== 'log-normal') throw new Error('still gamma');
    const [median, sigma] = [size.median, size.sigma].map((quantity) => evaluate(quantity, { theta: 0.75 }));
    const mean = median * Math.exp(sigma ** 2 / 2);
    expect(mean).toBeCloseTo(2 * 3, 10);
    expect(mean ** 2 * Math.expm1(sigma ** 2)).toBeCloseTo(2 * 3 ** 2, 10);
  });
});
