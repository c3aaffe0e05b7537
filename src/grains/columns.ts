import { recordOf } from '../collections.js';
import { MEASURE_NAMES } from './measures/registry.js';
import { type Grain, SHAPE_CLASSES } from './types.js';

const NUMERIC_FIELDS = ['label', 'centroidX', 'centroidY', ...MEASURE_NAMES, 'weight'] as const;

/** Grains a column a measure, to be sent and stored cheaply. Single precision keeps the six digits that are printed. */
export type GrainColumns = Record<(typeof NUMERIC_FIELDS)[number], Float32Array> & {
  /** Indices into `SHAPE_CLASSES`. */
  shape: Uint8Array;
  onEdge: Uint8Array;
  /** NaN where the method gives none. */
  confidence: Float32Array;
};

/** `confidences` has label n at n − 1. */
export function packGrains(grains: readonly Grain[], confidences?: Float32Array): GrainColumns {
  return {
    ...recordOf(NUMERIC_FIELDS, (field) => new Float32Array(grains.map((grain) => grain[field]))),
    shape: new Uint8Array(grains.map((grain) => SHAPE_CLASSES.indexOf(grain.shape))),
    onEdge: new Uint8Array(grains.map((grain) => Number(grain.onEdge))),
    confidence: new Float32Array(grains.map(({ label }) => confidences?.[label - 1] ?? NaN)),
  };
}
