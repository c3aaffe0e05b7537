import type { Grain } from '../grains/types.js';
import type { LabelImage, Mask } from '../raster/types.js';
import type { Learnt } from '../segmentation/types.js';

/** One number that describes an image. Its name is its column in images.csv, and is kept for good. */
export interface Feature {
  name: string;
  /** In words for a technician, such as "typical grain size". */
  label: string;
  /** `{length}` stands for nm, or for px when the image is uncalibrated. Empty for a pure number. */
  unit: string;
  formula: string;
}

/** What features are computed from. Lengths are in pixels. */
export interface FeatureInput {
  mask: Mask;
  /** Made when first asked for. */
  labels(): LabelImage;
  pixelSizeNm: number | null;
  /** The measured area, in square pixels. */
  fieldArea: number;
  z: readonly number[];
  x: readonly number[];
  /** Empty unless the group needs grains. */
  grains: readonly Grain[];
  /** How sure the network is, if it drew the outlines. */
  learnt?: Pick<Learnt, 'confidences' | 'outlineConfidence'>;
}

/** Features that are computed together, and asked for by the group's name in `measure.features`. */
export interface FeatureGroup {
  name: string;
  needsGrains: boolean;
  features: readonly Feature[];
  /** Values in the order of `features`; NaN where the image does not define one. */
  compute(input: FeatureInput): number[];
}

/** The points to cluster: a row an item, every cell finite. */
export interface FeatureTable {
  /** A name for each row, for messages. */
  items: string[];
  columns: string[];
  rows: number[][];
  /** What `{length}` stands for in the columns' units; null when the table does not say. */
  lengthUnit: 'nm' | 'px' | null;
  /** The whole grains behind each row; null when unknown. */
  grainCounts: number[] | null;
  /** For each row, the item that shows the same field and stands for it; absent when there is none. */
  sameFields?: (string | undefined)[];
  /** The stages that measured the rows; absent for a table read from a file. */
  measuredWith?: { segment: Record<string, unknown>; measure: Record<string, unknown> };
}
