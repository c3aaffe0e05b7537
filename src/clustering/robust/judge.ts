/** The Bayes clusterer of one state, lean enough to be run a few hundred thousand times. */
import { bitCount, walshHadamard } from '../../numeric/walsh-hadamard.js';
import { mismatchCount, partitionOf } from '../cost.js';
import { transformedCosts } from '../exact/two-clusters.js';
import type { Points } from '../rivals/points.js';
import { fillQuotas } from '../rivals/quotas.js';

/** The exact clusterer takes O(n·2ⁿ) time, some 10 µs at this size. */
const MOST_EXACT_ITEMS = 10;

/**
 * Takes a simulated set: its classes, and its log densities by class and item in the state that drew it. Returns the
 * error on that set of a state's clusterer, as a function of the set's log densities in that state.
 */
export type Judge = (truth: readonly number[], trueDensities: Points) => (densities: Points) => number;

/** Whether `judgeFor` runs the Bayes clusterer itself, and not the most probable partition in its place. */
export function isJudgedExactly(sizes: readonly number[]): boolean {
  return sizes.length === 2 && sizes[0] + sizes[1] <= MOST_EXACT_ITEMS;
}

/** Partitions are bit masks of the items that are apart from the last. */
function exactJudge([firstSize, secondSize]: readonly number[]): Judge {
  const items = firstSize + secondSize;
  const count = 2 ** (items - 1);
  const labellings = [...Array(2 * count).keys()].filter((mask) => bitCount(mask) === secondSize);
  const costs = transformedCosts(items);
  const logWeights = new Float64Array(2 * count);
  const values = new Float64Array(count);

  /** Leaves each partition's probability in `values`, and returns the most probable. */
  function weigh([first, second]: Points): number {
    for (let item = 0, filled = 1; item < items; item++, filled *= 2) {
      const logRatio = second[item] - first[item];
      for (let mask = 0; mask < filled; mask++) logWeights[filled + mask] = logWeights[mask] + logRatio;
    }
    let mode = labellings[0];
    for (const mask of labellings) if (logWeights[mask] > logWeights[mode]) mode = mask;
    const fold = (mask: number): number => (mask < count ? mask : 2 * count - 1 - mask);
    let total = 0;
    values.fill(0);
    for (const mask of labellings) {
      const weight = Math.exp(logWeights[mask] - logWeights[mode]);
      values[fold(mask)] += weight;
      total += weight;
    }
    for (let mask = 0; mask < count; mask++) values[mask] /= total;
    return fold(mode);
  }

  /** Turns the probabilities in `values` into each partition's expected error, by an XOR-convolution. */
  function convolve(): Float64Array {
    walshHadamard(values);
    for (let mask = 0; mask < count; mask++) values[mask] *= costs[mask];
    walshHadamard(values);
    return values;
  }

  // The expected error under the true state has the same mean as the mismatch with the truth, and less noise.
  return (_truth, trueDensities) => {
    weigh(trueDensities);
    const trueErrors = convolve().slice();
    return (densities) => {
      let best = weigh(densities);
      // The cost is a metric, so a partition that holds half the posterior cannot be beaten.
      if (values[best] < 0.5) {
        convolve();
        for (let mask = 0; mask < count; mask++) if (values[mask] < values[best]) best = mask;
      }
      return trueErrors[best];
    };
  };
}

export function judgeFor(sizes: readonly number[]): Judge {
  if (isJudgedExactly(sizes)) return exactJudge(sizes);
  return (truth) => {
    const reference = partitionOf(truth);
    return (densities) => mismatchCount(reference, partitionOf(fillQuotas(densities, sizes))) / truth.length;
  };
}
