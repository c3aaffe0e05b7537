/** Reduced 8-bit copies of a picture, to look at or to search. Nothing is measured on them. */
import type { Samples, Size } from '../raster/types.js';
import type { Picture } from './types.js';

/** Interleaved grey or RGB. */
export interface ReducedPicture extends Size {
  channels: 1 | 3;
  data: Uint8Array;
}

const RANGE_SAMPLES = 20_000;
/** The share of pixels at each end, such as hot ones, that may be clipped. */
const CLIPPED_SHARE = 0.0005;
/** An 8-bit picture that spans less than this, such as a mask of zeros and ones, is stretched too. */
const NARROW_RANGE = 64;
/** Averaging more pixels than this along each side costs time and shows nothing more. */
const MOST_TAPS = 4;

/** The size at which the longer side is at most `side`. */
export function reducedSize({ width, height }: Size, side: number): Size {
  const scale = Math.min(1, side / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** The values to show as black and as white. */
export function displayRange(samples: Samples): [number, number] {
  // An odd step does not keep to the same columns of a picture whose width is a power of two.
  const step = Math.floor(samples.length / RANGE_SAMPLES) | 1;
  const sorted = samples
    .slice(0, Math.ceil(samples.length / step))
    .map((_, i) => samples[i * step])
    .sort();
  const clipped = Math.floor(CLIPPED_SHARE * sorted.length);
  let [low, high] = [sorted[clipped], sorted[sorted.length - 1 - clipped]];
  // A few small grains can escape the sample.
  if (low === high) {
    for (let i = 0; i < samples.length; i++) {
      if (samples[i] < low) low = samples[i];
      if (samples[i] > high) high = samples[i];
    }
  }
  if (samples instanceof Uint8Array && (high - low >= NARROW_RANGE || low === high)) return [0, 0xff];
  return [low, high > low ? high : low + 1];
}

/** For each of `count` reduced pixels, `taps` evenly spread positions among the `of` that they stand for. */
function tapPositions(count: number, of: number): { taps: number; positions: Int32Array } {
  const taps = Math.min(MOST_TAPS, Math.ceil(of / count));
  return {
    taps,
    positions: Int32Array.from({ length: count * taps }, (_, i) => ((i + 0.5) * of) / (count * taps)),
  };
}

/** Averages the first `source.height` rows of a plane down to `size`, and maps `range` onto 0 to 255. */
export function reducePlane(
  plane: Samples,
  source: Size,
  size: Size,
  [low, high]: readonly number[],
): Uint8Array {
  const { width, height } = size;
  const { taps: across, positions: columns } = tapPositions(width, source.width);
  const { taps: down, positions: rows } = tapPositions(height, source.height);
  const reduced = new Uint8ClampedArray(width * height);
  const sums = new Float64Array(width);
  const gain = 0xff / (high - low);
  const weight = gain / (across * down);
  for (let y = 0; y < height; y++) {
    sums.fill(0);
    for (let tap = 0; tap < down; tap++) {
      const row = rows[y * down + tap] * source.width;
      for (let x = 0, i = 0; x < width; x++) {
        let sum = 0;
        for (const end = i + across; i < end; i++) sum += plane[row + columns[i]];
        sums[x] += sum;
      }
    }
    for (let x = 0; x < width; x++) reduced[y * width + x] = sums[x] * weight - low * gain;
  }
  return new Uint8Array(reduced.buffer);
}

export function reducedView(picture: Picture, size: Size): ReducedPicture {
  const { grey, colour } = picture;
  if (!colour) return { ...size, channels: 1, data: reducePlane(grey, picture, size, displayRange(grey)) };
  const ranges = colour.map(displayRange).flat();
  const range = [Math.min(...ranges), Math.max(...ranges)];
  const data = new Uint8Array(3 * size.width * size.height);
  colour.forEach((plane, channel) => {
    const reduced = reducePlane(plane, picture, size, range);
    for (let i = 0; i < reduced.length; i++) data[3 * i + channel] = reduced[i];
  });
  return { ...size, channels: 3, data };
}
