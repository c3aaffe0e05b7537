/** The task of the Gaussian study. */
import { mismatchError } from '../../clustering/cost.js';
import { labelPrior } from '../../clustering/label-prior.js';
import { spanCoordinates } from '../../clustering/rivals/points.js';
import { pseedFast } from '../../clustering/rivals/pseed.js';
import { bayesPartition } from '../../clustering/solve.js';
import { gaussianLikelihood, gaussianModel } from '../../models/conjugate/gaussian.js';
import { type Random, randomStream } from '../../numeric/random.js';
import { type LabelledSet, scoreRival, type StudyRival } from '../rival-scores.js';
import type { Score, SetScores } from '../scores.js';
import { drawGaussianSet, studyPrior } from './points.js';

export type GaussianMethod = 'ibr' | 'pseed' | StudyRival;

export interface GaussianJob {
  seed: number;
  items: number;
  dimension: number;
  sets: { set: number; methods: readonly GaussianMethod[] }[];
}

/** These see only distances, so they can share one reduction of the points to n coordinates. */
const BY_DISTANCE: readonly GaussianMethod[] = ['kmeans', 'fcm', 'single', 'average', 'complete'];
const SEED_RANGE = 2 ** 31;
/** A study averages over many sets, so each gets a tenth of the sampler's usual run. */
const EFFORT = 0.1;

function pseedLabels({ rows }: LabelledSet, sizes: number[], random: Random): number[] {
  const table = {
    items: rows.map((_, item) => String(item)),
    columns: rows[0].map((_, column) => String(column)),
    rows: rows.map((row) => [...row]),
    lengthUnit: null,
    grainCounts: null,
  };
  const model = gaussianModel('gaussian-paper', [{}]);
  const likelihood = model.likelihood(table);
  return pseedFast(table, model, likelihood, labelPrior(likelihood, { sizes }), random);
}

async function score(method: GaussianMethod, set: LabelledSet, random: Random): Promise<Score> {
  const { rows, truth } = set;
  const sizes = [rows.length / 2, rows.length / 2];
  if (method === 'pseed')
    return { error: mismatchError(pseedLabels(set, sizes, random), truth), predictedError: null };
  if (method !== 'ibr')
    return scoreRival(method, set, { random, priors: sizes.map(() => studyPrior(rows[0].length)) });
  const { labels, expectedError } = bayesPartition(gaussianLikelihood(rows), {
    sizes,
    effort: EFFORT,
    seed: random.integer(SEED_RANGE),
  });
  return { error: mismatchError(labels, truth), predictedError: expectedError };
}

/** Draws each set, with its own means and covariances, and clusters it by its methods. */
export async function scoreGaussianSets({ seed, items, dimension, sets }: GaussianJob): Promise<SetScores[]> {
  const outcomes: SetScores[] = [];
  for (const { set, methods } of sets) {
    const streamFor = (use: string): Random => randomStream(seed, 'gaussian', items, dimension, set, use);
    const { rows, truth } = drawGaussianSet(items, dimension, streamFor('points'));
    let reduced: LabelledSet['rows'] | undefined;
    const scores: SetScores = {};
    for (const method of methods) {
      const seen = BY_DISTANCE.includes(method) ? (reduced ??= spanCoordinates(rows)) : rows;
      scores[method] = await score(method, { rows: seen, truth }, streamFor(method));
    }
    outcomes.push(scores);
  }
  return outcomes;
}
