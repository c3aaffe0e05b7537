/** Electron micrographs of particles and of powder, against the outlines that people drew. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../dist/numeric/quantiles.js';
import { mean } from '../../dist/numeric/statistics.js';
import { measureFile, percent, readMicrograph } from './open.mjs';
import { scoreLabels } from './score.mjs';

/** The paths of a set's images, each with its true labels. */
export async function* outlinedImages(folder) {
  for (const name of readdirSync(join(folder, 'images')).sort()) {
    const truth = await readMicrograph(join(folder, 'truth', name), { infoBar: 0, annotations: false });
    yield { path: join(folder, 'images', name), truth };
  }
}

export function summarise(scores) {
  return {
    f1: mean(scores.map(({ f1 }) => f1)),
    d50Error: median(scores.map(({ d50Error }) => Math.abs(d50Error))),
    d50Bias: median(scores.map(({ d50Error }) => d50Error)),
  };
}

async function figuresOf(dataDir, set, { leastF1, mostD50Error }) {
  const scores = [];
  for await (const { path, truth } of outlinedImages(join(dataDir, set))) {
    scores.push(scoreLabels(truth.grey, (await measureFile(path)).segmentation.labels().data));
  }
  const { f1, d50Error, d50Bias } = summarise(scores);
  return [
    {
      figure: `${set}: mean F1 (${scores.length} images)`,
      value: f1.toFixed(3),
      target: `≥ ${leastF1}`,
      met: f1 >= leastF1,
    },
    {
      figure: `${set}: median D50 error (signed)`,
      value: `${percent(d50Error)} (${percent(d50Bias)})`,
      ...(mostD50Error && { target: `≤ ${percent(mostD50Error, 0)}`, met: d50Error <= mostD50Error }),
    },
  ];
}

export const particles = (dataDir) => figuresOf(dataDir, 'particles', { leastF1: 0.78, mostD50Error: 0.07 });
export const powder = (dataDir) => figuresOf(dataDir, 'powder', { leastF1: 0.75 });
