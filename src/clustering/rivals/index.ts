/** The classical clusterers behind one call. Each loads when it is first asked for. */
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { WishartPrior } from '../../models/types.js';
import type { Random } from '../../numeric/random.js';
import { sum } from '../../numeric/statistics.js';
import { canonicalLabels } from '../cost.js';
import type { RivalMethod } from '../methods.js';
import { independentLabels, shuffledLabels } from './chance.js';
import { hasDistinct, type Points, spanCoordinates, standardised } from './points.js';

export { isRivalMethod, RIVAL_METHODS, type RivalMethod } from '../methods.js';

export interface RivalOptions {
  clusters: number;
  random: Random;
  /** Only `random` honours known sizes; without them it labels each row independently. */
  sizes?: readonly number[];
  /** A prior for each cluster, which the informed methods need. */
  priors?: readonly WishartPrior[];
  /** The length of the Gibbs sampler's run. */
  sweeps?: number;
}

/** The methods whose time or memory grows with the square of the rows, or faster. */
const PAIRWISE_METHODS: readonly RivalMethod[] = ['single', 'average', 'complete', 'gibbs', 'gibbs-informed'];
/** Squares of values outside this range, and of their reciprocals, overflow. */
const MAGNITUDE_RANGE = [1e-140, 1e140];

function checkTable(method: RivalMethod, rows: Points, clusters: number): void {
  if (PAIRWISE_METHODS.includes(method) && rows.length > LIMITS.pairwiseMethodRows) {
    throw new GranuloError(
      `The ${method} method takes at most ${LIMITS.pairwiseMethodRows} rows, and the table has ${rows.length}. Use ibr, kmeans, fcm or em.`,
    );
  }
  if (rows.length * rows[0].length > LIMITS.classicalMethodCells) {
    throw new GranuloError(
      `The ${method} method takes at most ${LIMITS.classicalMethodCells} cells, and the table has ${rows.length * rows[0].length}. Choose fewer columns.`,
    );
  }
  if (!hasDistinct(rows, clusters)) {
    throw new GranuloError(
      `Fewer than ${clusters} of the rows differ, so ${method} cannot form ${clusters} clusters. Ask for fewer clusters, or choose other columns.`,
    );
  }
  const [least, most] = MAGNITUDE_RANGE;
  for (let j = 0; j < rows[0].length; j++) {
    const largest = rows.reduce((value, row) => Math.max(value, Math.abs(row[j])), 0);
    if (largest === 0 || (largest >= least && largest <= most)) continue;
    throw new GranuloError(
      `Feature ${j + 1} has values near ${largest}, beyond what ${method} can square. Rescale it.`,
    );
  }
}

function priorsFor(method: RivalMethod, { priors, clusters }: RivalOptions): readonly WishartPrior[] {
  if (priors?.length === clusters) return priors;
  throw new GranuloError(
    `The ${method} method needs a normal-inverse-Wishart prior for each cluster. Use it with a model that has one, such as gaussian-paper.`,
  );
}

async function partition(
  method: Exclude<RivalMethod, 'random'>,
  rows: Points,
  options: RivalOptions,
): Promise<number[]> {
  const { clusters, random } = options;
  const geometry = (): Points => spanCoordinates(standardised(rows, 'table'));
  // A mixture degenerates when its clusters shrink to points, and k-means is its limit there.
  const kMeans = async (): Promise<number[]> =>
    (await import('./kmeans.js')).kMeans(geometry(), clusters, random);
  switch (method) {
    case 'kmeans':
      return kMeans();
    case 'fcm':
      return (await import('./fuzzy.js')).fuzzyCMeans(geometry(), clusters, random);
    case 'single':
    case 'average':
    case 'complete':
      return (await import('./linkage.js')).linkage(geometry(), clusters, method);
    case 'em':
      return (await import('./em/cluster.js')).expectationMaximisation(rows, clusters, random) ?? kMeans();
    case 'em-informed':
      return (
        (await import('./em/informed.js')).informedEm(rows, priorsFor(method, options), random) ?? kMeans()
      );
    case 'gibbs':
      return (await import('./gibbs.js')).defaultGibbs(rows, clusters, random, options.sweeps);
    case 'gibbs-informed':
      return (await import('./gibbs.js')).informedGibbs(
        rows,
        priorsFor(method, options),
        random,
        options.sweeps,
      );
  }
}

/**
 * Partitions the rows into at most `clusters` groups, numbered from 1 by first appearance. Distances are Euclidean
 * on the columns as given, as in the paper.
 */
export async function runRival(method: RivalMethod, rows: Points, options: RivalOptions): Promise<number[]> {
  const { clusters, sizes, random } = options;
  if (rows.length < clusters) {
    throw new GranuloError(`${rows.length} rows cannot form ${clusters} clusters. Ask for fewer clusters.`);
  }
  if (sizes && sum(sizes) !== rows.length) {
    throw new GranuloError(
      `The sizes add up to ${sum(sizes)}, but there are ${rows.length} rows. Correct the sizes.`,
    );
  }
  if (method === 'random') {
    return canonicalLabels(
      sizes ? shuffledLabels(sizes, random) : independentLabels(rows.length, clusters, random),
    );
  }
  if (clusters === 1) return rows.map(() => 1);
  checkTable(method, rows, clusters);
  return canonicalLabels(await partition(method, rows, options));
}
