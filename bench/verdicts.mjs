/**
 * From pixels to verdict: how often a lot outside its limit passes, and how often one well inside does.
 * Usage: node bench/verdicts.mjs [images of each kind; 80 by default] [segment.method; auto by default]
 *
 * Each kind of specimen is rendered and measured once, as a pool of images. Lots are drawn from the pool with
 * replacement, so the true figure of every lot is that of all the grains drawn in the pool, whatever was measured.
 * Exits with 1 when a target is missed.
 */
import { renderEmulsion } from '../dist/emulsion/render.js';
import { imageSampleOf } from '../dist/grains/image-sample.js';
import { micrographOf } from '../dist/imaging/micrograph.js';
import { quantile } from '../dist/numeric/quantiles.js';
import { randomStream } from '../dist/numeric/random.js';
import { mean } from '../dist/numeric/statistics.js';
import { measureImage } from '../dist/pipeline/measure/image.js';
import { loadPipeline } from '../dist/pipeline/settings/load.js';
import { assessLot } from '../dist/qc/lot.js';
import { groupIntoLots } from '../dist/qc/members.js';
import { withRepeats } from '../dist/qc/repeats/find.js';
import { applySpecification } from '../dist/qc/verdict/specification.js';
import { displayFor } from '../dist/qc/verdict/wording.js';
import { printTable } from './harness.mjs';

const POOL = Number(process.argv[2] ?? 80);
const METHOD = process.argv[3] ?? 'auto';
const LOTS = 5 * POOL;
const IMAGES_A_LOT = 6;
const SEED = 1;
const FIELD = { width: 320, height: 320 };
/** The generator keeps grains clear of its frame, so the field is cut from a larger picture, as from a specimen. */
const MARGIN = 40;
const PERCENTILES = { d10: 0.1, d50: 0.5, d90: 0.9 };
const OUTSIDE = { by: 0.03, mostPassing: 0.025 };
const INSIDE = { by: 0.15, leastPassing: 0.9 };

/** Grains of a median area-equivalent diameter, in pixels. */
const kind = (primitive, share, diameter, sigma = 0.2) => ({
  primitive,
  share,
  size: { law: 'log-normal', median: (diameter * Math.sqrt(Math.PI)) / 2, sigma },
});
const COARSE = (share) => [kind('disc', share / 2, 20), kind('hexagon', share / 2, 20)];
const SPECIMENS = {
  clean: { count: 80, touching: 0, grains: COARSE(1) },
  crowded: { count: 160, touching: 0.6, grains: COARSE(1) },
  fines: { count: 130, touching: 0.1, grains: [...COARSE(0.75), kind('disc', 0.25, 7, 0.1)] },
};

function pipelineOf({ count, touching, grains }) {
  return loadPipeline(undefined, {
    segment: { method: METHOD },
    generate: {
      width: FIELD.width + 2 * MARGIN,
      height: FIELD.height + 2 * MARGIN,
      perImage: { count: { from: 0.85 * count, to: 1.15 * count } },
      grainCount: 'count',
      classes: [{ grains }],
      touching,
      rotation: 180,
      grey: { blur: 0.8, noise: 6, unevenLight: 0.2 },
    },
  });
}

function fieldOf({ width, grey }) {
  const pixels = new Uint8Array(FIELD.width * FIELD.height);
  for (let y = 0; y < FIELD.height; y++) {
    const start = (y + MARGIN) * width + MARGIN;
    pixels.set(grey.subarray(start, start + FIELD.width), y * FIELD.width);
  }
  return { ...FIELD, grey: pixels, colour: null };
}

const isInField = ({ centroidX, centroidY }) =>
  Math.min(centroidX, centroidY) >= MARGIN &&
  centroidX < MARGIN + FIELD.width &&
  centroidY < MARGIN + FIELD.height;

async function poolOf(name, pipeline) {
  const pool = [];
  for (let i = 0; i < POOL; i++) {
    const { picture, truth } = renderEmulsion(pipeline.generate, 0, {}, randomStream(SEED, name, i));
    const { values, grains, segmentation } = await measureImage(
      micrographOf(fieldOf(picture), pipeline.read),
      pipeline,
    );
    pool.push({
      row: { ...values, name: `${i}`, lot: name, sha256: null, page: null },
      sample: imageSampleOf(grains, segmentation.dropped),
      drawn: truth()
        .grains.filter(isInField)
        .map(({ r }) => (2 * r) / Math.sqrt(Math.PI)),
    });
  }
  return pool;
}

const rowsAndSamples = (images) => [images.map(({ row }) => row), images.map(({ sample }) => sample)];
const assess = (images, { qc }) => assessLot(groupIntoLots(...rowsAndSamples(images))[0], qc, SEED);

/** The share of the lots that pass when this is their only limit. */
function passRate(lots, { qc }, quantity, side, limit) {
  const settings = { ...qc, specification: { [quantity]: { [side]: `${limit}px` } } };
  return mean(
    lots.map((one) => Number(applySpecification(one, settings, displayFor([one.lot])).verdict === 'pass')),
  );
}

const percent = (share) => (100 * share).toFixed(1);
const [rows, pools] = [[], []];
for (const [name, specimen] of Object.entries(SPECIMENS)) {
  const pipeline = await pipelineOf(specimen);
  const pool = await poolOf(name, pipeline);
  const random = randomStream(SEED, name, 'lots');
  const drawLot = () => Array.from({ length: IMAGES_A_LOT }, () => pool[random.integer(POOL)]);
  const lots = Array.from({ length: LOTS }, () => assess(drawLot(), pipeline));
  const drawn = pool.flatMap((image) => image.drawn);
  const whole = assess(pool, pipeline).lot;
  for (const [quantity, share] of Object.entries(PERCENTILES)) {
    const truth = quantile(drawn, share);
    const rate = (side, factor) => passRate(lots, pipeline, quantity, side, truth / factor);
    const outside = [rate('max', 1 + OUTSIDE.by), rate('min', 1 - OUTSIDE.by)];
    const inside = [rate('max', 1 - INSIDE.by), rate('min', 1 + INSIDE.by)];
    const met = Math.max(...outside) <= OUTSIDE.mostPassing && Math.min(...inside) >= INSIDE.leastPassing;
    if (!met) process.exitCode = 1;
    rows.push({
      specimen: name,
      figure: quantity,
      bias: percent(whole.quantities[quantity].value / truth - 1),
      '3% over max': percent(outside[0]),
      '3% under min': percent(outside[1]),
      '15% under max': percent(inside[0]),
      '15% over min': percent(inside[1]),
      targets: met ? 'met' : 'MISSED',
    });
  }
  pools.push({
    specimen: name,
    'grains an image': Math.round(drawn.length / POOL),
    'covered (%)': percent(whole.quantities.coverage.value),
    'dropped an image': mean(pool.map(({ row }) => Object.values(row.dropped).reduce((a, b) => a + b))),
    'doubtful images': pool.filter(({ row }) => row.warnings.length > 0).length,
    'taken for repeats': withRepeats(...rowsAndSamples(pool)).filter((row) => row.sameFieldAs).length,
    'lots with an odd image (%)': percent(mean(lots.map(({ oddImages }) => Number(oddImages.length > 0)))),
  });
}
printTable(`Pools of ${POOL} images, segment.method ${METHOD}`, pools);
printTable(
  `Lots of ${IMAGES_A_LOT} images that pass (%), of ${LOTS} a row, by where their true figure lies`,
  rows,
);
