/** Suboptimal Pseed Fast, the paper's stand-in for the IBR clusterer on large sets: a search for the MAP partition. */
import { GranuloError } from '../../errors.js';
import type { FeatureTable } from '../../features/types.js';
import { LIMITS } from '../../limits.js';
import type { Likelihood, Model } from '../../models/types.js';
import type { Random } from '../../numeric/random.js';
import { indexOfLargest } from '../../numeric/statistics.js';
import { classSizes, labelPrior, type LabelPrior } from '../label-prior.js';
import { posteriorOf } from '../solve.js';
import { climb } from './pseed-climb.js';
import { fillQuotas } from './quotas.js';

/** Both as in the paper. */
const SEED_ITEMS = 10;
const REPETITIONS = 10;
/** Multiply-adds for one look at every swap. Some tens of looks are needed, so this is a few minutes in all. */
const MOST_PASS_WORK = 2e9;

function subTable(table: FeatureTable, rows: readonly number[]): FeatureTable {
  const pick = <T>(values: readonly T[]): T[] => rows.map((row) => values[row]);
  return {
    ...table,
    items: pick(table.items),
    rows: pick(table.rows),
    grainCounts: table.grainCounts && pick(table.grainCounts),
  };
}

/** Interchangeable classes take the stated sizes in order of their own: the class for each stated size. */
function matchSizes(own: readonly number[], stated: readonly number[]): number[] {
  const rising = (sizes: readonly number[]): number[] =>
    [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b]);
  return stated.map((_, k) => rising(own)[rising(stated).indexOf(k)]);
}

/**
 * Extends a labelling of a few seed items to all. The paper's quadratic discriminant is the model's predictive
 * density here, which exists even when a class has fewer seeds than dimensions.
 */
function generalise(
  likelihood: Likelihood,
  prior: LabelPrior,
  seeds: Map<number, number>,
  random: Random,
): number[] {
  const newClass = likelihood.conditional(null, random);
  const items = [...Array(prior.itemCount).keys()];
  const scores = Array.from({ length: prior.classCount }, (_, k) => {
    const state = newClass(k);
    for (const [item, label] of seeds) if (label === k) state.add(item);
    return items.map((item) => {
      if (seeds.get(item) !== k) return state.logPredictive(item);
      state.remove(item);
      const score = state.logPredictive(item);
      state.add(item);
      return score;
    });
  });
  const inUse = [...new Set(seeds.values())];
  const labels = items.map(
    (item) => seeds.get(item) ?? inUse[indexOfLargest(inUse.map((k) => scores[k][item]))],
  );
  if (!prior.sizes) return labels;
  if (likelihood.classCount !== null) return fillQuotas(scores, prior.sizes);
  const matched = matchSizes(classSizes(labels, prior.classCount), prior.sizes).map((k) => scores[k]);
  return fillQuotas(matched, prior.sizes);
}

/**
 * Finds the most probable partition of a random subset of the items, extends it to them all, and climbs from there;
 * returns the best of several repetitions, as labels from 0. `prior` must allow just one number of clusters.
 */
export function pseedFast(
  table: FeatureTable,
  model: Model,
  likelihood: Likelihood,
  prior: LabelPrior,
  random: Random,
): number[] {
  const { itemCount, counts } = prior;
  const seedCount = Math.max(SEED_ITEMS, counts[0]);
  if (itemCount <= seedCount || counts[0] === 1)
    return [...posteriorOf(likelihood, prior, {}).likeliestLabelling()];
  if (itemCount > LIMITS.pairwiseMethodRows || itemCount ** 2 * likelihood.work.move > MOST_PASS_WORK) {
    throw new GranuloError(
      `The pseed method tries every swap of two rows, which would take too long for ${itemCount} rows of ${table.columns.length} columns. Use ibr or map.`,
    );
  }
  const known = new Set<string>();
  const peaks = Array.from({ length: REPETITIONS }, () => {
    const chosen = random.shuffle([...Array(itemCount).keys()]).slice(0, seedCount);
    const subset = model.likelihood(subTable(table, chosen));
    // A random subset need not keep the whole set's proportions, so its sizes are left open.
    const labels = posteriorOf(subset, labelPrior(subset, { clusters: counts[0] }), {}).likeliestLabelling();
    const seeds = new Map(chosen.map((item, i) => [item, labels[i]]));
    return climb({ likelihood, prior, random, known }, generalise(likelihood, prior, seeds, random));
  });
  return peaks[indexOfLargest(peaks.map((peak) => peak.logPosterior))].labels;
}
