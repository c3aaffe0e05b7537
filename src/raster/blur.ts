import type { Plane } from './types.js';

/** A Gaussian is cut off at this many standard deviations, where under 1% of its weight remains. */
const KERNEL_REACH = 2.8;

/** The centre and one side of a Gaussian kernel whose whole sums to 1. */
function halfKernel(sigma: number): Float64Array {
  const weights = Float64Array.from({ length: Math.ceil(KERNEL_REACH * sigma) + 1 }, (_, i) =>
    Math.exp(-0.5 * (i / sigma) ** 2),
  );
  const total = 2 * weights.reduce((sum, weight) => sum + weight) - weights[0];
  return weights.map((weight) => weight / total);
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
  const earlierRows = new Float32Array(kept * width);
  const line = new Float32Array(width + 2 * reach);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * width, (y + 1) * width);
    earlierRows.set(row, (y % kept) * width);
    const original = (at: number): Float32Array =>
      at <= y ? earlierRows.subarray((at % kept) * width) : data.subarray(at * width);
    for (let x = 0; x < width; x++) line[reach + x] = kernel[0] * row[x];
    for (let k = 1; k <= reach; k++) {
      const above = original(mirrored(y - k, height));
      const below = original(mirrored(y + k, height));
      const weight = kernel[k];
      for (let x = 0; x < width; x++) line[reach + x] += weight * (above[x] + below[x]);
    }
    for (let k = 1; k <= reach; k++) {
      line[reach - k] = line[reach + mirrored(-k, width)];
      line[reach + width - 1 + k] = line[reach + mirrored(width - 1 + k, width)];
    }
    for (let x = 0, at = reach; x < width; x++, at++) {
      let total = kernel[0] * line[at];
      for (let k = 1; k <= reach; k++) total += kernel[k] * (line[at - k] + line[at + k]);
      row[x] = total;
    }
  }
}
