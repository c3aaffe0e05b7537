/** Stitching and registration pad a picture of floats with NaN. */
import { complementOf, type Runs, runsOfMask } from '../../raster/runs.js';
import { areaOfRuns, forEachRun } from '../../raster/run-sets.js';
import type { Raster } from '../formats/raster.js';
import { patchesIn, pictureWithin } from './padding.js';

/** In pixels. */
const SMALLEST_SIDE = 16;

/**
 * The pixels that hold data, when NaN pads them; the padding is then given the lowest of their values.
 * Undefined when there is no NaN, or it is dead pixels, or the ground of many grains.
 */
export function takeNoData({ data, width, height, channels }: Raster): Runs | undefined {
  const isFloat = data instanceof Float32Array || data instanceof Float64Array;
  if (!isFloat || channels > 1 || Math.min(width, height) < SMALLEST_SIDE || !data.includes(NaN))
    return undefined;
  const flags = new Uint8Array(data.length);
  let lowest = Infinity;
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i])) flags[i] = 1;
    else if (data[i] < lowest) lowest = data[i];
  }
  const frame = { x: 0, y: 0, width, height };
  const padding = patchesIn(runsOfMask({ width, height, data: flags }), frame);
  const imaged = areaOfRuns(padding) > 0 && pictureWithin(padding, frame);
  if (!imaged) return undefined;
  forEachRun(complementOf(imaged), (y, from, to) => data.fill(lowest, y * width + from, y * width + to));
  return imaged;
}
