import { NANOMETRES_IN_METRE, positiveNumber } from '../../../calibration/fields.js';
import type { Reading } from '../../../calibration/types.js';

/** The XML runs to megabytes, but its `Scaling` element is short. */
const LONGEST_SCALING_BYTES = 20_000;

/** An uncalibrated file gives 0 or 1 metre, or has pixels as the unit to show. */
function distanceNm(scaling: string, axis: string): number {
  const element = scaling.split(new RegExp(`<Distance\\s[^<>]{0,100}?Id=["']${axis}["']`), 2).at(1) ?? '';
  const [distance] = element.split(/<\/?Distance\b/, 1);
  const metres = positiveNumber(/<Value>([^<]{1,64})</.exec(distance)?.[1]);
  const isInPixels = /<DefaultUnitFormat>\s*(px|pixel)/i.test(distance);
  return metres < 1 && !isInPixels ? metres * NANOMETRES_IN_METRE : NaN;
}

/** `Scaling/Items/Distance`, which is in metres whatever unit ZEN shows. */
export function cziReadings(xml: Buffer): Reading[] {
  for (let at = xml.indexOf('<Scaling'); at >= 0; at = xml.indexOf('<Scaling', at + 1)) {
    if (!/^<Scaling[\s>]/.test(xml.toString('latin1', at, at + 9))) continue;
    const [scaling] = xml.toString('latin1', at, at + LONGEST_SCALING_BYTES).split('</Scaling>', 1);
    if (scaling.includes('<Distance')) {
      const [pixelWidthNm, pixelHeightNm] = ['X', 'Y'].map((axis) => distanceNm(scaling, axis));
      return [{ source: 'CZI scaling', instrument: 'microscope', pixelWidthNm, pixelHeightNm }];
    }
    at += Math.max(0, scaling.length - '<Scaling'.length);
  }
  return [];
}
