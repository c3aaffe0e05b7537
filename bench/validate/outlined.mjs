/** Images that were neither trained nor calibrated on, against the outlines that people drew. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../dist/numeric/statistics.js';
import { pythonPeer, scratchFolder } from '../harness.mjs';
import { measureFile, percent, readMicrograph } from './open.mjs';
import { matchLabels, scoreLabels, summarise } from './score.mjs';
import { imagesOfPart, outlinedImage } from './split.mjs';

const TARGETS = {
  emps: { f1: 0.83, d50Error: 0.04 },
  particles: { f1: 0.89 },
  powder: { f1: 0.86, d50Error: 0.15 },
  'metal-powders': { f1: 0.88 },
  sand: { f1: 0.75 },
};
const [MOST_SILENT, MOST_FALSE_ALARMS] = [0.04, 0.2];
const CONFIDENCE_BINS = [0, 0.5, 0.7, 0.9, Infinity];

export function imagesOfSet(dataDir, set) {
  const folder = join(dataDir, set);
  return readdirSync(join(folder, 'images'))
    .sort()
    .map((file) => outlinedImage(set, folder, file));
}

export const readTruth = ({ truthPath }) => readMicrograph(truthPath, { infoBar: 0, annotations: false });

function heldOut(dataDir) {
  return [
    ...imagesOfSet(dataDir, 'particles'),
    ...imagesOfSet(dataDir, 'powder'),
    ...imagesOfPart(join(dataDir, 'outlined'), 'test'),
  ];
}

async function scoresOf(images, method) {
  const scores = [];
  for (const image of images) {
    const truth = await readTruth(image);
    const { values, segmentation } = await measureFile(image.path, {}, { method });
    const { data } = segmentation.labels();
    const matched = new Set(matchLabels(truth.grey, data).values());
    scores.push({
      ...image,
      ...scoreLabels(truth.grey, data),
      confidence: values.outlineConfidence,
      // A count of the grains says nothing of their outlines.
      isWarned:
        values.status !== 'ok' || segmentation.warnings.some((text) => !text.startsWith('Fewer than')),
      grains: Array.from(segmentation.learnt?.confidences ?? [], (confidence, i) => ({
        confidence,
        isRight: matched.has(i + 1),
      })),
    });
  }
  return scores;
}

function setFigures(scores, method, targets = {}) {
  return [...new Set(scores.map(({ set }) => set))].flatMap((set) => {
    const own = scores.filter((score) => score.set === set);
    const { f1, d50Error, d50Bias, overTenth } = summarise(own);
    const target = targets[set] ?? {};
    return [
      {
        figure: `${set} (${own.length} images), ${method}: mean F1`,
        value: f1.toFixed(3),
        ...(target.f1 && { target: `≥ ${target.f1}`, met: f1 >= target.f1 }),
      },
      {
        figure: '  median D50 error (signed); images over 10% out',
        value: `${percent(d50Error)} (${percent(d50Bias)}); ${percent(overTenth, 0)}`,
        ...(target.d50Error && {
          target: `≤ ${percent(target.d50Error, 0)}`,
          met: d50Error <= target.d50Error,
        }),
      },
    ];
  });
}

function warningFigures(scores, method, hasTargets) {
  const silent = mean(scores.map(({ d50Error, isWarned }) => Number(Math.abs(d50Error) > 0.15 && !isWarned)));
  const good = scores.filter(({ d50Error }) => Math.abs(d50Error) <= 0.1);
  const falseAlarms = mean(good.map(({ isWarned }) => Number(isWarned)));
  return [
    [`all ${scores.length}, ${method}: over 15% out with no warning`, silent, MOST_SILENT],
    [`  of the ${good.length} within 10%, warned of`, falseAlarms, MOST_FALSE_ALARMS],
  ].map(([figure, share, most]) => ({
    figure,
    value: percent(share),
    ...(hasTargets && { target: `≤ ${percent(most, 0)}`, met: share <= most }),
  }));
}

function reliabilityFigures(what, items) {
  return CONFIDENCE_BINS.slice(0, -1).flatMap((low, bin) => {
    const own = items.filter(
      ({ confidence }) => confidence !== null && confidence >= low && confidence < CONFIDENCE_BINS[bin + 1],
    );
    if (own.length === 0) return [];
    const [stated, observed] = [
      mean(own.map(({ confidence }) => confidence)),
      mean(own.map(({ isRight }) => Number(isRight))),
    ];
    return {
      figure: `${own.length} ${what} of confidence from ${low}: stated / observed`,
      value: `${stated.toFixed(2)} / ${observed.toFixed(2)}`,
    };
  });
}

export async function network(dataDir) {
  const scores = await scoresOf(heldOut(dataDir), 'auto');
  return [
    ...setFigures(scores, 'network', TARGETS),
    ...warningFigures(scores, 'network', true),
    ...reliabilityFigures(
      'images',
      scores.map((score) => ({ ...score, isRight: Math.abs(score.d50Error) <= 0.1 })),
    ),
    ...reliabilityFigures(
      'grains',
      scores.flatMap(({ grains }) => grains),
    ),
  ];
}

export async function threshold(dataDir) {
  const scores = await scoresOf(heldOut(dataDir), 'threshold');
  return [...setFigures(scores, 'threshold'), ...warningFigures(scores, 'threshold', false)];
}

export async function recipe(dataDir) {
  const folder = scratchFolder();
  const jobs = heldOut(dataDir).map((image, index) => ({ ...image, out: join(folder, String(index)) }));
  if (!pythonPeer('outlines.py', { modules: ['skimage'], packages: 'python3-skimage', input: jobs }))
    return [];
  const scores = [];
  for (const job of jobs) {
    const labels = new Uint16Array(Uint8Array.from(readFileSync(job.out)).buffer);
    scores.push({ ...job, ...scoreLabels((await readTruth(job)).grey, labels) });
  }
  return setFigures(scores, 'scikit-image');
}
