import { scratch } from '../numeric/scratch.js';
import type { Plane } from './types.js';

/** A Gaussian is cut off at this many standard deviations, where under 1% of its weight remains. */
const KERNEL_REACH = 2.8;

const SCRATCH = { kernel: scratch(Float64Array), rows: scratch(Float32Array), line: scratch(Float32Array) };

/** The centre and one side of a Gaussian kernel whose whole sums to 1. */
function halfKernel(sigma: number): Float64Array {
  const weights = SCRATCH.kernel(Math.ceil(KERNEL_REACH * sigma) + 1);
  let side = 0;
  for (let i = 0; i < weights.length; i++) {
    weights[i] = Math.exp(-0.5 * (i / sigma) ** 2);
    side += weights[i];
  }
  const total = 2 * side - weights[0];
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}

/** The position that a mirror at each end of 0 to `length` − 1 shows. */
function mirrored(position: number, length: number): number {
  const inside = position < 0 ? -1 - position : position < length ? position : 2 * length - 1 - position;
  return Math.min(length - 1, Math.max(0, inside));
}

/** Gaussian blur in place, mirrored at the frame. It keeps only a kernel's height of rows aside. */
export function blur({ width, height, data }: Plane, sigma: number): void {
  if (sigma <= 0) return;
  const kernel = halfKernel(sigma);
  const reach = kernel.length - 1;
  const kept = reach + 1;
  const earlierRows = SCRATCH.rows(kept * width);
  const line = SCRATCH.line(width + 2 * reach);
  for (let y = 0, row = 0; y < height; y++, row += width) {
    for (let x = 0, copy = (y % kept) * width; x < width; x++) {
      earlierRows[copy + x] = data[row + x];
      line[reach + x] = kernel[0] * data[row + x];
    }
    for (let k = 1; k <= reach; k++) {
      const upper = mirrored(y - k, height);
      const lower = mirrored(y + k, height);
      const above = upper <= y ? earlierRows : data;
      const below = lower <= y ? earlierRows : data;
      const aboveStart = (upper <= y ? upper % kept : upper) * width;
      const belowStart = (lower <= y ? lower % kept : lower) * width;
      const weight = kernel[k];
      for (let x = 0; x < width; x++)
        line[reach + x] += weight * (above[aboveStart + x] + below[belowStart + x]);
    }
    for (let k = 1; k <= reach; k++) {
      line[reach - k] = line[reach + mirrored(-k, width)];
      line[reach + width - 1 + k] = line[reach + mirrored(width - 1 + k, width)];
    }
    for (let x = 0, at = reach; x < width; x++, at++) {
      let total = kernel[0] * line[at];
      for (let k = 1; k <= reach; k++) total += kernel[k] * (line[at - k] + line[at + k]);
      data[row + x] = total;
    }
  }
}
