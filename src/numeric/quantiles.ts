/** Quantiles of plain and weighted samples. */

/** The quantile at `share` in [0, 1], interpolated linearly between order statistics. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return NaN;
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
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
