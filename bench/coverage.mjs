/**
 * How often the lot intervals cover the truth, and how often sound images and lots raise an alarm.
 * Usage: node bench/coverage.mjs [lots for each row; 2000 by default, which takes about 20 minutes] [--simulated]
 * With --simulated, the rows that need pixels are left out.
 */
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { sampleOf } from '../dist/grains/sizes.js';
import { micrographOf } from '../dist/imaging/micrograph.js';
import { weightedPercentiles } from '../dist/numeric/quantiles.js';
import { randomStream } from '../dist/numeric/random.js';
import { measureImage } from '../dist/pipeline/measure/image.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { poolFields } from '../dist/qc/estimates/pool.js';
import { QUANTITY_NAMES } from '../dist/qc/quantities.js';
import { controlLimits } from '../dist/qc/reference/control.js';
import { difference } from '../dist/qc/reference/difference.js';
import { testOutliers } from '../dist/qc/reference/hotelling.js';
import { profileOf } from '../dist/qc/reference/profile.js';
import { printTable } from './harness.mjs';
import { drawLot, lawOf, truthOf } from './simulated-lots.mjs';

const { values: flags, positionals } = parseArgs({
  options: { simulated: { type: 'boolean' } },
  allowPositionals: true,
});
const LOTS = Number(positionals[0] ?? 2000);
const RENDERED_IMAGES = Math.ceil(LOTS / 5);
const SEED = 1;
const FALSE_ALARM_RATE = 0.01;
const GROUPS = {
  'by number': ['d10', 'd50', 'd90', 'span'],
  'by area, volume': QUANTITY_NAMES.filter((name) => /Area|Volume/.test(name)),
  'shape means': ['aspect', 'circularity', 'solidity'],
  shares: QUANTITY_NAMES.filter((name) => name.endsWith('Share')),
  'density, cover': ['density', 'coverage'],
};

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const rate = (items, test) => items.filter(test).length / items.length;
const percent = (share, decimals = 1) => (100 * share).toFixed(decimals);
/** A figure with no interval claims nothing, and can decide nothing, so it is no miss. */
const covers = ({ low, high }, truth) => low === null || (low <= truth && truth <= high);
const pick = (pool, count, random) => times(count, () => pool[random.integer(pool.length)]);

function range(shares) {
  return shares.length === 0 ? 'warned' : `${percent(Math.min(...shares))}–${percent(Math.max(...shares))}`;
}

function simulated(name, images, options) {
  const law = lawOf(options);
  return { name, truth: truthOf(law), draw: (random) => drawLot(law, images, random) };
}

/** Grey images of the samples' first lot, outlined by the threshold. Lots are drawn from this pool. */
async function renderedPool() {
  const pipeline = await loadPipeline(fileURLToPath(new URL('../samples/lots.yaml', import.meta.url)), {
    segment: { method: 'threshold' },
  });
  const pool = [];
  for (let i = 0; i < RENDERED_IMAGES; i++) {
    const { picture, truth } = renderEmulsion(pipeline.generate, 0, {}, randomStream(SEED, 'image', i));
    const { values, grains } = await measureImage(micrographOf(picture, pipeline.read), pipeline);
    pool.push({
      name: `${i}`,
      scale: 1,
      area: values.fieldArea,
      coverage: values.coverage,
      sample: sampleOf(grains),
      drawn: truth().grains,
    });
  }
  return pool;
}

function rendered(pool, images) {
  const { quantities } = poolFields(pool, SEED);
  const truth = Object.fromEntries(QUANTITY_NAMES.map((name) => [name, quantities[name].value]));
  return { name: `${images} rendered images`, truth, draw: (random) => pick(pool, images, random) };
}

/** Coverage counts every lot, for each figure that most lots support. */
function coverageRow({ name, truth }, lots) {
  const usual = (figure) => rate(lots, (lot) => lot[figure].supported) >= 0.5;
  const coverage = (figure) => rate(lots, (lot) => covers(lot[figure], truth[figure]));
  const pairs = times(lots.length, (i) => [lots[i], lots[(i + 1) % lots.length]]);
  const nullDifference = (figure) => rate(pairs, ([a, b]) => covers(difference(a[figure], b[figure]), 0));
  const groups = Object.entries(GROUPS).map(([group, names]) => [
    group,
    range(names.filter(usual).map(coverage)),
  ]);
  return {
    lot: name,
    ...Object.fromEntries(groups),
    'no interval': percent(
      Math.max(
        ...Object.values(GROUPS)
          .flat()
          .filter(usual)
          .map((figure) => rate(lots, (lot) => lot[figure].low === null)),
      ),
    ),
    differences: range(Object.values(GROUPS).flat().filter(usual).map(nullDifference)),
  };
}

/** Against the grains that were drawn, and not as they were measured, so that errors of outlining count too. */
function outliningRows(pool, scenario, lots) {
  const drawn = pool.flatMap((field) => field.drawn);
  const diameters = drawn.map(({ r }) => (2 * r) / Math.sqrt(Math.PI));
  const [d10, d50, d90] = weightedPercentiles(
    diameters,
    diameters.map(() => 1),
    [0.1, 0.5, 0.9],
  );
  const rodShare = rate(drawn, ({ primitive }) => primitive === 'rod');
  return Object.entries({ d10, d50, d90, rodShare }).map(([figure, truth]) => ({
    figure,
    bias: percent(scenario.truth[figure] / truth - 1),
    coverage: percent(rate(lots, (lot) => covers(lot[figure], truth))),
  }));
}

function outlierRow(name, fields) {
  const profiles = fields.map(profileOf);
  const rates = [3, 6, 12, 30].map((size) => {
    const random = randomStream(SEED, 'outliers', name, size);
    const trials = times(LOTS, () => {
      const drawn = new Set();
      while (drawn.size < size + 10) drawn.add(pick(profiles, 1, random)[0]);
      const { images } = testOutliers([...drawn].slice(size), [...drawn].slice(0, size), FALSE_ALARM_RATE);
      return images.map((image) => image.outlying);
    });
    return [`${size} in reference`, percent(rate(trials.flat(), Boolean), 2)];
  });
  return { alarm: `T², ${name}`, ...Object.fromEntries(rates) };
}

function controlRow(lots) {
  const values = lots.map((lot) => lot.d50.value);
  const rates = [3, 6, 12, 30].map((size) => {
    const random = randomStream(SEED, 'control', size);
    const alarms = times(25 * LOTS, () => {
      const [next, ...baseline] = pick(values, size + 1, random);
      const { lower, upper } = controlLimits(baseline, FALSE_ALARM_RATE);
      return lower !== null && (next < lower || next > upper);
    });
    return [`${size} in reference`, percent(rate(alarms, Boolean), 2)];
  });
  return { alarm: 'control chart of D50', ...Object.fromEntries(rates) };
}

const pool = flags.simulated ? null : await renderedPool();
const fromPixels = pool && rendered(pool, 6);
const scenarios = [
  ...[3, 5, 10, 30].map((images) => simulated(`${images} images`, images)),
  simulated('120 images of 10 grains', 120, { grains: 10 }),
  simulated('6 images, two magnifications', 6, { sides: [700, 1400] }),
  simulated('10 images, wide sizes', 10, { sigma: 0.6 }),
  ...(pool ? [fromPixels] : []),
  simulated('1 image of 300, fields alike', 1, { grains: 300, fieldsVary: false }),
  simulated('2 images, fields alike', 2, { fieldsVary: false }),
  simulated('2 images, fields vary', 2),
];
const estimates = scenarios.map(({ name, draw }) =>
  times(LOTS, (i) => poolFields(draw(randomStream(SEED, name, i)), i).quantities),
);
printTable(
  `Coverage of 95% intervals (%), over ${LOTS} lots a row`,
  scenarios.map((scenario, i) => coverageRow(scenario, estimates[i])),
);
if (pool)
  printTable(
    'Rendered lots against the drawn grains (%)',
    outliningRows(pool, fromPixels, estimates[scenarios.indexOf(fromPixels)]),
  );
printTable(`False alarms (%) at a stated ${percent(FALSE_ALARM_RATE, 0)}%`, [
  outlierRow('simulated', drawLot(lawOf(), 2 * LOTS, randomStream(SEED, 'profiles'))),
  ...(pool ? [outlierRow('rendered', pool)] : []),
  controlRow(estimates[1]),
]);
