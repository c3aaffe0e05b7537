import { isDrawn } from '../imaging/drawn.js';
import { paintedOut } from '../imaging/field/paint-out.js';
import type { Micrograph } from '../imaging/types.js';
import { twoValuesOf } from './given/recognise.js';
import { METHODS } from './methods.js';
import { cutToShape } from './narrow.js';
import type { SegmentSettings } from './options.js';
import type { Segmentation } from './types.js';

/** Finds the grains of an image: a micrograph, a mask, or a label image. Throws `GranuloError` for noise-like masks and too many grains. */
export async function segment(micrograph: Micrograph, settings: SegmentSettings): Promise<Segmentation> {
  const { grey, width, height, shape } = micrograph;
  const painted = paintedOut(micrograph);
  const twoValues = twoValuesOf(painted);
  // Paint would be one more piece of a label or a class.
  const shown = shape && !twoValues && isDrawn(grey, width, height) ? micrograph : painted;
  const job = { micrograph: shown, settings, twoValues };
  const method = METHODS.find((each) => each.setting?.name === settings.method || each.claims(job));
  if (!method) throw new Error('No segmentation method claims the image.');
  const found = await method.run(job);
  return shape ? cutToShape(found, shape) : found;
}
