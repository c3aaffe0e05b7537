/**
 * The posterior of every two-class labelling under a discrete prior. Given the state the items are
 * independent, so a labelling's weight is that of its first half times that of its second, and the sum over
 * states is a matrix product.
 */
import { ROW_LENGTH, rowProducts } from '../../numeric/row-products.js';
import { bitCount } from '../../numeric/walsh-hadamard.js';
import type { TwoClassPosterior } from '../types.js';
import { type StateEvidence, thresholdOf, weighEvidence } from './evidence.js';
import type { LawTable } from './law-table.js';

/** States are dropped only while the posterior mass that they could hold stays under this in all. */
const DROPPED_MASS = 1e-11;

export function discreteTwoClassPosterior(
  table: LawTable,
  terms: readonly Float64Array[],
  logPriors: readonly number[],
): TwoClassPosterior {
  const evidence = weighEvidence(table, terms);
  const sizes = logPriors.map((_, size) => size).filter((size) => logPriors[size] > -Infinity);
  const peaks = sizes.map((size) => peakWeights(evidence, size, logPriors[size]));
  const top = Math.max(...peaks.map((byState) => byState.reduce((a, b) => (b > a ? b : a))));
  // A state holds at most its peak times the 2ⁿ labellings, and the posterior's total is at least e^top.
  const least = Math.log(DROPPED_MASS / table.stateCount) - terms.length * Math.LN2;
  const probabilities = new Float64Array(2 ** (terms.length - 1));
  const stateProbabilities = new Float64Array(table.stateCount);
  const lowCount = terms.length >> 1;
  const halves = [new Half(0, lowCount), new Half(lowCount, terms.length - lowCount)] as const;
  sizes.forEach((size, index) => {
    let filled = 0;
    for (let state = 0; state < table.stateCount; state++) {
      const logPeak = peaks[index][state] - top;
      if (!(logPeak > least)) continue;
      const threshold = thresholdOf(evidence, state, size);
      halves[0].weigh(evidence, state, threshold, Math.exp(logPeak));
      halves[1].weigh(evidence, state, threshold, 1);
      const mass = massOf(halves, size);
      stateProbabilities[state] += mass;
      if (mass < DROPPED_MASS / table.stateCount / sizes.length) continue;
      for (const half of halves) half.store(filled);
      if (++filled < ROW_LENGTH) continue;
      multiply(halves, size, filled, probabilities);
      filled = 0;
    }
    multiply(halves, size, filled, probabilities);
  });
  return { probabilities: normalise(probabilities), stateProbabilities: normalise(stateProbabilities) };
}

function normalise(weights: Float64Array): Float64Array {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}

/** For each state, the log weight of its best labelling with `size` items in class 1. */
function peakWeights(
  { itemCount, sorted, baselines }: StateEvidence,
  size: number,
  logPrior: number,
): Float64Array {
  const peaks = new Float64Array(baselines.length);
  for (let state = 0; state < peaks.length; state++) {
    let peak = baselines[state] + logPrior;
    for (let rank = 0; rank < size; rank++) peak += sorted[state * itemCount + rank];
    peaks[state] = peak;
  }
  return peaks;
}

/** The labellings of a run of items. */
class Half {
  /** The current state's weight for each labelling, and their totals by the number of items in class 1. */
  readonly weights: Float64Array;
  readonly totals: Float64Array;
  /** Stored states' weights, by labelling and then state. */
  readonly block: Float64Array;
  readonly bySize: Int32Array[];

  constructor(
    readonly first: number,
    readonly count: number,
  ) {
    this.weights = new Float64Array(2 ** count);
    this.totals = new Float64Array(count + 1);
    this.block = new Float64Array(this.weights.length * ROW_LENGTH);
    const masks = Int32Array.from(this.weights.keys());
    this.bySize = Array.from(this.totals, (_, size) => masks.filter((mask) => bitCount(mask) === size));
  }

  weigh({ itemCount, logRatios }: StateEvidence, state: number, threshold: number, scale: number): void {
    const { weights, totals } = this;
    weights[0] = totals[0] = scale;
    for (let bit = 0, known = 1; bit < this.count; bit++, known *= 2) {
      const excess = logRatios[state * itemCount + this.first + bit] - threshold;
      const lesser = Math.exp(-Math.abs(excess));
      const inOne = excess > 0 ? 1 : lesser;
      const inZero = excess > 0 ? lesser : 1;
      for (let mask = 0; mask < known; mask++) {
        weights[known + mask] = weights[mask] * inOne;
        weights[mask] *= inZero;
      }
      totals[bit + 1] = totals[bit] * inOne;
      for (let size = bit; size > 0; size--) totals[size] = totals[size] * inZero + totals[size - 1] * inOne;
      totals[0] *= inZero;
    }
  }

  store(slot: number): void {
    const { weights, block } = this;
    // Products of tinier weights would be subnormal numbers, which are very slow.
    for (let mask = 0; mask < weights.length; mask++) {
      block[mask * ROW_LENGTH + slot] = weights[mask] > 1e-100 ? weights[mask] : 0;
    }
  }
}

function massOf([low, high]: readonly [Half, Half], size: number): number {
  let mass = 0;
  for (let part = Math.max(0, size - high.count); part <= Math.min(size, low.count); part++) {
    mass += low.totals[part] * high.totals[size - part];
  }
  return mass;
}

/** Adds the stored states' weights of every labelling of `size` to its partition. */
function multiply([low, high]: readonly [Half, Half], size: number, depth: number, out: Float64Array): void {
  if (depth === 0) return;
  const all = 2 * out.length - 1;
  const add = (lowMask: number, highMask: number, weight: number): void => {
    const mask = lowMask | (highMask << low.count);
    out[mask < out.length ? mask : all ^ mask] += weight;
  };
  for (let part = Math.max(0, size - high.count); part <= Math.min(size, low.count); part++) {
    rowProducts(low.block, low.bySize[part], high.block, high.bySize[size - part], depth, add);
  }
}
