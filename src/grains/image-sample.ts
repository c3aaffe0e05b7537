/** All that lot statistics keep of one image: its whole grains, what was left out, and where the grains lie. */
import { DROP_REASONS, type DroppedObject } from '../segmentation/types.js';
import { sampleOf } from './sizes.js';
import type { Grain, GrainSample } from './types.js';

/** `cut`: the frame cuts it. `oversize`: it is cut, and the part that is seen already spans much of the field. */
export const OMISSION_REASONS = [...DROP_REASONS, 'cut', 'oversize'] as const;

/** An object that was seen, and is not among the whole grains. */
export interface Omission extends Omit<DroppedObject, 'reason'> {
  reason: (typeof OMISSION_REASONS)[number];
}

export interface ImageSample extends GrainSample {
  /** The diameter, chance and index in `OMISSION_REASONS` of each omission in turn. */
  omissions?: Float32Array;
  /** The centroid's x and y, and the diameter, of each of the largest whole grains in turn. */
  landmarks?: Float32Array;
  /** The diameter of each whole grain whose edge weight was capped. */
  capped?: Float32Array;
}

/** Enough to know a field again when half of them are found differently. */
const MOST_LANDMARKS = 64;

function omissionOf({ diameter, oversize }: Grain): Omission {
  return { diameter, chance: 1, reason: oversize ? 'oversize' : 'cut' };
}

export function packOmissions(omissions: readonly Omission[]): Float32Array {
  return Float32Array.from(
    omissions.flatMap(({ diameter, chance, reason }) => [diameter, chance, OMISSION_REASONS.indexOf(reason)]),
  );
}

export function unpackOmissions(packed: Float32Array = new Float32Array()): Omission[] {
  return Array.from({ length: packed.length / 3 }, (_, i) => ({
    diameter: packed[3 * i],
    chance: packed[3 * i + 1],
    reason: OMISSION_REASONS[packed[3 * i + 2]],
  }));
}

export function imageSampleOf(grains: readonly Grain[], dropped: readonly DroppedObject[]): ImageSample {
  const whole = grains.filter(({ onEdge }) => !onEdge).sort((a, b) => b.diameter - a.diameter);
  const cut = grains.filter(({ onEdge }) => onEdge);
  return {
    ...sampleOf(grains),
    omissions: packOmissions([...dropped, ...cut.map(omissionOf)]),
    landmarks: Float32Array.from(
      whole.slice(0, MOST_LANDMARKS).flatMap((grain) => [grain.centroidX, grain.centroidY, grain.diameter]),
    ),
    capped: Float32Array.from(
      whole.filter(({ oversize }) => oversize),
      ({ diameter }) => diameter,
    ),
  };
}
