import type { Field } from '../members.js';

/** Over a thousandfold range of sizes a bin is 0.7% wide, far less than the spread of any real lot. */
export const BIN_COUNT = 1024;
/** Keeps the smallest and largest grain inside the range, and gives identical grains a range at all. */
const LOG_MARGIN = 1e-6;

/** Bins of equal width in the logarithm of the diameter, spanning a lot's grains. */
export interface SizeBins {
  indexOf(diameter: number): number;
  /** The diameter at a position counted in bins, from 0 to `BIN_COUNT`. */
  diameterAt(position: number): number;
}

export function sizeBins(fields: readonly Field[]): SizeBins {
  let smallest = Infinity;
  let largest = 0;
  for (const { sample, scale } of fields) {
    if (!sample) continue;
    for (let i = 0; i < sample.diameter.length; i++) {
      smallest = Math.min(smallest, sample.diameter[i] * scale);
      largest = Math.max(largest, sample.diameter[i] * scale);
    }
  }
  const start = Math.log(smallest) - LOG_MARGIN;
  const width = (Math.log(largest) + LOG_MARGIN - start) / BIN_COUNT;
  return {
    indexOf: (diameter) => Math.floor((Math.log(diameter) - start) / width),
    diameterAt: (position) => Math.exp(start + position * width),
  };
}

/** The position, in bins, at which a rising function of the bin edge reaches `share` of its last value. */
export function positionOfShare(cumulativeAt: (edge: number) => number, share: number): number {
  let [low, high] = [0, BIN_COUNT];
  let [below, above] = [0, cumulativeAt(BIN_COUNT)];
  const target = share * above;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const value = cumulativeAt(middle);
    if (value < target) {
      low = middle;
      below = value;
    } else {
      high = middle;
      above = value;
    }
  }
  return low + (target - below) / (above - below);
}
