/** What `measure.keep` did to a run, in words. */
import { describeRanges, keepSchema } from '../grains/measures/keep.js';
import { sum } from '../numeric/statistics.js';
import type { ImageResult } from '../result/image.js';
import { counted, formatCount } from '../words.js';

/** The ranges of a resolved or stored pipeline; empty when it has none. */
export function filterOf(pipeline: Record<string, unknown> | undefined): string {
  const keep = new Map(Object.entries(pipeline?.measure ?? {})).get('keep');
  return keep === undefined ? '' : describeRanges(keepSchema.safeParse(keep).data);
}

/** "measure.keep (diameter at most 2um) left out 12 of 480 grains"; null when the images were not filtered. */
export function describeFiltering(
  images: readonly ImageResult[],
  pipeline: Record<string, unknown> | undefined,
): string | null {
  if (images.every(({ filteredCount }) => filteredCount === undefined)) return null;
  const leftOut = sum(images.map(({ filteredCount }) => filteredCount ?? 0));
  const found = leftOut + sum(images.map(({ grainCount }) => grainCount ?? 0));
  const ranges = filterOf(pipeline);
  return `measure.keep${ranges && ` (${ranges})`} left out ${formatCount(leftOut)} of ${counted(found, 'grain')}`;
}
