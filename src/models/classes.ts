/** What follows for any model whose classes are independent. */
import { normaliseLogs } from '../numeric/log-space.js';
import { bitCount } from '../numeric/walsh-hadamard.js';
import type { ClassState, Labelling, TwoClassPosterior } from './types.js';

/** The items of each class, up to the highest class in use. */
export function membersOf(labels: Labelling): number[][] {
  const members: number[][] = [];
  for (let item = 0; item < labels.length; item++) {
    while (members.length <= labels[item]) members.push([]);
    members[labels[item]].push(item);
  }
  return members;
}

/** log f(S | φ), by the chain rule within each class. */
export function sequentialLogLikelihood(labels: Labelling, newClass: (index: number) => ClassState): number {
  let total = 0;
  membersOf(labels).forEach((members, index) => {
    if (members.length === 0) return;
    const state = newClass(index);
    for (const item of members) {
      total += state.logPredictive(item);
      state.add(item);
    }
  });
  return total;
}

/** The log marginal density of every subset of up to `largest` items, indexed by bit mask. */
export function subsetLogMarginals(empty: ClassState, itemCount: number, largest: number): Float64Array {
  const table = new Float64Array(2 ** itemCount);
  const visit = (first: number, size: number, mask: number): void => {
    for (let item = first; item < itemCount; item++) {
      table[mask | (1 << item)] = table[mask] + empty.logPredictive(item);
      if (size + 1 >= largest || item + 1 === itemCount) continue;
      empty.add(item);
      visit(item + 1, size + 1, mask | (1 << item));
      empty.remove(item);
    }
  };
  visit(0, 0, 0);
  return table;
}

/** The posterior of partitions, from the log likelihood of each labelling as a mask of class 1. */
export function foldLabellings(
  logPriors: readonly number[],
  logLikelihood: (mask: number) => number,
): TwoClassPosterior {
  const itemCount = logPriors.length - 1;
  const all = 2 ** itemCount - 1;
  const logWeights = new Float64Array(2 ** (itemCount - 1));
  const weigh = (mask: number, size: number): number =>
    logPriors[size] > -Infinity ? logPriors[size] + logLikelihood(mask) : -Infinity;
  for (let mask = 0; mask < logWeights.length; mask++) {
    const size = bitCount(mask);
    const one = weigh(mask, size);
    const other = weigh(all ^ mask, itemCount - size);
    const top = Math.max(one, other);
    logWeights[mask] = top === -Infinity ? top : top + Math.log1p(Math.exp(-Math.abs(one - other)));
  }
  return { probabilities: normaliseLogs(logWeights) };
}
