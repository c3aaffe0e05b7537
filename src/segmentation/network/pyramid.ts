/** The field as the network sees it: normalised, and halved again and again until the largest grain is small. */
import type { Micrograph } from '../../imaging/types.js';
import { orderStatistic } from '../../numeric/quantiles.js';
import { bottomOf, rightOf } from '../../raster/boxes.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import type { Channel } from '../types.js';

/** As in training/pictures.py: this share of the pixels lies beyond each of −1 and 1, and none beyond ±LIMIT. */
const TAIL = 0.001;
const LIMIT = 1.5;
const SAMPLED_PIXELS = 60_000;
/** A larger field starts at a halving, which bounds memory. */
const MOST_PIXELS = 70_000_000;
/** In a frame no wider than this, even a grain that fills it is narrow enough for the network. */
const LAST_SIDE = 56;
const LEAST_SIDE = 6;

/** One level of the pyramid. Each of its pixels is `bin` × `bin` of the image's. */
export interface Level extends Plane {
  bin: number;
}

/** The values that become −1 and 1. Where the tails are all one grey, they are the extremes. */
function rangeOf(plane: Plane): [number, number] {
  const sample = sortedSample(plane, undefined, SAMPLED_PIXELS);
  let [low, high] = [orderStatistic(sample, TAIL), orderStatistic(sample, 1 - TAIL)];
  if (high > low) return [low, high];
  [low, high] = [Infinity, -Infinity];
  for (const value of plane.data) [low, high] = [value < low ? value : low, value > high ? value : high];
  return [low, high];
}

/** NaN, which marks what is not specimen, becomes 0 like the padding. */
function normalise(data: Float32Array, middle: number, gain: number): void {
  for (let i = 0; i < data.length; i++) {
    const value = (data[i] - middle) * gain;
    data[i] = value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value || 0;
  }
}

function halved({ width, height, data, bin }: Level): Level {
  const [columns, rows] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const half = new Float32Array(columns * rows);
  for (let y = 0, i = 0; y < rows; y++) {
    const upper = 2 * y * width;
    const lower = Math.min(2 * y + 1, height - 1) * width;
    for (let x = 0; x < width; x += 2) {
      const next = x + 1 < width ? x + 1 : x;
      half[i++] = (data[upper + x] + data[upper + next] + data[lower + x] + data[lower + next]) / 4;
    }
  }
  return { width: columns, height: rows, data: half, bin: 2 * bin };
}

function blankUserBoxes(plane: Plane, { field, excluded }: Micrograph, bin: number): void {
  for (const box of excluded.filter(({ reason }) => reason === 'user')) {
    const [left, right] = [box.x, rightOf(box)].map((x) => Math.round((x - field.x) / bin));
    const [top, bottom] = [box.y, bottomOf(box)].map((y) => Math.round((y - field.y) / bin));
    for (let y = top; y < bottom; y++) plane.data.fill(NaN, y * plane.width + left, y * plane.width + right);
  }
}

/** The levels from the finest to the coarsest; none for a blank field. Lettering stays in: the network knows it. */
export function pyramidOf(micrograph: Micrograph, channel: Channel): Level[] {
  const { field } = micrograph;
  let bin = 1;
  while (field.width * field.height > MOST_PIXELS * bin * bin) bin *= 2;
  const plane = planeOf(micrograph, channel, field, bin);
  blankUserBoxes(plane, micrograph, bin);
  const [low, high] = rangeOf(plane);
  if (!(high > low)) return [];
  normalise(plane.data, (low + high) / 2, 2 / (high - low));
  const levels = [{ width: plane.width, height: plane.height, data: plane.data, bin }];
  const goesOn = ({ width, height }: Plane): boolean =>
    Math.max(width, height) > LAST_SIDE && Math.min(width, height) >= 2 * LEAST_SIDE;
  while (goesOn(levels[levels.length - 1])) levels.push(halved(levels[levels.length - 1]));
  return levels;
}
