import type { Micrograph } from '../imaging/types.js';
import { labelComponents } from './components.js';
import type { SegmentSettings } from './settings.js';
import { twoValuesOf } from './two-valued.js';
import type { LabelImage, Segmentation } from './types.js';

/** Finds the grains of a micrograph. */
export function segment(micrograph: Micrograph, settings: SegmentSettings): Segmentation {
  const { width, height, grey, field } = micrograph;
  const values = twoValuesOf(grey, width, field);
  const level = values
    ? (values.low + values.high) / 2
    : (grey as Uint8Array).reduce((a, b) => a + b, 0) / grey.length;
  let above = 0;
  let seen = 0;
  for (let i = 0; i < grey.length; i += 97, seen++) if (grey[i] > level) above++;
  const polarity = settings.polarity === 'auto' ? (2 * above > seen ? 'dark' : 'bright') : settings.polarity;
  const isReady = values?.low === 0 && polarity === 'bright' && field.width * field.height === grey.length;
  const data = isReady && grey instanceof Uint8Array ? grey : new Uint8Array(grey.length);
  for (let y = field.y; data !== grey && y < field.y + field.height; y++) {
    for (let i = y * width + field.x, end = i + field.width; i < end; i++) {
      data[i] = (polarity === 'bright' ? grey[i] > level : grey[i] < level) ? 1 : 0;
    }
  }
  const mask = { width, height, data };
  let labels: LabelImage | undefined;
  return {
    mask: () => mask,
    labels: () => (labels ??= labelComponents(mask)),
    choices: { method: 'mask', polarity, level },
    warnings: [],
  };
}
