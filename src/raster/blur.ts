import type { Plane } from '../segmentation/types.js';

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

/**
 * The largest (`sign` 1) or smallest (`sign` −1) value within `reach` along each row, transposed.
 * Van Herk's running extremes make the cost independent of the reach.
 */
function rowExtremesTransposed({ width, height, data }: Plane, reach: number, sign: 1 | -1): Plane {
  const size = 2 * reach + 1;
  const length = Math.ceil((width + 2 * reach) / size) * size;
  const line = new Float32Array(length).fill(-Infinity);
  const backward = new Float32Array(length);
  const forward = new Float32Array(length);
  const result = new Float32Array(data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) line[reach + x] = sign * data[y * width + x];
    for (let block = 0; block < length; block += size) {
      let rising = -Infinity;
      let falling = -Infinity;
      for (let i = block, j = block + size - 1; j >= block; i++, j--) {
        forward[i] = rising = line[i] > rising ? line[i] : rising;
        backward[j] = falling = line[j] > falling ? line[j] : falling;
      }
    }
    for (let x = 0; x < width; x++)
      result[x * height + y] = sign * Math.max(backward[x], forward[x + 2 * reach]);
  }
  return { width: height, height: width, data: result };
}

/** Grey dilation (`sign` 1) or erosion (`sign` −1) by a square of side 2 · `reach` + 1. */
export function extremesWithin(plane: Plane, reach: number, sign: 1 | -1): Plane {
  return rowExtremesTransposed(rowExtremesTransposed(plane, reach, sign), reach, sign);
}

/** Polynomials of degree 0, 1 and 2 at `length` even steps, orthogonal and of unit norm; zeros where too few steps allow none. */
function orthonormalTerms(length: number): number[][] {
  const line = Array.from({ length }, (_, i) => i - (length - 1) / 2);
  return [line.map(() => 1), line, line.map((t) => t * t - (length * length - 1) / 12)].map((term) => {
    const norm = Math.sqrt(term.reduce((total, value) => total + value * value, 0)) || 1;
    return term.map((value) => value / norm);
  });
}

/** The quadratic surface nearest to a plane by least squares. */
export function quadraticTrend({ width, height, data }: Plane): Float32Array {
  const trend = new Float32Array(data.length);
  const downs = orthonormalTerms(height);
  orthonormalTerms(width).forEach((across, degree) => {
    for (const down of downs.slice(0, downs.length - degree)) {
      let weight = 0;
      for (let y = 0, i = 0; y < height; y++)
        for (let x = 0; x < width; x++) weight += data[i++] * across[x] * down[y];
      for (let y = 0, i = 0; y < height; y++)
        for (let x = 0; x < width; x++) trend[i++] += weight * across[x] * down[y];
    }
  });
  return trend;
}

/** The value between pixel centres, by bilinear interpolation; the nearest value beyond them. */
export function interpolate({ width, height, data }: Plane, x: number, y: number): number {
  const column = Math.min(width - 1, Math.max(0, x));
  const row = Math.min(height - 1, Math.max(0, y));
  const left = column | 0;
  const top = row | 0;
  const at = top * width + left;
  const right = left + 1 < width ? 1 : 0;
  const down = top + 1 < height ? width : 0;
  const upper = data[at] + (column - left) * (data[at + right] - data[at]);
  const lower = data[at + down] + (column - left) * (data[at + down + right] - data[at + down]);
  return upper + (row - top) * (lower - upper);
}

/** Enough values for a quantile within about 1% of rank. */
const SAMPLE_SIZE = 8192;

/** An evenly spread sample of a plane's values, in ascending order. `valueAt` may skip a pixel with NaN. */
export function sortedSample(
  plane: Plane,
  valueAt = (index: number): number => plane.data[index],
  size = SAMPLE_SIZE,
): Float32Array {
  const { length } = plane.data;
  const count = Math.min(length, size);
  const sample = new Float32Array(count);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    // The golden-ratio offset keeps the sample out of step with rows and with regular patterns.
    const offset = count < length ? (i * 0.6180339887) % 1 : 0;
    const value = valueAt(Math.floor(((i + offset) * length) / count));
    if (!Number.isNaN(value)) sample[kept++] = value;
  }
  return sample.subarray(0, kept).sort();
}
