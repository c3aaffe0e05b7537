import { GranuloError } from '../errors.js';
import type { Labelling, Likelihood } from '../models/types.js';
import { logChoose, logGamma } from '../numeric/log-space.js';
import { sum } from '../numeric/statistics.js';

/**
 * Unknown sizes, less one each, are Dirichlet-multinomial with this parameter. 1 would make every split of
 * sizes equally likely, and so a lone outlier as likely a cluster as half the set; 2 leans gently to balance.
 */
const SIZE_CONCENTRATION = 2;

/** One group and two are equally likely beforehand; each further group is this much less likely. */
const COUNT_RATIO = 0.5;

/** What is known of the clusters before the features are seen. */
export interface Grouping {
  sizes?: readonly number[];
  clusters?: number | 'auto';
  maxClusters?: number;
}

/** P(Φ = φ). Its log is `byCount[clusters in use]` plus `bySize[size]` for each class. */
export interface LabelPrior {
  itemCount: number;
  /** Labels run from 0 to this, exclusive. */
  classCount: number;
  /** The size of each class, when known; labellings of those sizes are then equally likely. */
  sizes: readonly number[] | null;
  /** The numbers of non-empty classes allowed, in rising order. */
  counts: readonly number[];
  isAuto: boolean;
  byCount: Float64Array;
  bySize: Float64Array;
}

type Shape = Pick<Likelihood, 'itemCount' | 'classCount'>;

/** Known sizes outrank a number of clusters. Throws a GranuloError when either does not fit the items or model. */
export function labelPrior(shape: Shape, { sizes, clusters = 2, maxClusters = 20 }: Grouping): LabelPrior {
  const { itemCount } = shape;
  if (sizes) checkSizes(shape, sizes);
  const wanted = sizes?.length ?? clusters;
  if (wanted !== 'auto') checkCount(shape, wanted);
  const most = wanted === 'auto' ? Math.min(maxClusters, itemCount, shape.classCount ?? Infinity) : wanted;
  const counts = wanted === 'auto' ? Array.from({ length: most }, (_, index) => index + 1) : [wanted];
  const classCount = shape.classCount ?? most;
  const byCount = new Float64Array(classCount + 1).fill(-Infinity);
  for (const count of counts) {
    const logSplits = logChoose(itemCount + count * (SIZE_CONCENTRATION - 1) - 1, itemCount - count);
    // The chance that the items fall into all of so many groups, whose shares are uniform: small when few must.
    const logAllSeen = logChoose(itemCount - 1, count - 1) - logChoose(itemCount + count - 1, count - 1);
    byCount[count] =
      Math.max(0, count - 2) * Math.log(COUNT_RATIO) + logAllSeen - logChoose(classCount, count) - logSplits;
  }
  const bySize = Float64Array.from({ length: itemCount + 1 }, (_, size) =>
    size === 0 ? 0 : logGamma(size + 1) + logChoose(size + SIZE_CONCENTRATION - 2, size - 1),
  );
  return { itemCount, classCount, sizes: sizes ?? null, counts, isAuto: wanted === 'auto', byCount, bySize };
}

function checkSizes({ itemCount, classCount }: Shape, sizes: readonly number[]): void {
  if (sum(sizes) !== itemCount) {
    throw new GranuloError(
      `The sizes ${sizes.join(',')} add up to ${sum(sizes)}, but the number of usable images or rows is ` +
        `${itemCount}. Correct --sizes, or give --clusters ${sizes.length} to leave the sizes open.`,
    );
  }
  if (classCount !== null && sizes.length !== classCount) {
    throw new GranuloError(
      `The number of sizes is ${sizes.length}, but the number of classes in the model is ${classCount}. ` +
        'Give a size for each class, or choose another model.',
    );
  }
}

function checkCount({ itemCount, classCount }: Shape, count: number): void {
  if (count > itemCount) {
    throw new GranuloError(
      `${count} clusters need at least ${count} images or rows, but the number of usable ones is ${itemCount}. ` +
        'Ask for fewer, or give --clusters auto.',
    );
  }
  if (classCount !== null && count > classCount) {
    throw new GranuloError(
      `${count} clusters were asked for, but the number of classes in the model is ${classCount}. ` +
        'Ask for fewer, or choose another model, such as general.',
    );
  }
}

export function classSizes(labels: Labelling, classCount: number): number[] {
  const sizes = Array<number>(classCount).fill(0);
  for (let item = 0; item < labels.length; item++) sizes[labels[item]]++;
  return sizes;
}

/** The log prior of one labelling with these class sizes, up to a constant. */
export function logPriorOf(prior: LabelPrior, sizes: readonly number[]): number {
  if (prior.sizes) return prior.sizes.every((size, index) => size === sizes[index]) ? 0 : -Infinity;
  const count = sizes.filter((size) => size > 0).length;
  return sizes.reduce((total, size) => total + prior.bySize[size], prior.byCount[count]);
}

/** For two classes: the log prior of a labelling, by the number of items in class 1. */
export function twoClassLogPriors(prior: LabelPrior): number[] {
  return Array.from(prior.bySize, (_, size) => logPriorOf(prior, [prior.itemCount - size, size]));
}

/** log P(φ | S), up to a constant. */
export function logPosterior(likelihood: Likelihood, prior: LabelPrior, labels: Labelling): number {
  const logPrior = logPriorOf(prior, classSizes(labels, prior.classCount));
  return logPrior === -Infinity ? logPrior : logPrior + likelihood.logLikelihood(labels);
}
