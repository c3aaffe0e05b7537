/** Spares an image from being outlined again when only its scale, or the filter on its grains, has changed. */
import type { ReadSettings } from '../../imaging/settings.js';
import type { Micrograph } from '../../imaging/types.js';
import { fixedMinDiameter } from '../../segmentation/min-diameter.js';
import { sha256Of } from '../inputs/content.js';
import type { MeasureJob } from './records.js';

/** These reach a method only through the field and the least diameter, which are taken as they came out. */
const SCALE_KEYS = ['pixelSize', 'pixelSizes', 'scaleBar', 'metadata'];

/** Equal for two pages only when a method would be given the same pixels, field and settings. */
export function outlineBasis(
  source: { sha256: string; page: number; read: ReadSettings },
  { field, excluded, shape, pixelSizeNm }: Micrograph,
  { segment, weightsSha256 }: MeasureJob,
): string {
  const read = Object.entries(source.read).filter(([key]) => !SCALE_KEYS.includes(key));
  const region = shape && [shape.rowStart.join(), shape.spans.join()];
  const least = fixedMinDiameter(segment, pixelSizeNm);
  return sha256Of(
    JSON.stringify([
      source.sha256,
      source.page,
      read,
      field,
      excluded,
      region,
      segment,
      weightsSha256,
      least,
    ]),
  );
}
