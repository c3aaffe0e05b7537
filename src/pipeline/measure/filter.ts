/** Applies `measure.keep`, so that every later step sees an image that never held the other grains. */
import { type GrainMeasurements, measureGrains } from '../../grains/measure.js';
import { keeperOf, type KeepRanges } from '../../grains/measures/keep.js';
import type { Grain } from '../../grains/types.js';
import type { VisibleField } from '../../imaging/field/region.js';
import { areaOf } from '../../raster/regions.js';
import type { LabelImage } from '../../raster/types.js';
import { withoutLabels } from '../../segmentation/narrow.js';
import type { Segmentation } from '../../segmentation/types.js';

/** The grains that the filter left out, under their numbers in `labels`, which holds the kept ones too. */
export interface FilteredOut {
  labels: LabelImage;
  grains: Grain[];
}

export function filtered(
  found: Segmentation,
  view: VisibleField,
  keep: KeepRanges,
  pixelSizeNm: number | null,
): { segmentation: Segmentation; measured: GrainMeasurements; filteredOut: FilteredOut } {
  const keeps = keeperOf(keep, pixelSizeNm);
  const labels = found.labels();
  const { grains, rejected, ownFrame } = measureGrains(labels, view, keeps);
  const gone = rejected.map(({ label }) => label);
  // A speck that the filter would have left out anyway casts no doubt on a verdict.
  const dropped = found.dropped.filter(({ diameter }) => keeps({ diameter, area: areaOf(diameter) }));
  return {
    segmentation: { ...(gone.length > 0 ? withoutLabels(found, gone) : found), dropped },
    measured: { grains: grains.map((grain, i) => ({ ...grain, label: i + 1 })), rejected, ownFrame },
    filteredOut: { labels, grains: rejected },
  };
}
