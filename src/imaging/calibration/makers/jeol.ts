import { fieldsOf, lengthNm, positiveNumber, sizeOf } from '../fields.js';
import type { Reading } from '../types.js';

const EXPORT_WIDTHS = [640, 800, 1280, 2560, 5120];

/**
 * JEOL's `$KEY value` lines. The scale is the marker's length over the bar's pixels, a whole number,
 * so it is good to about 1%. Both hold for `CM_FULL_SIZE`, whatever size was exported.
 */
export function readJeol(text: string): Reading | undefined {
  const fields = fieldsOf(text.replaceAll('$', ''), /\s/);
  const recordedSize = sizeOf(fields.get('cm_full_size'));
  if (!recordedSize && !fields.has('sm_micron_marker')) return undefined;
  const pixelWidthNm = lengthNm(fields.get('sm_micron_marker')) / positiveNumber(fields.get('sm_micron_bar'));
  return {
    source: 'JEOL side-car',
    instrument: 'SEM',
    pixelWidthNm,
    recordedSize,
    exportWidths: EXPORT_WIDTHS,
    barIsAppended: true,
  };
}
