import { GranuloError } from '../errors.js';
import type { Mask } from '../raster/types.js';
import { checkMask, LINE_STEPS } from './lines.js';
import type { Direction } from './types.js';

/**
 * The morphological opening by a line of `length` pixels: the union of the lines that fit inside the grains,
 * which is every run of at least that many pixels. Outside the frame is background. Kept pixels keep their value.
 */
export function openByLine(mask: Mask, direction: Direction, length: number): Mask {
  checkMask(mask);
  if (!Object.hasOwn(LINE_STEPS, direction)) {
    throw new GranuloError(`"${direction}" is not a direction. Use ${Object.keys(LINE_STEPS).join(', ')}.`);
  }
  if (!Number.isInteger(length) || length < 1) {
    throw new GranuloError(`A line's length must be a whole number of pixels, 1 or more, not ${length}.`);
  }
  const { width, height, data } = mask;
  const { dx, dy } = LINE_STEPS[direction];
  const stride = dy * width + dx;
  const isGrain = (x: number, y: number): boolean =>
    x >= 0 && x < width && y >= 0 && y < height && data[y * width + x] !== 0;
  const opened = new Uint8Array(data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!isGrain(x, y) || isGrain(x - dx, y - dy)) continue;
      let run = 1;
      while (isGrain(x + run * dx, y + run * dy)) run++;
      if (run < length) continue;
      for (let i = 0, at = y * width + x; i < run; i++, at += stride) opened[at] = data[at];
    }
  }
  return { width, height, data: opened };
}
