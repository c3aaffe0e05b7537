import type { Micrograph } from '../imaging/types.js';
import { twoValuesOf } from './given/recognise.js';
import { METHODS } from './methods.js';
import type { SegmentSettings } from './options.js';
import type { Segmentation } from './types.js';

/** Finds the grains of an image: a micrograph, a mask, or a label image. Throws `GranuloError` for noise-like masks and too many grains. */
export async function segment(micrograph: Micrograph, settings: SegmentSettings): Promise<Segmentation> {
  const job = { micrograph, settings, twoValues: twoValuesOf(micrograph) };
  for (const method of METHODS) {
    if (method.setting?.name === settings.method || method.claims(job)) return method.run(job);
  }
  throw new Error('No segmentation method claims the image.');
}
