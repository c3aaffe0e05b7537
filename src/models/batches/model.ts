/** The default model for images: lots of differing scatter, seen at mixed magnifications, with some images ruined. */
import { CORE_FEATURES } from '../../features/core.js';
import { requireColumns } from '../columns.js';
import type { Labelling, Likelihood, Model, Rows } from '../types.js';
import { Batch } from './batch.js';
import { batchFit } from './check.js';
import { jointLogLikelihood, likeliestConditions, placeStrays, summedSubsets } from './conditions.js';
import { batchImages, TRAITS } from './images.js';
import { joinerOf, LEAST_APART } from './join.js';
import { type BatchPrior, DEFAULT_PRIOR } from './prior.js';

export const BATCH_COLUMNS = CORE_FEATURES.features.map(({ name }) => name);
/** Summing over the conditions of more images would take over a minute. */
export const MOST_EXACT = 15;
/** Rough multiply-adds for an image's density in a lot, for adding it to one, and for renewing the lot's laws. */
const WORK = { move: 1500, add: 200, renew: 2000 };

export function batchesModel(name = 'batches', prior = DEFAULT_PRIOR): Model {
  return {
    name,
    defaultClusters: 'auto',
    traitCount: TRAITS,
    poolsRepeats: true,
    selectColumns: (available) => requireColumns(name, BATCH_COLUMNS, available),
    likelihood: ({ rows }) => batchLikelihood(rows, prior),
  };
}

export function batchLikelihood(rows: Rows, prior: BatchPrior): Likelihood {
  const images = batchImages(rows, prior);
  const itemCount = images.count;
  const shared = {
    itemCount,
    classCount: null,
    work: { labelling: WORK.add * itemCount + WORK.renew, move: WORK.move },
    joinClasses: joinerOf(images),
    joinRules: LEAST_APART.length,
    fit: (labels: Labelling) => batchFit(images, labels),
  };
  const sampled = (start: Labelling | null): Likelihood => {
    const conditions = start ? likeliestConditions(images, start) : new Uint8Array(itemCount);
    return {
      ...shared,
      logLikelihood: (labels) => jointLogLikelihood(images, conditions, labels),
      conditional: () => () => new Batch(images, conditions),
    };
  };
  const conditional: Likelihood['conditional'] = (labels, random) =>
    sampled(labels).conditional(labels, random);
  const summed = (): Likelihood => {
    const subsets = summedSubsets(images);
    const logLikelihood = (labels: Labelling): number => {
      const masks: number[] = [];
      for (let item = 0; item < itemCount; item++) masks[labels[item]] |= 1 << item;
      return masks.reduce((total, mask) => total + subsets[mask], 0);
    };
    return { ...shared, conditional, logLikelihood };
  };
  return {
    ...shared,
    conditional,
    logLikelihood: (labels) => sampled(labels).logLikelihood(labels),
    hidden: {
      sampled,
      summed,
      placeOutliers: (labels) => placeStrays(images, labels),
      summingWork: (count) => (count > MOST_EXACT ? Infinity : 3 ** count * WORK.renew),
    },
  };
}
