/** Quantiles of plain and weighted samples. */
import { scratch } from './scratch.js';

/** Sorting is as quick for a sample of up to this size. */
const MOST_SORTED = 64;

const workingCopy = scratch(Float64Array);

/** Hoare's selection: moves the value of `rank` to that place, with none larger before it and none smaller after. */
function selectRank(values: Float64Array, rank: number): void {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** The quantile at `share` in [0, 1], interpolated linearly between order statistics. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return NaN;
  const copy = workingCopy(values.length);
  copy.set(values);
  const position = share * (copy.length - 1);
  const below = Math.floor(position);
  const above = Math.ceil(position);
  if (copy.length <= MOST_SORTED || !(share >= 0 && share <= 1) || copy.includes(NaN)) {
    copy.sort();
  } else {
    selectRank(copy, below);
    for (let i = above + 1; i < copy.length; i++) if (copy[i] < copy[above]) copy[above] = copy[i];
  }
  return copy[below] + (position - below) * (copy[above] - copy[below]);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The value that has `share` of an ascending sample before it, without interpolation. Undefined for an empty one. */
export function orderStatistic(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.floor(share * sorted.length)];
}

/** The item at which half of the weight has been passed, in rising order of `value`. */
export function medianItem<Item>(
  items: Item[],
  value: (item: Item) => number,
  weight: (item: Item) => number,
): Item {
  const sorted = items.toSorted((a, b) => value(a) - value(b));
  let rest = sorted.reduce((total, item) => total + weight(item), 0) / 2;
  return sorted.find((item) => (rest -= weight(item)) <= 0) ?? sorted[sorted.length - 1];
}

/**
 * Percentiles of weighted values in any order, at `shares` in [0, 1]. Each value stands at the middle of its
 * own step of the cumulative weight, and the curve is straight between them; so equal weights give the usual
 * median. Values of weight 0 are ignored, and NaN is given when none is left.
 */
export function weightedPercentiles(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  shares: readonly number[],
): number[] {
  const order: number[] = [];
  for (let i = 0; i < values.length; i++) if (weights[i] > 0) order.push(i);
  if (order.length === 0) return shares.map(() => NaN);
  order.sort((a, b) => values[a] - values[b] || weights[a] - weights[b]);
  let total = 0;
  const middles = order.map((i) => (total += weights[i]) - weights[i] / 2);
  return shares.map((share) => {
    const target = share * total;
    const above = middles.findIndex((middle) => middle >= target);
    if (above === 0) return values[order[0]];
    if (above < 0) return values[order[order.length - 1]];
    const [low, high] = [values[order[above - 1]], values[order[above]]];
    return low + ((high - low) * (target - middles[above - 1])) / (middles[above] - middles[above - 1]);
  });
}

/** The first of some ascending values at which their probabilities add up to `share`. */
export function discreteQuantile(
  values: readonly number[],
  probabilities: readonly number[],
  share: number,
): number {
  let below = 0;
  return values.find((_, i) => (below += probabilities[i]) >= share) ?? values[values.length - 1];
}
