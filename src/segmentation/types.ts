import type { LabelImage, Mask } from '../raster/types.js';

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

export const POLARITIES = ['bright', 'dark'] as const;
export type Polarity = (typeof POLARITIES)[number];

/** `red-green` is red less green; `yellow-blue` is the mean of red and green, less blue. */
export const CHANNELS = ['grey', 'red', 'green', 'blue', 'red-green', 'yellow-blue'] as const;
export type Channel = (typeof CHANNELS)[number];
