/** The mask file that `read.region` names. It is read once for a run, and goes to each image's task as plain data. */
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { runsOfRows, rowOf } from '../../raster/run-sets.js';
import { type Runs, runsAbove } from '../../raster/runs.js';
import type { Size } from '../../raster/types.js';
import { isDrawn } from '../drawn.js';
import type { Picture } from '../types.js';

export interface RegionMask extends Size {
  /** The starts and ends of each row's specimen. */
  rows: number[][];
}

/** The specimen is whatever is brighter than the darkest value; in a JPEG or a soft mask, than half-way to the brightest. */
export function regionMaskOf({ width, height, grey }: Picture): RegionMask {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < grey.length; i++) {
    if (grey[i] < low) low = grey[i];
    if (grey[i] > high) high = grey[i];
  }
  if (high <= 0) throw new GranuloError('it is all black, so no specimen is left. Paint the specimen white.');
  const level = low === high ? 0 : isDrawn(grey, width, height) ? low : (low + high) / 2;
  const runs = runsAbove({ width, height, data: grey }, level);
  if (runs.rowStart[height] > LIMITS.regionRuns) {
    throw new GranuloError(
      `its rows hold more than ${LIMITS.regionRuns} stretches of white, as a photograph would. Paint the specimen solid white on black.`,
    );
  }
  return { width, height, rows: Array.from({ length: height }, (_, y) => [...rowOf(runs, y)]) };
}

/** `specimenRows` is the picture's height less its info bar, which the mask may lack. */
export function runsOfRegionMask(picture: Size, specimenRows: number, mask: RegionMask): Runs {
  if (mask.width !== picture.width || ![picture.height, specimenRows].includes(mask.height)) {
    throw new GranuloError(
      `it has ${picture.width} × ${picture.height} pixels, but the mask of read.region has ${mask.width} × ${mask.height}. Draw the mask on an image of this size.`,
    );
  }
  return runsOfRows(picture, (y) => mask.rows[y] ?? []);
}
