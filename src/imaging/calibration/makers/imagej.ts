import { NANOMETRES_IN_INCH } from '../../../numeric/units.js';
import { asPrintSize, densityBehind, roundedDensity, usualDensityNear } from '../density.js';
import { fieldsOf, formatNm, positiveNumber } from '../fields.js';
import type { EmbeddedMetadata, Reading, StackAxes } from '../types.js';
import { inUnknownUnit, isNoUnit, unitNm } from '../units.js';

const SOURCE = 'ImageJ calibration';
/** A resolution per inch or centimetre is believed from here up, where it means pixels of 10 µm or less. */
const COARSEST_FINE_PIXEL_NM = 1e4;
/** Micro-Manager's own form is believed up to pixels of this size. */
const COARSEST_CAMERA_PIXEL_NM = 2e5;
/** Nothing is printed or scanned more coarsely, so a smaller number is not per inch, whatever the tag says. */
const COARSEST_PRINT_PIXEL_NM = NANOMETRES_IN_INCH / 50;

function imageJFields(descriptions: readonly string[]): Map<string, string> {
  return fieldsOf(descriptions.find((text) => text.startsWith('ImageJ=')) ?? '');
}

/** How many images or channels ImageJ's description counts; 1 without one. */
export function imageJCount(descriptions: readonly string[], key: 'images' | keyof StackAxes): number {
  return Math.floor(positiveNumber(imageJFields(descriptions).get(key))) || 1;
}

/** ImageJ calls the pages of any plain stack slices, so they are depths only in a hyperstack or with a spacing. */
export function imageJStack(descriptions: readonly string[]): StackAxes {
  const fields = imageJFields(descriptions);
  const hasDepth = fields.has('hyperstack') || fields.has('spacing');
  return {
    channels: imageJCount(descriptions, 'channels'),
    slices: hasDepth ? imageJCount(descriptions, 'slices') : 1,
    frames: imageJCount(descriptions, 'frames'),
  };
}

/**
 * The description names one unit and the ResolutionUnit tag another. Micro-Manager writes `um` over a resolution per
 * centimetre, and ImageJ reads it so. Other programs leave a default tag, or put in a print density of their own.
 */
function betweenUnits(byDescription: Reading, byTag: Reading, unit: string, isPerInch: boolean): Reading {
  const tagNm = byTag.pixelWidthNm;
  if (isPerInch && tagNm > COARSEST_PRINT_PIXEL_NM) return byDescription;
  const dotsPerInch = usualDensityNear(NANOMETRES_IN_INCH / tagNm);
  if (dotsPerInch) {
    const printSize = asPrintSize(SOURCE, dotsPerInch);
    return {
      ...printSize,
      warning: `${printSize.warning} In its own unit, it would give ${formatNm(byDescription.pixelWidthNm)}.`,
    };
  }
  if (unit === 'um' && !isPerInch && tagNm <= COARSEST_CAMERA_PIXEL_NM)
    return { ...byTag, instrument: 'light' };
  const [taken, other] = tagNm <= COARSEST_FINE_PIXEL_NM ? [byTag, byDescription] : [byDescription, byTag];
  return {
    ...taken,
    alternativeNm: other.pixelWidthNm,
    doubt: `The ${SOURCE} and the TIFF resolution name different units. The pixel size was taken as ${formatNm(taken.pixelWidthNm)}, but may be ${formatNm(other.pixelWidthNm)}.`,
  };
}

/** ImageJ's `unit=` makes the resolution tags a calibration, unless ImageJ merely took it over from a print size. */
export function readImageJ({ descriptions, resolution }: EmbeddedMetadata): Reading | undefined {
  const fields = imageJFields(descriptions);
  const unit = fields.get('unit') ?? '';
  if (isNoUnit(unit)) return undefined;
  const acrossNm = unitNm(unit);
  if (!acrossNm) return inUnknownUnit(SOURCE, unit);
  const inUnits = (across: number, down: number): Reading => ({
    source: SOURCE,
    pixelWidthNm: across / resolution.x,
    pixelHeightNm: down / resolution.y,
  });
  const reading = inUnits(acrossNm, unitNm(fields.get('yunit') ?? unit));
  if (!(reading.pixelWidthNm > 0 && reading.pixelWidthNm < Infinity)) return undefined;
  const inInches = NANOMETRES_IN_INCH / reading.pixelWidthNm;
  // Some programs round a density to whole dots a centimetre.
  const rounded =
    acrossNm === unitNm('cm') && Number.isInteger(resolution.x) ? roundedDensity(resolution.x) : undefined;
  const dotsPerInch =
    acrossNm === NANOMETRES_IN_INCH ? inInches : (densityBehind(reading.pixelWidthNm) ?? rounded);
  if (dotsPerInch) return asPrintSize(SOURCE, dotsPerInch);
  if (!resolution.unitNm || resolution.unitNm === acrossNm) return reading;
  const byTag = inUnits(resolution.unitNm, resolution.unitNm);
  return betweenUnits(reading, byTag, unit, resolution.unitNm === NANOMETRES_IN_INCH);
}
