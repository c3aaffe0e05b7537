/**
 * The accuracy of the batches and general models, with default settings.
 *   node bench/general.mjs seeds FOLDER   real images, in a subfolder for each species
 *   node bench/general.mjs lots [SETS [MODEL]]   generated lots, from pixels
 *   node bench/general.mjs shapes [SETS]  single populations that are not Gaussian, as plain tables
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mismatchError } from '../dist/clustering/cost.js';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { SIZE_AND_SHAPE } from '../dist/features/general.js';
import { micrographOf } from '../dist/imaging/micrograph.js';
import { openImage } from '../dist/imaging/read.js';
import { BATCH_COLUMNS } from '../dist/models/batches/model.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean, variance } from '../dist/numeric/statistics.js';
import { measureImage } from '../dist/pipeline/measure/image.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { cluster, PEERS, tableOf } from './cluster-tools.mjs';
import { printTable } from './harness.mjs';

const COLUMNS = SIZE_AND_SHAPE.map(({ name }) => name);
const ALL_COLUMNS = [...COLUMNS, ...BATCH_COLUMNS];
const MODELS = ['batches', 'general'];
/** Images rendered for each lot. Sets are drawn from them without replacement. */
const POOL = 200;
const pipeline = await loadPipeline();

async function measure(micrograph, group) {
  const { features, grainCount, edgeGrainCount } = (await measureImage(micrograph, pipeline)).values;
  return { row: ALL_COLUMNS.map((name) => features[name]), grains: grainCount - edgeGrainCount, group };
}

const rowsOf = (images) => images.map(({ row }) => row);
const errorOf = (labels, images) =>
  mismatchError(
    labels,
    images.map(({ group }) => group),
  );

function clusterImages(images, options) {
  return cluster(
    tableOf(
      rowsOf(images),
      ALL_COLUMNS,
      images.map(({ grains }) => grains),
    ),
    options,
  );
}

/** The columns that vary, as they are or standardised: peers cannot take a constant one. */
function forPeer(images, standardise) {
  const columns = COLUMNS.map((_, i) => images.map(({ row }) => row[i])).filter(
    (column) => variance(column) > 0,
  );
  return images.map((_, item) =>
    columns.map((own) => own[item] / (standardise ? Math.sqrt(variance(own)) : 1)),
  );
}

async function readSpecies(folder) {
  const species = [];
  for (const entry of readdirSync(folder, { withFileTypes: true }).filter((own) => own.isDirectory())) {
    const images = [];
    for (const fileName of readdirSync(join(folder, entry.name))) {
      const file = await openImage({
        bytes: readFileSync(join(folder, entry.name, fileName)),
        fileName,
        sidecars: [],
      });
      images.push(await measure(await file.readPage(0, pipeline.read), entry.name));
    }
    species.push(images);
  }
  return species;
}

async function seeds(folder) {
  const species = await readSpecies(folder);
  const pairs = species.flatMap((a, i) => species.slice(0, i).map((b) => [...a, ...b]));
  const all = species.flat();
  const line = (method, answers, singles, together) => ({
    method,
    'pairs, two clusters': mean(answers.map(({ labels }, i) => errorOf(labels, pairs[i]))),
    'species left whole':
      singles && `${singles.filter(({ labels }) => new Set(labels).size === 1).length} of ${species.length}`,
    'all together': together && errorOf(together.labels, all),
  });
  const ours = (sets, options) => Promise.all(sets.map((images) => clusterImages(images, options)));
  const lines = [];
  for (const model of MODELS) {
    const [told, singles] = [await ours(pairs, { model, clusters: 2 }), await ours(species, { model })];
    lines.push(line(model, told, singles, await clusterImages(all, { model })));
  }
  for (const [name, peer] of Object.entries(PEERS)) {
    for (const standardise of [false, true]) {
      const run = (sets, clusters) =>
        peer(
          sets.map((images) => forPeer(images, standardise)),
          clusters,
        );
      const answers = run(pairs, 2);
      const chosen = answers && name === 'mclust' ? run([all, ...species], 'auto') : null;
      if (answers)
        lines.push(
          line(standardise ? `${name}, standardised` : name, answers, chosen?.slice(1), chosen?.[0]),
        );
    }
  }
  printTable('Mean cluster mismatch error', lines);
}

const tGrains = (scale) => ({
  classes: [
    {
      grains: ['triangle', 'rod'].map((primitive, i) => ({
        primitive,
        share: 0.5,
        size: { law: 'gamma', shape: [1.95, 1.97][i], scale: 1.75 * scale },
      })),
    },
  ],
});
const hexagons = (grainCount) => (scale) => ({
  grainCount,
  rotation: 180,
  classes: [
    {
      grains: [
        { primitive: 'hexagon', share: 1, size: { law: 'log-normal', median: 14 * scale, sigma: 0.3 } },
      ],
    },
  ],
});
const MATERIALS = {
  "the paper's T-grains, 1,000 an image": tGrains,
  'log-normal hexagons, 200 an image': hexagons(200),
  'log-normal hexagons, 100 an image': hexagons(100),
  'log-normal hexagons, 50 an image': hexagons(50),
};

async function renderLot(material, scale) {
  const recipe = generateSettingsSchema.parse({ sizes: [POOL], state: {}, ...MATERIALS[material](scale) });
  const images = [];
  for (let i = 0; i < POOL; i++) {
    const { picture } = renderEmulsion(recipe, 0, {}, randomStream(1, material, scale, i));
    images.push(await measure(micrographOf(picture, pipeline.read), scale));
  }
  return images;
}

async function scoreLots(fine, coarse, material, model, sets) {
  const random = randomStream(1, 'sets', material);
  const draw = (lot, count) => random.shuffle([...lot]).slice(0, count);
  let [whole, found, told] = [0, 0, 0];
  for (let set = 0; set < sets; set++) {
    const one = draw(set % 2 ? fine : coarse, 6 + random.integer(35));
    whole += (await clusterImages(one, { model })).sizes.length === 1;
    const two = [...draw(fine, 5), ...draw(coarse, 5)];
    found += errorOf((await clusterImages(two, { model })).labels, two) === 0;
    told += errorOf((await clusterImages(two, { model, clusters: 2 })).labels, two) === 0;
  }
  return {
    'one lot of 6 to 40 left whole': whole / sets,
    'two lots of 5 found with no error': found / sets,
    'the same with --clusters 2': told / sets,
  };
}

async function lots(sets = 100, models = MODELS) {
  const lines = [];
  for (const material of Object.keys(MATERIALS)) {
    const [fine, coarse] = [await renderLot(material, 1), await renderLot(material, 1.25)];
    for (const model of models)
      lines.push({ material, model, ...(await scoreLots(fine, coarse, material, model, sets)) });
  }
  printTable(`Share of ${sets} sets; the two lots' grain sizes differ by 25%`, lines);
}

const SHAPES = {
  Gaussian: (random) => [random.normal(), random.normal(), random.normal()],
  'correlated at 0.95': (random, common = random.normal()) =>
    [0, 1, 2].map(() => common + 0.23 * random.normal()),
  uniform: (random) => [random.uniform(), random.uniform(), random.uniform()],
  exponential: (random) => [random.gamma(1), random.gamma(1), random.normal()],
  'log-normal': (random) => [
    Math.exp(0.6 * random.normal()),
    Math.exp(0.6 * random.normal()),
    random.normal(),
  ],
  'Student, 5 degrees': (random) => [0, 1, 2].map(() => random.normal() / Math.sqrt(random.gamma(2.5) / 2.5)),
};

async function shapes(sets = 10) {
  const lines = [];
  for (const [shape, draw] of Object.entries(SHAPES)) {
    const line = { shape };
    for (const count of [10, 40, 200, 1000]) {
      let whole = 0;
      for (let set = 0; set < sets; set++) {
        const random = randomStream(1, shape, count, set);
        whole +=
          (await cluster(tableOf(Array.from({ length: count }, () => draw(random))))).sizes.length === 1;
      }
      line[`${count} rows`] = whole;
    }
    lines.push(line);
  }
  printTable(`Single populations in three columns left whole, of ${sets}`, lines);
}

const [study, argument, model] = process.argv.slice(2);
if (study === 'seeds' && argument) await seeds(argument);
else if (study === 'lots') await lots(argument && Number(argument), model && [model]);
else if (study === 'shapes') await shapes(argument && Number(argument));
else console.log('Usage: node bench/general.mjs seeds FOLDER | lots [SETS [MODEL]] | shapes [SETS]');
