import type { Plane } from './types.js';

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
