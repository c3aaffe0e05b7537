import { nanometresIn } from '../../numeric/units.js';
import { fieldsOf, positiveNumber } from './fields.js';
import type { EmbeddedMetadata, Reading, StackAxes } from './types.js';

const NANOMETRES_IN_INCH = 25.4e6;
/** What screens and printers leave in a file, in dots per inch. */
const PRINT_DENSITIES = [72, 96, 150, 300];

function imageJFields(description: string): Map<string, string> {
  return fieldsOf(description.startsWith('ImageJ=') ? description : '');
}

/** How many images or channels ImageJ's description counts; 1 in any other description. */
export function imageJCount(description: string, key: 'images' | keyof StackAxes): number {
  return Math.floor(positiveNumber(imageJFields(description).get(key))) || 1;
}

/** ImageJ calls the pages of any plain stack slices, so they are depths only in a hyperstack or with a spacing. */
export function imageJStack(description: string): StackAxes {
  const fields = imageJFields(description);
  const hasDepth = fields.has('hyperstack') || fields.has('spacing');
  return {
    channels: imageJCount(description, 'channels'),
    slices: hasDepth ? imageJCount(description, 'slices') : 1,
    frames: imageJCount(description, 'frames'),
  };
}

/** ImageJ writes µ as the six characters `\u00B5`. */
function unescape(text: string): string {
  return text.replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** ImageJ's `unit=` makes the resolution tags a calibration, unless ImageJ merely took it over from a print size. */
export function readImageJ({ description, resolution }: EmbeddedMetadata): Reading | undefined {
  const fields = imageJFields(description);
  const unit = unescape(fields.get('unit') ?? 'pixel');
  if (/^pixels?$/i.test(unit)) return undefined;
  const source = 'ImageJ calibration';
  const pixelWidthNm = (nanometresIn(unit) ?? NaN) / resolution.x;
  const pixelHeightNm = (nanometresIn(unescape(fields.get('yunit') ?? unit)) ?? NaN) / resolution.y;
  const dotsPerInch = NANOMETRES_IN_INCH / pixelWidthNm;
  const isPrintSize =
    /^inch/i.test(unit) || (unit === 'cm' && PRINT_DENSITIES.includes(Math.round(dotsPerInch)));
  if (!isPrintSize && nanometresIn(unit)) return { source, pixelWidthNm, pixelHeightNm };
  const cause = isPrintSize ? 'is most likely a print size' : 'is not a known unit of length';
  return { source, pixelWidthNm: NaN, warning: `The ImageJ scale in "${unit}" ${cause}, and was not used.` };
}
