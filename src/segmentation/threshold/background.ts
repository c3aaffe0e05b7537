import type { Micrograph } from '../../imaging/types.js';
import { orderStatistic } from '../../numeric/quantiles.js';
import { blur } from '../../raster/blur.js';
import { extremesWithin } from '../../raster/morphology.js';
import { rowOf } from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import { quadraticTrend } from '../../raster/trend.js';
import type { Box, Plane } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import type { Channel } from '../types.js';

/** The lighting of a field, on a grid of square cells, signed so that grains lie above it. */
export interface Background extends Plane {
  cell: number;
}

/** Cells across the window: few enough that each averages noise away, and enough to fit between grains. */
const CELLS_PER_WINDOW = 24;
/** An opening of smaller cells, in pixels, follows the troughs of the noise, and leaves blobs that pass for grains. */
const LEAST_CELL = 4;
/** The first trend is fitted to an opening that is cut short itself; the second is near enough. */
const TREND_ROUNDS = 2;

/** The part of a plane, made from `box` with the given bin, that another box of the picture covers. */
export function boxOnPlane(other: Box, box: Box, bin: number, plane: Plane): Box {
  const clamp = (value: number, limit: number): number => Math.min(limit, Math.max(0, value));
  const x = clamp(Math.round((other.x - box.x) / bin), plane.width);
  const y = clamp(Math.round((other.y - box.y) / bin), plane.height);
  const right = clamp(Math.round((other.x + other.width - box.x) / bin), plane.width);
  const bottom = clamp(Math.round((other.y + other.height - box.y) / bin), plane.height);
  return { x, y, width: right - x, height: bottom - y };
}

export function fillBox({ width, data }: Plane, box: Box, value: number): void {
  for (let y = box.y; y < box.y + box.height; y++)
    data.fill(value, y * width + box.x, y * width + box.x + box.width);
}

/** Sets to NaN the pixels of a plane, made from `box` with the given bin, that hold nothing of a shape. */
export function blankOutside({ width, height, data }: Plane, box: Box, bin: number, shape: Runs): void {
  const holds = new Uint8Array(width);
  const columnOf = (x: number): number => Math.max(0, (x - box.x) / bin);
  for (let y = 0; y < height; y++) {
    holds.fill(0);
    for (let row = 0; row < bin; row++) {
      const ends = rowOf(shape, box.y + y * bin + row);
      for (let i = 0; i < ends.length; i += 2)
        holds.fill(1, Math.floor(columnOf(ends[i])), Math.ceil(columnOf(ends[i + 1])));
    }
    for (let x = 0; x < width; x++) if (holds[x] === 0) data[y * width + x] = NaN;
  }
}

/** Paints over a box of a plane with the median of the pixels around it, so that its contents sway nothing. */
function paintOut(plane: Plane, box: Box): void {
  const { width, height, data } = plane;
  if (box.width === 0 || box.height === 0) return;
  const around: number[] = [];
  for (const y of [box.y - 1, box.y + box.height]) {
    for (let x = box.x; y >= 0 && y < height && x < box.x + box.width; x++) around.push(data[y * width + x]);
  }
  for (const x of [box.x - 1, box.x + box.width]) {
    for (let y = box.y; x >= 0 && x < width && y < box.y + box.height; y++) around.push(data[y * width + x]);
  }
  fillBox(plane, box, orderStatistic(Float32Array.from(around).sort(), 0.5) ?? 0);
}

/** A channel of a box of the field, binned, with the excluded boxes painted out. */
export function specimenPlane(micrograph: Micrograph, channel: Channel, box: Box, bin: number): Plane {
  const plane = planeOf(micrograph, channel, box, bin);
  for (const excluded of micrograph.excluded) paintOut(plane, boxOnPlane(excluded, box, bin, plane));
  return plane;
}

/** The lighting under grains narrower than `window`: a smoothed grey opening of the cell means. */
export function backgroundOf(
  micrograph: Micrograph,
  channel: Channel,
  sign: 1 | -1,
  window: number,
): Background {
  const cell = Math.max(Math.ceil(window / CELLS_PER_WINDOW), Math.min(LEAST_CELL, Math.floor(window / 3)));
  const cells = specimenPlane(micrograph, channel, micrograph.field, cell);
  for (let i = 0; i < cells.data.length; i++) cells.data[i] *= sign;
  const reach = Math.max(1, Math.round(window / cell / 2));
  const open = (plane: Plane): Plane => extremesWithin(extremesWithin(plane, reach, -1), reach, 1);
  // An opening cuts the top off light that rises to the frame, so the trend is taken out first, and put back after.
  let opened = open(cells);
  for (let round = 1; round <= TREND_ROUNDS; round++) {
    const trend = quadraticTrend(opened);
    opened = open({ ...cells, data: cells.data.map((value, i) => value - trend[i]) });
    if (round === TREND_ROUNDS) blur(opened, reach / 4);
    for (let i = 0; i < trend.length; i++) opened.data[i] += trend[i];
  }
  return { ...opened, cell };
}

/**
 * `sign` times a plane, less the background: heights at which grains stand out upwards.
 * The plane starts at `origin` in the field, and has the given bin. `result` may be the plane's own data.
 */
export function heightsOf(
  plane: Plane,
  sign: 1 | -1,
  lighting: { background: Background | null; origin: { x: number; y: number }; bin: number },
  result: Float32Array = new Float32Array(plane.data.length),
): Plane {
  const { width, height, data } = plane;
  const { background, origin, bin } = lighting;
  if (!background) {
    for (let i = 0; i < data.length; i++) result[i] = sign * data[i];
    return { width, height, data: result };
  }
  const onGrid = (start: number, index: number, limit: number): number =>
    Math.min(limit - 1, Math.max(0, (start + (index + 0.5) * bin) / background.cell - 0.5));
  const columns = Float32Array.from({ length: width }, (_, x) => onGrid(origin.x, x, background.width));
  const line = new Float32Array(background.width + 1);
  for (let y = 0; y < height; y++) {
    const row = onGrid(origin.y, y, background.height);
    const upper = Math.floor(row) * background.width;
    const lower = Math.ceil(row) * background.width;
    for (let x = 0; x < background.width; x++) {
      line[x] =
        background.data[upper + x] + (row % 1) * (background.data[lower + x] - background.data[upper + x]);
    }
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const left = columns[x] | 0;
      result[i] = sign * data[i] - line[left] - (columns[x] - left) * (line[left + 1] - line[left]);
    }
  }
  return { width, height, data: result };
}
