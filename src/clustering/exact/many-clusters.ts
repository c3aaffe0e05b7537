/** The exact Bayes partition into any number of clusters, by enumeration. */
import type { Likelihood } from '../../models/types.js';
import { logGamma, normaliseLogs } from '../../numeric/log-space.js';
import { mismatchCount, partitionOf, type Partition } from '../cost.js';
import { classSizes, logPriorOf, type LabelPrior } from '../label-prior.js';
import { TIE, type Posterior } from '../posterior.js';
import * as weighted from '../weighted-partitions.js';

/** A million labellings this improbable add up to under 1e-9. */
const NEGLIGIBLE = 1e-15;

export function exactManyClusters(likelihood: Likelihood, prior: LabelPrior): Posterior {
  const labellings = weighLabellings(likelihood, prior);
  const join = prior.isAuto ? likelihood.joinClasses : undefined;
  const rules = [...Array((join && likelihood.joinRules) ?? 1).keys()];
  const references = weighted.tally(
    labellings.flatMap(({ labels, weight }) =>
      rules.map((rule) => ({ ...partitionOf(join?.(labels, rule) ?? labels), weight })),
    ),
  );
  return {
    exact: true,
    warnings: [],
    bayes: () => leastError(references, prior),
    map: () => ({ partition: references[0], probability: references[0].weight }),
    likeliestLabelling: () => labellings.reduce((a, b) => (b.weight > a.weight ? b : a)).labels,
    errorOf: (partition) => ({ expectedError: weighted.expectedError(references, partition) }),
    misplaced: (partition) => weighted.misplacedProbabilities(references, partition),
    coClustering: (items) => weighted.coClustering(references, items),
    countProbabilities: () => weighted.countProbabilities(references),
    bestOfCount: (count) => weighted.bestOfCount(references, count),
    stateProbabilities: () => weighted.meanStateProbabilities(likelihood.stateProbabilities, labellings),
  };
}

/**
 * Visits every labelling with up to `classCount` classes; or, for interchangeable classes, the one labelling
 * of each partition that numbers them by first appearance. The array is reused.
 */
function forEachLabelling(
  itemCount: number,
  classCount: number,
  interchangeable: boolean,
  visit: (labelling: Partition) => void,
): void {
  const labels = new Uint8Array(itemCount);
  if (classCount === 1) {
    visit({ labels, clusterCount: 1 });
    return;
  }
  const extend = (item: number, clusterCount: number): void => {
    if (item === itemCount) {
      visit({ labels, clusterCount });
      return;
    }
    const choices = interchangeable ? Math.min(classCount, clusterCount + 1) : classCount;
    for (let label = 0; label < choices; label++) {
      labels[item] = label;
      extend(item + 1, Math.max(clusterCount, label + 1));
    }
  };
  extend(0, 0);
}

function weighLabellings(
  likelihood: Likelihood,
  prior: LabelPrior,
): { labels: Uint8Array; weight: number }[] {
  const { itemCount, classCount } = prior;
  const interchangeable = likelihood.classCount === null;
  const stated = prior.sizes?.toSorted((a, b) => a - b).join();
  const logPartitionPrior = (sizes: number[], clusterCount: number): number => {
    if (stated) return sizes.sort((a, b) => a - b).join() === stated ? 0 : -Infinity;
    // A partition is induced by classCount! / (classCount − clusterCount)! labellings.
    return logPriorOf(prior, sizes) - logGamma(classCount - clusterCount + 1);
  };
  const [allowed, logWeights]: [Uint8Array[], number[]] = [[], []];
  forEachLabelling(itemCount, classCount, interchangeable, ({ labels, clusterCount }) => {
    const sizes = classSizes(labels, classCount);
    const logPrior = interchangeable ? logPartitionPrior(sizes, clusterCount) : logPriorOf(prior, sizes);
    if (logPrior === -Infinity) return;
    allowed.push(labels.slice());
    logWeights.push(logPrior + likelihood.logLikelihood(labels));
  });
  const weights = normaliseLogs(Float64Array.from(logWeights));
  return allowed
    .map((labels, i) => ({ labels, weight: weights[i] }))
    .filter(({ weight }) => !(weight < NEGLIGIBLE));
}

/**
 * Tries every candidate. The cost is a metric, so a candidate at distance D from the mode is at least |D − d|
 * from a reference at distance d. It starts from that bound, and is dropped once it passes the best so far.
 */
function leastError(references: readonly weighted.WeightedPartition[], prior: LabelPrior): Partition {
  const [mode] = references;
  if (mode.weight >= 0.5) return mode;
  const fromMode = references.map((reference) => mismatchCount(reference, mode));
  const bounds = Array.from({ length: prior.itemCount }, (_, distance) =>
    references.reduce((total, { weight }, i) => total + weight * Math.abs(distance - fromMode[i]), 0),
  );
  let best = { partition: mode as Partition, moves: bounds[0] };
  const consider = (candidate: Partition): void => {
    const distance = mismatchCount(candidate, mode);
    const limit = best.moves - TIE;
    let moves = bounds[distance];
    for (let i = 0; i < references.length && moves < limit; i++) {
      const excess = mismatchCount(references[i], candidate) - Math.abs(distance - fromMode[i]);
      moves += references[i].weight * excess;
    }
    if (moves < limit) best = { partition: partitionOf(candidate.labels), moves };
  };
  forEachLabelling(prior.itemCount, Math.max(...prior.counts), true, consider);
  return best.partition;
}
