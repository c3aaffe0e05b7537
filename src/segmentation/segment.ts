import { isMaskLike } from '../imaging/drawn.js';
import { paintedOut } from '../imaging/field/paint-out.js';
import type { Micrograph } from '../imaging/types.js';
import { classMapOf } from './given/classes/recognise.js';
import { twoValuesOf } from './given/recognise.js';
import { METHODS } from './methods.js';
import { cutToShape } from './narrow.js';
import { seeksClasses, type SegmentSettings } from './options.js';
import type { Segmentation } from './types.js';

/** Finds the grains of an image: a micrograph, a mask, or a label image. Throws `GranuloError` for noise-like masks and too many grains. */
export async function segment(micrograph: Micrograph, settings: SegmentSettings): Promise<Segmentation> {
  const { shape } = micrograph;
  const painted = paintedOut(micrograph);
  const twoValues = twoValuesOf(painted);
  // Paint would be one more piece of a label or a class.
  const shown = shape && !twoValues && isMaskLike(micrograph) ? micrograph : painted;
  const classMap = seeksClasses(settings) ? classMapOf(micrograph, settings, twoValues) : null;
  const job = { micrograph: shown, settings, twoValues, classMap };
  const method = METHODS.find((each) => each.setting?.name === settings.method || each.claims(job));
  if (!method) throw new Error('No segmentation method claims the image.');
  const found = await method.run(job);
  return shape ? cutToShape(found, shape) : found;
}
