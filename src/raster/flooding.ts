/** What any watershed needs, whatever its rule for joining basins. */
import { scratch } from '../numeric/scratch.js';
import type { Numbered } from './runs.js';
import type { Size } from './types.js';

const SCRATCH = { starts: scratch(Int32Array), order: scratch(Int32Array) };

/**
 * The pixels above 0 from the highest to the lowest, by a counting sort in `steps` steps to a unit of height.
 * No height is over `highest`. The next call takes the memory over.
 */
export function highestFirst(heights: Float32Array, highest: number, steps: number): Int32Array {
  const starts = SCRATCH.starts(Math.ceil(highest * steps) + 2);
  let count = 0;
  for (let i = 0; i < heights.length; i++) if (heights[i] > 0) starts[(heights[i] * steps) | 0]++;
  for (let step = starts.length - 1; step >= 0; step--) {
    const size = starts[step];
    starts[step] = count;
    count += size;
  }
  const order = SCRATCH.order(count);
  for (let i = 0; i < heights.length; i++) if (heights[i] > 0) order[starts[(heights[i] * steps) | 0]++] = i;
  return order;
}

/** Numbers the joined basins from 1, in place. `parent` is their union-find forest, in which a parent precedes its child. */
export function joinedBasins(
  { width, height }: Size,
  basins: Int32Array,
  parent: Int32Array,
  order: Int32Array,
): Numbered {
  let count = 0;
  for (let basin = 1; basin < parent.length; basin++)
    parent[basin] = parent[basin] === basin ? ++count : parent[parent[basin]];
  for (let n = 0; n < order.length; n++) basins[order[n]] = parent[basins[order[n]]];
  return { width, height, data: basins, count };
}
