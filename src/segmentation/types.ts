import type { Mask } from '../granulometry/types.js';

/** Row-major grain numbers: 0 for background, else 1 to `count` with none missing. */
export interface LabelImage {
  width: number;
  height: number;
  data: Uint16Array;
  count: number;
}

/**
 * The grains of one image, at the full size of its source, with nothing outside the field or in an excluded box.
 * Both views are made when first asked for, and kept.
 */
export interface Segmentation {
  mask(): Mask;
  labels(): LabelImage;
  /** Every choice made, under its key in the `segment` stage, so that copying them there freezes the method. */
  choices: Record<string, string | number | boolean>;
  warnings: string[];
}
