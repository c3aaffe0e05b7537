/**
 * How far the IBR clusterer's claims hold.
 *   node bench/clustering-accuracy.mjs sampling [SETS]   the sampled partition against the exact one, at n = 20
 *   node bench/clustering-accuracy.mjs check [SETS]      the model check of tgrain-paper, from rendered pixels
 */
import { mismatchError } from '../dist/clustering/cost.js';
import { labelPrior } from '../dist/clustering/label-prior.js';
import { posteriorOf } from '../dist/clustering/solve.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { drawState } from '../dist/emulsion/variables.js';
import { drawGaussianSet } from '../dist/experiments/gaussian/points.js';
import { measuredSet } from '../dist/experiments/measured-set.js';
import { gaussianLikelihood } from '../dist/models/conjugate/gaussian.js';
import { discreteLikelihood } from '../dist/models/discrete/prior.js';
import { paperPrior } from '../dist/models/discrete/tgrain-paper.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean } from '../dist/numeric/statistics.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { cluster, paperSet, tableOf } from './cluster-tools.mjs';
import { printTable } from './harness.mjs';

const PROCESSES = {
  'tgrain-paper': (random) => discreteLikelihood(paperPrior(), paperSet([10, 10], random).table.rows),
  'gaussian-paper, d = 1': (random) => gaussianLikelihood(drawGaussianSet(20, 1, random).rows),
  'gaussian-paper, d = 2': (random) => gaussianLikelihood(drawGaussianSet(20, 2, random).rows),
  'gaussian-paper, d = 10': (random) => gaussianLikelihood(drawGaussianSet(20, 10, random).rows),
};

function sampling(sets = 30) {
  const lines = Object.entries(PROCESSES).map(([model, draw]) => {
    const results = Array.from({ length: sets }, (_, set) => {
      const likelihood = draw(randomStream(1, model, set));
      const prior = labelPrior(likelihood, { sizes: [10, 10] });
      const [exact, sampled] = [true, false].map((own) =>
        posteriorOf(likelihood, prior, { exact: own, seed: set }),
      );
      const found = sampled.bayes();
      const [truth, best] = [found, exact.bayes()].map((partition) => exact.errorOf(partition).expectedError);
      const { expectedError, standardError } = sampled.errorOf(found);
      return { best, excess: truth - best, miss: expectedError - truth, standardError };
    });
    const average = (value) => mean(results.map(value));
    return {
      model,
      optimum: average(({ best }) => best),
      'mean excess': average(({ excess }) => excess),
      'worst excess': Math.max(...results.map(({ excess }) => excess)),
      'RMS miss of the stated error': Math.sqrt(average(({ miss }) => miss ** 2)),
      'RMS standard error': Math.sqrt(average(({ standardError }) => standardError ** 2)),
    };
  });
  printTable(`The exact expected error of the sampled partition, over ${sets} sets of (10, 10)`, lines);
}

async function check(sets = 500) {
  const pipeline = await loadPipeline('tgrain-paper', { measure: { grains: false } });
  const studies = [
    [[5, 5], 1, sets],
    [[6, 4], 1, sets],
    [[30, 30], 1, sets / 10],
    [[5, 5], 1.25, sets / 10],
    [[5, 5], 2, sets / 25],
  ];
  const lines = [];
  for (const [sizes, magnification, count] of studies) {
    const generate = generateSettingsSchema.parse({ magnification });
    const results = [];
    for (let set = 0; set < count; set++) {
      const random = randomStream(1, 'check', ...sizes, magnification, set);
      const { images, truth } = await measuredSet(
        { ...pipeline, generate },
        drawState(generate, random),
        sizes,
        random,
      );
      const table = tableOf(
        images.map(({ x }) => x),
        ['x11', 'x21', 'x12', 'x22'],
      );
      const { labels, expectedError, modelCheck } = await cluster(table, { model: 'tgrain-paper', sizes });
      results.push([mismatchError(labels, truth), expectedError, Number(!modelCheck.plausible)]);
    }
    const [error, predicted, trips] = [0, 1, 2].map((i) => mean(results.map((result) => result[i])));
    lines.push({ sizes: sizes.join(), magnification, sets: results.length, error, predicted, trips });
  }
  printTable('tgrain-paper on rendered emulsions', lines);
}

const [study, sets] = process.argv.slice(2);
if (study === 'sampling') sampling(sets && Number(sets));
else if (study === 'check') await check(sets && Number(sets));
else console.log('Usage: node bench/clustering-accuracy.mjs sampling|check [SETS]');
