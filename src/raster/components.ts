import { boxBetween } from './boxes.js';
import { type Numbered, type Runs, runsOfLabels } from './runs.js';
import type { Box } from './types.js';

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
export function connectRuns(runs: Runs, neighbours: 4 | 8 = 8): Components {
  const { height, rowStart, spans } = runs;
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
  return numberedComponents(runs, parent);
}

/** The trees of a union-find forest of runs, whose memory it takes over. Each root must be its tree's first run. */
export function numberedComponents({ spans }: Runs, parent: Int32Array): Components {
  // A parent precedes its child, so one pass can overwrite parents with component numbers.
  let count = 0;
  for (let run = 0; run < parent.length; run++)
    parent[run] = parent[run] === run ? count++ : parent[parent[run]];
  const areas = new Int32Array(count);
  for (let run = 0; run < parent.length; run++) areas[parent[run]] += spans[2 * run + 1] - spans[2 * run];
  return { count, ofRun: parent, areas };
}

/** The runs of a label image, with label n as component n − 1, whether or not it is in one piece. */
export function componentsOfLabels(labels: Numbered): { runs: Runs; components: Components } {
  const runs = runsOfLabels(labels);
  const { width, height, rowStart, spans } = runs;
  const ofRun = new Int32Array(rowStart[height]);
  const areas = new Int32Array(labels.count);
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      ofRun[run] = labels.data[y * width + spans[2 * run]] - 1;
      areas[ofRun[run]] += spans[2 * run + 1] - spans[2 * run];
    }
  }
  return { runs, components: { count: labels.count, ofRun, areas } };
}

/** Gives the bounding box of each component. */
export function boundsOf(
  { width, height, rowStart, spans }: Runs,
  { count, ofRun }: Components,
): (part: number) => Box {
  const left = new Int32Array(count).fill(width);
  const top = new Int32Array(count).fill(height);
  const right = new Int32Array(count);
  const bottom = new Int32Array(count);
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const part = ofRun[run];
      left[part] = Math.min(left[part], spans[2 * run]);
      right[part] = Math.max(right[part], spans[2 * run + 1]);
      top[part] = Math.min(top[part], y);
      bottom[part] = y + 1;
    }
  }
  return (part) => boxBetween(left[part], top[part], right[part], bottom[part]);
}
