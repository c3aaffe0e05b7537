import type { MeanName, MeasureName } from './measures/registry.js';

export const SHAPE_CLASSES = ['triangle', 'hexagon', 'rod', 'round', 'other'] as const;
export type ShapeClass = (typeof SHAPE_CLASSES)[number];

/** One grain. Lengths are in pixels, and areas in square pixels. */
export interface Grain extends Record<MeasureName, number> {
  /** Its value in the label image. */
  label: number;
  centroidX: number;
  centroidY: number;
  shape: ShapeClass;
  /** Whether the field's edge or an excluded box cuts it. */
  onEdge: boolean;
  /** Whether it spans so much of the field that the edge weight cannot stand for others like it. */
  oversize: boolean;
  /** Its Miles–Lantuéjoul weight in size statistics; 0 when it is left out of them. */
  weight: number;
}

/** Percentiles of the area-equivalent diameter under one weighting, and span = (d90 − d10) / d50. */
export interface SizePercentiles {
  d10: number;
  d50: number;
  d90: number;
  span: number;
}

export const WEIGHTINGS = ['number', 'area', 'volume'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];
export type SizeSummary = Record<Weighting, SizePercentiles>;

/**
 * What lot statistics need of an image's grains, a column a measure, compact enough to hold for
 * 10,000 images. Only grains of positive weight are in it. Diameters are in pixels.
 */
export interface GrainSample extends Record<MeanName, Float32Array> {
  diameter: Float32Array;
  weight: Float32Array;
  /** Indices into `SHAPE_CLASSES`. */
  shape: Uint8Array;
}
