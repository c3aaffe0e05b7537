import { GranuloError } from '../errors.js';
import type { Mask } from '../granulometry/types.js';
import { LIMITS } from '../limits.js';
import type { LabelImage } from '../segmentation/types.js';
import { type Runs, runsOfMask } from './runs.js';

/** The connected parts of a set of runs, numbered from 0 in raster order. */
export interface Components {
  count: number;
  ofRun: Int32Array;
  areas: Int32Array;
}

/** The root of an item in a union-find forest, halving the path on the way. */
export function rootOf(parent: Int32Array, item: number): number {
  while (parent[item] !== item) item = parent[item] = parent[parent[item]];
  return item;
}

/** Joins runs that touch in neighbouring rows: at corners too with 8 neighbours, only along sides with 4. */
export function connectRuns({ height, rowStart, spans }: Runs, neighbours: 4 | 8 = 8): Components {
  const reach = neighbours === 8 ? 1 : 0;
  const parent = new Int32Array(rowStart[height]);
  for (let run = 0; run < parent.length; run++) parent[run] = run;
  for (let y = 1; y < height; y++) {
    let above = rowStart[y - 1];
    let below = rowStart[y];
    while (above < rowStart[y] && below < rowStart[y + 1]) {
      if (
        spans[2 * above] < spans[2 * below + 1] + reach &&
        spans[2 * below] < spans[2 * above + 1] + reach
      ) {
        const a = rootOf(parent, above);
        const b = rootOf(parent, below);
        parent[Math.max(a, b)] = Math.min(a, b);
      }
      if (spans[2 * above + 1] < spans[2 * below + 1]) above++;
      else below++;
    }
  }
  // A parent precedes its child, so one pass can overwrite parents with component numbers.
  let count = 0;
  for (let run = 0; run < parent.length; run++)
    parent[run] = parent[run] === run ? count++ : parent[parent[run]];
  const areas = new Int32Array(count);
  for (let run = 0; run < parent.length; run++) areas[parent[run]] += spans[2 * run + 1] - spans[2 * run];
  return { count, ofRun: parent, areas };
}

/** Refuses more grains than a label image can number. */
export function checkGrainCount(count: number): void {
  if (count <= LIMITS.grainsPerImage) return;
  throw new GranuloError(
    `The image holds more than ${LIMITS.grainsPerImage} separate objects, the most that can be measured. ` +
      'If they are noise, raise segment.minDiameter; if they are grains, crop the image or cut it into tiles.',
  );
}

/** Numbers the 8-connected parts of a mask, in the order in which a raster scan meets them. */
export function labelComponents(mask: Mask): LabelImage {
  const runs = runsOfMask(mask);
  const { width, height, rowStart, spans } = runs;
  const { count, ofRun } = connectRuns(runs);
  checkGrainCount(count);
  const data = new Uint16Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const label = ofRun[run] + 1;
      for (let i = y * width + spans[2 * run], end = y * width + spans[2 * run + 1]; i < end; i++)
        data[i] = label;
    }
  }
  return { width, height, data, count };
}
