/**
 * The exact Bayes partition into at most two clusters. The cost of two labellings at Hamming distance H is
 * min(H, n − H)/n, a function of their XOR, so the errors of all 2ⁿ⁻¹ candidates are one XOR-convolution with
 * the posterior, which Walsh–Hadamard transforms give in O(n·2ⁿ).
 */
import { foldLabellings } from '../../models/classes.js';
import type { Likelihood, TwoClassPosterior } from '../../models/types.js';
import { indexOfLargest } from '../../numeric/statistics.js';
import { bitCount, walshHadamard } from '../../numeric/walsh-hadamard.js';
import { type Partition, partitionOf } from '../cost.js';
import { type LabelPrior, logPosterior, twoClassLogPriors } from '../label-prior.js';
import { type Posterior, TIE } from '../posterior.js';

/** Even 2²³ partitions this improbable add up to under 1e-9. */
const NEGLIGIBLE = 1e-16;

export function exactTwoClusters(likelihood: Likelihood, prior: LabelPrior): Posterior {
  const { itemCount } = prior;
  const { probabilities, stateProbabilities } = weighPartitions(likelihood, prior);
  const mode = indexOfLargest(probabilities);
  const partitionAt = (mask: number): Partition => partitionOf(labelsOf(mask, itemCount));
  return {
    exact: true,
    warnings: [],
    // The cost is a metric, so a partition that holds half the posterior cannot be beaten.
    bayes: () => partitionAt(probabilities[mode] >= 0.5 ? mode : leastError(probabilities, itemCount)),
    map: () => ({ partition: partitionAt(mode), probability: probabilities[mode] }),
    likeliestLabelling() {
      const [one, other] = [mode, ~mode].map((mask) => labelsOf(mask, itemCount));
      return logPosterior(likelihood, prior, one) >= logPosterior(likelihood, prior, other) ? one : other;
    },
    errorOf: (partition) => ({ expectedError: errorOf(probabilities, maskOf(partition), itemCount) }),
    misplaced: (partition) => misplaced(probabilities, maskOf(partition), itemCount),
    coClustering(items) {
      // The transform at the mask of a pair is P(together) − P(apart). The last item has no bit.
      const spectrum = probabilities.slice();
      walshHadamard(spectrum);
      const together = (a: number, b: number): number =>
        (1 + spectrum[((1 << a) ^ (1 << b)) % spectrum.length]) / 2;
      return items.map((a) => items.map((b) => together(a, b)));
    },
    countProbabilities: () => [0, probabilities[0], 1 - probabilities[0]],
    stateProbabilities: () => stateProbabilities,
  };
}

function labelsOf(mask: number, itemCount: number): Uint8Array {
  const labels = new Uint8Array(itemCount);
  for (let item = 0; item < itemCount; item++) labels[item] = (mask >> item) & 1;
  return labels;
}

function maskOf({ labels }: Partition): number {
  return labels.reduce((mask, label, item) => (label === labels.at(-1) ? mask : mask | (1 << item)), 0);
}

function weighPartitions(likelihood: Likelihood, prior: LabelPrior): TwoClassPosterior {
  const { itemCount } = prior;
  const logPriors = twoClassLogPriors(prior);
  if (likelihood.twoClassPosterior) return likelihood.twoClassPosterior(logPriors);
  let last = { mask: NaN, logLikelihood: NaN };
  return foldLabellings(logPriors, (mask) => {
    const isMirror = likelihood.classCount === null && mask + last.mask === 2 ** itemCount - 1;
    if (!isMirror) last = { mask, logLikelihood: likelihood.logLikelihood(labelsOf(mask, itemCount)) };
    return last.logLikelihood;
  });
}

/** The transform of the cost of each XOR, scaled so that a second transform of its product with another convolves. */
export function transformedCosts(itemCount: number): Float64Array {
  const costs = new Float64Array(2 ** (itemCount - 1));
  for (let mask = 0; mask < costs.length; mask++) {
    const distance = bitCount(mask);
    costs[mask] = Math.min(distance, itemCount - distance) / itemCount / costs.length;
  }
  walshHadamard(costs);
  return costs;
}

function leastError(probabilities: Float64Array, itemCount: number): number {
  const costs = transformedCosts(itemCount);
  const errors = probabilities.slice();
  walshHadamard(errors);
  for (let i = 0; i < errors.length; i++) errors[i] *= costs[i];
  walshHadamard(errors);
  let best = 0;
  for (let mask = 1; mask < errors.length; mask++) {
    const gain = errors[best] - errors[mask];
    if (gain > TIE || (gain > -TIE && probabilities[mask] > probabilities[best])) best = mask;
  }
  return best;
}

function errorOf(probabilities: Float64Array, candidate: number, itemCount: number): number {
  let total = 0;
  for (let mask = 0; mask < probabilities.length; mask++) {
    const distance = bitCount(mask ^ candidate);
    total += probabilities[mask] * Math.min(distance, itemCount - distance);
  }
  return total / itemCount;
}

function misplaced(probabilities: Float64Array, candidate: number, itemCount: number): number[] {
  const totals = new Float64Array(itemCount);
  for (let mask = 0; mask < probabilities.length; mask++) {
    const probability = probabilities[mask];
    if (probability < NEGLIGIBLE) continue;
    const differing = mask ^ candidate;
    // When half the items differ, both matchings are best and each counts half.
    const ifDiffering = (probability * (1 + Math.sign(itemCount - 2 * bitCount(differing)))) / 2;
    for (let item = 0; item < itemCount; item++) {
      totals[item] += (differing >> item) & 1 ? ifDiffering : probability - ifDiffering;
    }
  }
  return Array.from(totals);
}
