/** MRC and CCP4 images, stacks and volumes. Each section is a page. */
import type { GranuloError } from '../../../../errors.js';
import type { Reading } from '../../../calibration/types.js';
import { checkSize, damaged, type ImageFile, type Raster, unsupported, upright } from '../../raster.js';
import { sameFieldWarnings } from '../../same-field.js';
import { isReciprocalStep, metreStepNm } from '../axes.js';
import { unitNm } from '../../../calibration/units.js';
import { ByteCursor } from '../cursor.js';
import { BOTTOM_ROW_FIRST, pixelBytes, type PixelCoding, storedRaster } from '../samples.js';
import { CONTENTS, fileOfSeries, notAMicrograph } from '../series.js';
import { type FeiSection, feiSection } from './fei.js';
import { MRC_HEADER_BYTES, type MrcHeader, readMrcHeader } from './header.js';

const COMPLEX_MODES = [3, 4];
/** Two pixels a byte, the first in the low half. */
const FOUR_BIT_MODE = 101;
const MRC_2014 = 20140;
/** A step this close to 1 Å, or an angle this close to 90°, differs from it only by rounding. */
const [STEP_ROUNDING, ANGLE_ROUNDING] = [1e-6, 0.5];

/** MRC2014 has signed bytes, and most programs before it unsigned ones. IMOD says which, and the range shows it. */
function hasSignedBytes({ imodFlags, range, version }: MrcHeader): boolean {
  if (imodFlags !== undefined) return (imodFlags & 1) === 1;
  return range ? range.most <= 0x7f : version >= MRC_2014;
}

function codingOf(header: MrcHeader): PixelCoding {
  const { mode, range, littleEndian } = header;
  const codings: Partial<Record<number, PixelCoding>> = {
    0: { type: hasSignedBytes(header) ? 'int8' : 'uint8' },
    // Older camera programs put unsigned counts here.
    1: { type: range && range.least >= 0 && range.most > 0x7fff ? 'uint16' : 'int16' },
    2: { type: 'float32' },
    6: { type: 'uint16' },
    12: { type: 'float16' },
    16: { type: 'uint8', order: 'rgb' },
    [FOUR_BIT_MODE]: { type: 'uint8' },
  };
  if (COMPLEX_MODES.includes(mode)) throw notAMicrograph(CONTENTS.complex);
  const coding = codings[mode];
  if (!coding) throw unsupported(`an MRC file of mode ${mode}`);
  return { ...coding, littleEndian };
}

function fourBitRaster(bytes: Buffer, { width, height }: MrcHeader): Raster {
  const rowBytes = Math.ceil(width / 2);
  const data = new Uint8Array(width * height);
  for (let y = 0, i = 0; y < height; y++)
    for (let x = 0; x < width; x++) data[i++] = (bytes[y * rowBytes + (x >> 1)] >> (4 * (x & 1))) & 0xf;
  return { width, height, channels: 1, data, fullScale: 0xf };
}

function headerReading({ steps, angle }: MrcHeader): Reading {
  const source = 'MRC header';
  if (Math.abs(steps[0] - 1) < STEP_ROUNDING) {
    const warning =
      'The MRC header gives exactly 1 Å a pixel, which programs write when they know no size, so it was not used. If it is right, give --pixel-size 0.1nm.';
    return { source, pixelWidthNm: NaN, warning };
  }
  const [pixelWidthNm, pixelHeightNm] = steps.map((step) => (step > 0 ? step * unitNm('Å') : NaN));
  const doubt =
    Math.abs(angle - 90) > ANGLE_ROUNDING && pixelWidthNm > 0
      ? `The MRC header puts its axes at ${angle.toFixed(1)}° to each other. They were measured as at right angles.`
      : undefined;
  return { source, instrument: 'microscope', pixelWidthNm, pixelHeightNm, doubt };
}

/** The main header comes first: a program that bins a stack mends it, and copies the extended one as it is. */
function readingsOf(header: MrcHeader, fei?: FeiSection): Reading[] {
  const [pixelWidthNm = NaN, pixelHeightNm] = fei?.steps.map(metreStepNm) ?? [];
  const extended: Reading = { source: 'FEI extended header', instrument: 'TEM', pixelWidthNm, pixelHeightNm };
  return fei ? [headerReading(header), extended] : [headerReading(header)];
}

function refusalOf({ height }: MrcHeader, fei?: FeiSection): GranuloError | undefined {
  if (height === 1) return notAMicrograph(CONTENTS.profile, 'it has one row');
  if (fei && isReciprocalStep(fei.steps[0])) return notAMicrograph(CONTENTS.pattern, 'its pixels are in 1/m');
  return fei?.isPattern
    ? notAMicrograph(CONTENTS.pattern, 'the microscope was in diffraction mode')
    : undefined;
}

export function openMrc(file: Buffer): ImageFile {
  const header = readMrcHeader(file);
  const { width, height, sections, mode } = header;
  if (header.isPriism) throw unsupported('a Priism or DeltaVision file');
  const coding = codingOf(header);
  checkSize(width, height);
  if (sections < 1) throw damaged(`its header gives ${sections} sections`);
  const sectionBytes = height * (mode === FOUR_BIT_MODE ? Math.ceil(width / 2) : width * pixelBytes(coding));
  const cursor = new ByteCursor(file, MRC_HEADER_BYTES);
  const [extended, pixels] = [cursor.take(header.extendedBytes), cursor.take(sections * sectionBytes)];
  // Rows run upwards, except in FEI's files that IMOD has not rewritten.
  const isTopDown =
    header.isMarkedTopDown || (/^FEI/.test(header.extendedType) && header.imodFlags === undefined);
  const warnings = sameFieldWarnings([header.isVolume ? { slices: sections } : { frames: sections }]);
  return fileOfSeries([
    {
      frames: sections,
      refusal: refusalOf(header, feiSection(extended, header, 0)),
      decode: (section) => {
        const bytes = pixels.subarray(section * sectionBytes);
        const raster =
          mode === FOUR_BIT_MODE ? fourBitRaster(bytes, header) : storedRaster(bytes, header, coding);
        return {
          raster: isTopDown ? raster : upright(raster, BOTTOM_ROW_FIRST),
          readings: () => readingsOf(header, feiSection(extended, header, section)),
          warnings,
        };
      },
    },
  ]);
}
