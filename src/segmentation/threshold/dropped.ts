/** Which of the objects that the threshold left out could have been grains, and why each went. */
import type { Micrograph } from '../../imaging/types.js';
import type { Box } from '../../raster/types.js';
import { liesClear } from '../dropped.js';
import type { DroppedObject } from '../types.js';
import type { Candidate, Floors } from './specks.js';

interface Sieve {
  floors: Floors;
  /** Which of the floors the user set. */
  fixed: Record<keyof Floors, boolean>;
  /** The slope that noise can reach. Nothing fainter counts as seen. */
  noiseSlope: number;
  bin: number;
}

/** The object's bounding box in the image, with a margin of one bin. */
function marginedBox({ region }: Candidate, field: Box, bin: number): Box {
  const { x, y, width, height } = region;
  return { x: field.x + bin * x, y: field.y + bin * y, width: bin * width, height: bin * height };
}

function reasonOf({ slope, diameter }: Candidate, { floors, fixed }: Sieve): DroppedObject['reason'] | null {
  const isFaint = floors.slope > 0 && !(slope >= floors.slope);
  const isSmall = diameter < floors.diameter;
  if ((isFaint && fixed.slope) || (isSmall && fixed.diameter)) return 'setting';
  if (isFaint) return 'faint';
  return isSmall ? 'small' : null;
}

/** The threshold cannot tell a speck from a fine, so each has a chance of 1. */
export function droppedOf(candidates: Candidate[], micrograph: Micrograph, sieve: Sieve): DroppedObject[] {
  return candidates.flatMap((candidate) => {
    const reason = reasonOf(candidate, sieve);
    if (!reason || !(candidate.slope >= sieve.noiseSlope)) return [];
    return liesClear(marginedBox(candidate, micrograph.field, sieve.bin), micrograph)
      ? { diameter: candidate.diameter, chance: 1, reason }
      : [];
  });
}
