/**
 * How much lower could the error of `tgrain` go? It is set beside an oracle that is told the true shape and size of
 * every visible grain, except specks and upright pixel pairs, which a triangle and a rod can both make. The oracle's
 * features are sufficient statistics of all that, and that is more than the pixels hold.
 * Usage: node bench/tgrain-floor.mjs [SETS]
 */
import { readFileSync } from 'node:fs';
import { bayesPartition } from '../dist/clustering/solve.js';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { drawState } from '../dist/emulsion/variables.js';
import { TGRAIN_FEATURES } from '../dist/features/tgrain.js';
import { discreteLikelihood } from '../dist/models/discrete/prior.js';
import { learntPrior } from '../dist/models/learnt/law.js';
import { learnClasses } from '../dist/models/learnt/recipe.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean, standardError } from '../dist/numeric/statistics.js';
import { printTable } from './harness.mjs';

const SETS = Number(process.argv[2] ?? 2000);
const FITTING_IMAGES = 5000;
const CLASSES = [0, 0, 0, 0, 0, 1, 1, 1, 1, 1];
const recipe = generateSettingsSchema.parse({});
const shipped = JSON.parse(readFileSync(new URL('../pipelines/models/tgrain.json', import.meta.url), 'utf8'));

function oracleFeatures(emulsion) {
  const { data, width, count } = emulsion.labels();
  const areas = new Int32Array(count + 1);
  const isTall = new Uint8Array(count + 1);
  for (let i = 0; i < data.length; i++) {
    if (data[i] === 0) continue;
    areas[data[i]]++;
    if (data[i + width] === data[i]) isTall[data[i]] = 1;
  }
  const sizes = { speck: [], pair: [], triangle: [], rod: [] };
  for (const { label, primitive, r } of emulsion.truth().grains) {
    if (label === 0) continue;
    sizes[areas[label] === 1 ? 'speck' : areas[label] === 2 && isTall[label] ? 'pair' : primitive].push(r);
  }
  const known = [sizes.triangle, sizes.rod].flatMap((rs) => [rs.length, mean(rs), mean(rs.map(Math.log))]);
  return [sizes.speck.length, sizes.pair.length, ...known];
}

function fitOracle() {
  const classes = [0, 1].map((classIndex) => {
    const random = randomStream(1, 'floor', 'fit', classIndex);
    const states = Array.from({ length: FITTING_IMAGES }, () => drawState(recipe, random));
    return {
      states: states.map(({ rho, theta }) => [rho, theta]),
      rows: states.map((state) => oracleFeatures(renderEmulsion(recipe, classIndex, state, random))),
    };
  });
  const { parameters, laws } = learnClasses(shipped.parameters, classes, randomStream(1, 'floor', 'noise'));
  return learntPrior(parameters, laws);
}

const contenders = [
  {
    name: 'tgrain',
    prior: learntPrior(shipped.parameters, shipped.classes),
    featuresOf: TGRAIN_FEATURES.compute,
  },
  { name: 'oracle', prior: fitOracle(), featuresOf: oracleFeatures },
];
const errors = Array.from({ length: SETS }, (_, set) => {
  const random = randomStream(1, 'floor', 'set', set);
  const state = drawState(recipe, random);
  const emulsions = CLASSES.map((classIndex) => renderEmulsion(recipe, classIndex, state, random));
  return contenders.map(({ prior, featuresOf }) => {
    const likelihood = discreteLikelihood(prior, emulsions.map(featuresOf));
    return bayesPartition(likelihood, { sizes: [5, 5] }).expectedError;
  });
});

const row = (method, values) => ({
  method,
  'expected error': `${mean(values).toFixed(5)} ± ${standardError(values).toFixed(5)}`,
});
printTable(`Sizes 5,5, on the same ${SETS} sets`, [
  ...contenders.map(({ name }, c) =>
    row(
      name,
      errors.map((pair) => pair[c]),
    ),
  ),
  row(
    'difference',
    errors.map(([ours, oracle]) => ours - oracle),
  ),
]);
