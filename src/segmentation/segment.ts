import type { Micrograph } from '../imaging/types.js';
import { looksLikeLabels, segmentFromLabels } from './given/labels.js';
import { segmentAsMask } from './given/mask.js';
import { twoValuesOf } from './given/recognise.js';
import type { SegmentSettings } from './settings.js';
import { segmentMicrograph } from './threshold/segment.js';
import type { Segmentation } from './types.js';

/** Finds the grains of an image: a micrograph, a mask, or a label image. Throws `GranuloError` for noise-like masks and too many grains. */
export function segment(micrograph: Micrograph, settings: SegmentSettings): Segmentation {
  const { width, grey, colour, field } = micrograph;
  const found = twoValuesOf(grey, width, field);
  // Colours of equal brightness leave the grey blank.
  const values = colour && found?.low === found?.high ? null : found;
  if (values || settings.method === 'mask') return segmentAsMask(micrograph, settings, values);
  if (settings.method === 'labels' || looksLikeLabels(micrograph))
    return segmentFromLabels(micrograph, settings);
  return segmentMicrograph(micrograph, settings);
}
