import { GranuloError } from '../errors.js';
import { parseLengthNm } from '../numeric/units.js';
import type { SegmentSettings } from './options.js';

/** In pixels. Nothing narrower can be told from noise, or has an outline to speak of. */
export const LEAST_DIAMETER = 4;

/** The smallest size that the user set, in pixels; null when it is left to us. */
export function fixedMinDiameter(
  { minDiameter }: SegmentSettings,
  pixelSizeNm: number | null,
): number | null {
  if (minDiameter === 'auto') return null;
  if (typeof minDiameter === 'number') return minDiameter;
  if (pixelSizeNm !== null) return parseLengthNm(minDiameter) / pixelSizeNm;
  throw new GranuloError(
    `segment.minDiameter is ${minDiameter}, but this image's pixel size is unknown. ` +
      'Give --pixel-size, or set minDiameter as a number of pixels.',
  );
}
