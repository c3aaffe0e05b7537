import { GranuloError } from '../errors.js';
import type { Mask } from '../raster/types.js';
import type { Direction } from './types.js';

/** From one pixel of a line to the next, never upwards. */
export const LINE_STEPS: Record<Direction, { dx: number; dy: number }> = {
  vertical: { dx: 0, dy: 1 },
  horizontal: { dx: 1, dy: 0 },
  diagonal45: { dx: -1, dy: 1 },
  diagonal135: { dx: 1, dy: 1 },
};

/** Refuses a mask whose data do not fill its frame exactly, such as RGB bytes taken for grey. */
export function checkMask({ width, height, data }: Mask): void {
  if (
    ![width, height].every((side) => Number.isInteger(side) && side >= 0) ||
    data.length !== width * height
  ) {
    throw new GranuloError(
      `A mask of ${width}×${height} pixels cannot have ${data.length} values. Give one byte a pixel, row by row.`,
    );
  }
  if (data.BYTES_PER_ELEMENT !== 1) {
    throw new GranuloError("A mask's data must be a Uint8Array, with 0 for background.");
  }
}
