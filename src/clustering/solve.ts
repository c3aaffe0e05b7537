/** Chooses between the exact methods and sampling. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Likelihood } from '../models/types.js';
import { logGamma } from '../numeric/log-space.js';
import { sum } from '../numeric/statistics.js';
import { type Partition, partitionOf } from './cost.js';
import { exactManyClusters } from './exact/many-clusters.js';
import { exactTwoClusters } from './exact/two-clusters.js';
import { type Grouping, labelPrior, type LabelPrior } from './label-prior.js';
import { samplePosterior } from './mcmc/sample.js';
import type { Posterior } from './posterior.js';

/** `exact: auto` enumerates while that takes about this many multiply-adds, a second or so. */
const QUICK_WORK = 1e9;
/** `exact: true` is refused past this, about a minute. */
const MOST_WORK = 6e10;
/** Labellings are held in memory. */
const MOST_LABELLINGS = 1e6;
/** One cost between small partitions, allowing for the many that a bound makes needless. */
const COST_WORK = 30;

/** Sampling takes some 400 sweeps at least, so this much for each is about a quarter of an hour. */
const MOST_SWEEP_WORK = 2e9;

export interface SolveOptions extends Grouping {
  exact?: boolean | 'auto';
  seed?: number;
  /** Scales the sampler's run. A study of many sets can give each less than 1. */
  effort?: number;
}

/**
 * The IBR partition and its expected error, and nothing else: for studies that cluster many sets.
 * Labels are numbered from 1 by first appearance.
 */
export function bayesPartition(
  likelihood: Likelihood,
  options: SolveOptions,
): { labels: number[]; expectedError: number; exact: boolean } {
  const prior = labelPrior(likelihood, options);
  const posterior = posteriorOf(likelihood, prior, options);
  const partition = withOutliersPlaced(posterior.bayes(), likelihood, prior);
  const labels = Array.from(partition.labels, (label) => label + 1);
  return { labels, expectedError: posterior.errorOf(partition).expectedError, exact: posterior.exact };
}

/**
 * The least expected error would put every outlier in the largest cluster, however unlike it. The nearest costs a
 * little more under the model, and makes sense to a reader. Known sizes leave no such choice.
 */
export function withOutliersPlaced(
  partition: Partition,
  { hidden }: Likelihood,
  { sizes }: LabelPrior,
): Partition {
  return hidden && !sizes ? partitionOf(hidden.placeOutliers(partition.labels)) : partition;
}

/** Whether the posterior can be had at all, by sampling if need be. */
export function isTractable({ work }: Likelihood, { itemCount, isAuto, classCount }: LabelPrior): boolean {
  return 2 * work.labelling + itemCount * work.move * (3 + (isAuto ? 2 : classCount)) <= MOST_SWEEP_WORK;
}

export function posteriorOf(
  likelihood: Likelihood,
  prior: LabelPrior,
  { exact = 'auto', seed = 1, effort = 1 }: SolveOptions,
): Posterior {
  const { itemCount, classCount } = prior;
  if (classCount === 1) return exactManyClusters(likelihood, prior);
  if (!isTractable(likelihood, prior)) {
    throw new GranuloError(
      `${itemCount} rows with so many columns would take too long under this model. Choose fewer columns, or use ` +
        'the general model, which reduces them.',
    );
  }
  if (exact === false) return samplePosterior(likelihood, prior, seed, effort);
  const budget = exact === true ? MOST_WORK : QUICK_WORK;
  const isTwoWay = classCount === 2 && prior.counts.includes(2) && !(prior.isAuto && likelihood.joinClasses);
  const isFeasible = (count: number): boolean =>
    (likelihood.hidden?.summingWork(count) ?? 0) <= budget && isEnumerable(count);
  const isEnumerable = (count: number): boolean =>
    isTwoWay
      ? count <= LIMITS.exactItems &&
        (exact === true ||
          !!likelihood.twoClassPosterior ||
          2 ** (count - 1) * likelihood.work.labelling <= budget)
      : enumerationWork(likelihood, prior, count) <= budget;
  if (isFeasible(itemCount))
    return (isTwoWay ? exactTwoClusters : exactManyClusters)(
      likelihood.hidden?.summed() ?? likelihood,
      prior,
    );
  if (exact === 'auto') return samplePosterior(likelihood, prior, seed, effort);
  let most = 1;
  while (most + 1 < itemCount && isFeasible(most + 1)) most++;
  throw new GranuloError(
    `An exact answer for ${prior.isAuto ? 'an unknown number of' : Math.max(...prior.counts)} clusters is limited ` +
      `to ${most} items, and there are ${itemCount}. Leave out --exact (or set cluster.exact to auto) for a ` +
      'sampled answer, which states its own standard error.',
  );
}

/** How many partitions of `itemCount` items have up to `most` clusters: a sum of Stirling numbers. */
function partitionCount(itemCount: number, most: number): number {
  const counts = Array.from({ length: most + 1 }, (_, clusters) => Number(clusters === 0));
  for (let item = 0; item < itemCount; item++) {
    for (let clusters = most; clusters >= 0; clusters--) {
      counts[clusters] = clusters * counts[clusters] + (counts[clusters - 1] ?? 0);
    }
  }
  return sum(counts);
}

function enumerationWork(likelihood: Likelihood, prior: LabelPrior, itemCount: number): number {
  if (itemCount > LIMITS.exactItems) return Infinity;
  const candidates = partitionCount(itemCount, Math.max(...prior.counts));
  const visited = likelihood.classCount === null ? candidates : prior.classCount ** itemCount;
  if (visited > MOST_LABELLINGS) return Infinity;
  const allowed = prior.sizes ? Math.min(visited, arrangementCount(prior.sizes, likelihood)) : visited;
  return allowed * likelihood.work.labelling + Math.min(allowed, candidates) * candidates * COST_WORK;
}

function arrangementCount(sizes: readonly number[], { classCount }: Likelihood): number {
  const labellings = Math.exp(
    sizes.reduce((total, size) => total - logGamma(size + 1), logGamma(sum(sizes) + 1)),
  );
  if (classCount !== null) return labellings;
  return sizes.reduce(
    (count, size, i) => count / sizes.slice(0, i + 1).filter((own) => own === size).length,
    labellings,
  );
}
