import type { Exclusion } from '../imaging/types.js';
import type { LabelImage, Mask } from '../raster/types.js';

/**
 * The grains of one image, at the full size of its source, with nothing outside the field's shape or in an excluded box.
 * Both views are made when first asked for, and kept.
 */
export interface Segmentation {
  mask(): Mask;
  labels(): LabelImage;
  /** Every choice made, under its key in the `segment` stage, so that copying them there freezes the method. */
  choices: Record<string, string | number | boolean>;
  warnings: string[];
  /** Those among them that a look at the outlines can settle. Accepting the image in a review lifts these alone. */
  outlineWarnings?: string[];
  dropped: DroppedObject[];
  /** What only the network can say. */
  learnt?: Learnt;
}

export const DROP_REASONS = ['small', 'faint', 'unlikely', 'within', 'setting'] as const;

/** An object that was seen and left out. */
export interface DroppedObject {
  /** Area-equivalent, in pixels. */
  diameter: number;
  /** The chance that it is a real grain; 1 where the method cannot tell. */
  chance: number;
  /** `setting`: the user's own floor took it. `within`: it lies inside a grain's outline. */
  reason: (typeof DROP_REASONS)[number];
}

export interface Learnt {
  weightsSha256: string;
  /** The chance that each outline is one real grain. Label n is at n − 1. */
  confidences: Float32Array;
  /** The chance that the D50 is within 10% of the one from people's outlines; null without grains. */
  outlineConfidence: number | null;
  /** The micrograph's exclusions, less any annotation that turned out to be grains. */
  excluded: Exclusion[];
}

/** A grain of a lower confidence is marked as doubtful. */
export const DOUBTFUL_CONFIDENCE = 0.7;

export const POLARITIES = ['bright', 'dark'] as const;
export type Polarity = (typeof POLARITIES)[number];

/** `red-green` is red less green; `yellow-blue` is the mean of red and green, less blue. */
export const CHANNELS = ['grey', 'red', 'green', 'blue', 'red-green', 'yellow-blue'] as const;
export type Channel = (typeof CHANNELS)[number];
