import { sum } from '../../numeric/statistics.js';
import { convexityOf, regionsOf } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { Box, Mask, Samples } from '../../raster/types.js';
import { meritOf } from '../threshold/merit.js';
import { thresholdObjects } from '../threshold/objects.js';
import type { Polarity } from '../types.js';

/** The field of an image whose pixels are bright above `level` and dark otherwise. */
export interface Phases {
  samples: Samples;
  stride: number;
  field: Box;
  level: number;
}

const SAMPLED_ROWS = 12;
/** Shapes are judged on at most this many pixels a side. */
const JUDGED_SIDE = 640;
/** Pieces this convex are grains: the gaps between grains have hollow sides. */
const GRAIN_CONVEXITY = 0.88;
/** The commoner phase is taken for the grains only when it looks this many times more like them. */
const MAJORITY_HANDICAP = 1.3;

/** Over a few rows: the share of bright pixels, and the share of pixels whose phase differs from their neighbour's. */
export function glanceAt({ samples, stride, field, level }: Phases): { bright: number; changes: number } {
  const rows = Math.min(SAMPLED_ROWS, field.height);
  let bright = 0;
  let changes = 0;
  for (let row = 0; row < rows; row++) {
    const start = (field.y + Math.floor(((row + 0.5) * field.height) / rows)) * stride + field.x;
    for (let i = start, last = samples[i] > level ? 1 : 0; i < start + field.width; i++) {
      const phase = samples[i] > level ? 1 : 0;
      bright += phase;
      changes += phase ^ last;
      last = phase;
    }
  }
  return { bright: bright / (rows * field.width), changes: changes / (rows * field.width) };
}

function reachesFrame({ samples, stride, field, level }: Phases, isBright: boolean): boolean {
  const first = field.y * stride + field.x;
  const lastRow = first + (field.height - 1) * stride;
  const isIn = (i: number): boolean => samples[i] > level === isBright;
  for (let x = 0; x < field.width; x++) if (isIn(first + x) || isIn(lastRow + x)) return true;
  for (let i = first; i <= lastRow; i += stride) if (isIn(i) || isIn(i + field.width - 1)) return true;
  return false;
}

/** One phase as a 0/1 mask. A large field is thinned, as far as its grains allow, and then cropped about its centre. */
function judgedMask(phases: Phases, isBright: boolean, changes: number): Mask {
  const { samples, stride, field, level } = phases;
  const meanChord = 1 / changes;
  const step = Math.max(
    1,
    Math.min(Math.ceil(Math.max(field.width, field.height) / JUDGED_SIDE), Math.floor(meanChord / 16)),
  );
  const width = Math.min(JUDGED_SIDE, Math.ceil(field.width / step));
  const height = Math.min(JUDGED_SIDE, Math.ceil(field.height / step));
  const left = field.x + ((field.width - 1 - (width - 1) * step) >> 1);
  const top = field.y + ((field.height - 1 - (height - 1) * step) >> 1);
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = (top + y * step) * stride + left;
    for (let x = 0; x < width; x++)
      data[y * width + x] = samples[start + x * step] > level === isBright ? 1 : 0;
  }
  return { width, height, data };
}

function grainLikeness(mask: Mask): number {
  const heights = { ...mask, data: new Float32Array(mask.data) };
  const level = 0.5;
  return meritOf(
    thresholdObjects(heights, { level, minArea: 1, minSlope: 0, fillHoles: false, split: true }),
    heights,
    level,
    0,
  ).merit;
}

/**
 * Which phase of a mask is the grains. The rarer one is, if it keeps clear of the frame or is made of convex pieces.
 * Otherwise the grains are the phase that falls into convex pieces when cut at its necks, however much it covers.
 */
export function maskPolarity(phases: Phases, glance = glanceAt(phases)): Polarity {
  const isRareBright = glance.bright <= 0.5;
  const [rare, common] = isRareBright ? (['bright', 'dark'] as const) : (['dark', 'bright'] as const);
  if (!reachesFrame(phases, isRareBright)) return rare;
  const mask = judgedMask(phases, isRareBright, glance.changes);
  const pieces = regionsOf(runsOfMask(mask), 1);
  const area = sum(pieces.map((piece) => piece.area));
  if (sum(pieces.map((piece) => piece.area * convexityOf(piece))) >= GRAIN_CONVEXITY * area) return rare;
  const other = judgedMask(phases, !isRareBright, glance.changes);
  return grainLikeness(other) > MAJORITY_HANDICAP * grainLikeness(mask) ? common : rare;
}
