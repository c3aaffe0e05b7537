import { positiveNumber } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';
import { unitNm } from '../units.js';

const PLANE_TAG = 51123;

/** Each page's own JSON. It follows a change of objective, and holds 0 where none was calibrated. */
export function readMicroManager({ tag }: EmbeddedMetadata): Reading | undefined {
  const json = tag(PLANE_TAG)?.toString('latin1') ?? '';
  const micrometres = positiveNumber(/"PixelSize_?um"\s{0,4}:\s{0,4}"?([-+\d.e]{1,30})/i.exec(json)?.[1]);
  if (!micrometres) return undefined;
  return { source: 'Micro-Manager tag', instrument: 'light', pixelWidthNm: micrometres * unitNm('um') };
}
