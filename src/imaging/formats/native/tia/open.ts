/** The series files (SER) of TIA and ES Vision, after Emispec's description. */
import type { GranuloError } from '../../../../errors.js';
import type { Size } from '../../../../raster/types.js';
import type { Sidecar } from '../../../calibration/types.js';
import { damaged, type DecodedPage, type ImageFile, upright } from '../../raster.js';
import { sameFieldWarnings } from '../../same-field.js';
import { isReciprocalStep, metreStepNm } from '../axes.js';
import { ByteCursor, checkEntryCount } from '../cursor.js';
import { BOTTOM_ROW_FIRST, pixelBytes, type SampleType, storedRaster } from '../samples.js';
import { CONTENTS, fileOfSeries, notAMicrograph, refusedSeries } from '../series.js';
import { type EmiAccount, emiAccountOf } from './emi.js';

/** From this version on, positions in the file take 8 bytes. */
const WIDE_VERSION = 0x0220;
const [SPECTRA, PICTURES] = [0x4120, 0x4122];
/** Each element is tagged with a position of the beam, as well as its time. */
const POSITION_TAGS = 0x4142;
/** By their codes, from 1. The two after these are complex. */
const TYPES: readonly SampleType[] = [
  'uint8',
  'uint16',
  'uint32',
  'int8',
  'int16',
  'int32',
  'float32',
  'float64',
];

interface SeriesElement extends Size {
  /** Where its first pixel lies, and the step to the next, along x and then y. */
  axes: { origin: number; step: number }[];
  /** Undefined for complex numbers. */
  type?: SampleType;
  pixels: Buffer;
}

function readElement(file: Buffer, position: number): SeriesElement {
  const cursor = new ByteCursor(file, position);
  const axes = [0, 1].map(() => {
    const [offset, step, element] = [cursor.float64(), cursor.float64(), cursor.int32()];
    return { origin: offset - element * step, step };
  });
  const [code, width, height] = [cursor.unsigned(2), cursor.int32(), cursor.int32()];
  if (code < 1 || code > TYPES.length + 2) throw damaged(`a frame has the unknown data type ${code}`);
  const type = TYPES.at(code - 1);
  return { width, height, axes, type, pixels: cursor.take(type ? width * height * pixelBytes({ type }) : 0) };
}

function refusalOf(first: SeriesElement, isScan: boolean, emi?: EmiAccount): GranuloError | undefined {
  if (!first.type) return notAMicrograph(CONTENTS.complex);
  if (isScan) return notAMicrograph(CONTENTS.scannedPatterns, 'it has a frame for each position of the beam');
  if (isReciprocalStep(first.axes[0].step)) return notAMicrograph(CONTENTS.pattern, 'its pixels are in 1/m');
  return emi?.isPattern ? notAMicrograph(CONTENTS.pattern, 'its EMI file says so') : undefined;
}

function pageOf({ axes, type, pixels, ...size }: SeriesElement, frames: number): DecodedPage {
  if (!type) throw notAMicrograph(CONTENTS.complex);
  const [pixelWidthNm, pixelHeightNm] = axes.map(({ step }) => metreStepNm(step));
  return {
    raster: upright(storedRaster(pixels, size, { type }), BOTTOM_ROW_FIRST),
    readings: () => [{ source: 'TIA series', instrument: 'TEM', pixelWidthNm, pixelHeightNm }],
    warnings: sameFieldWarnings([{ frames }]),
  };
}

export function openSer(file: Buffer, sidecars: readonly Sidecar[]): ImageFile {
  const header = new ByteCursor(file, 4);
  const positionBytes = header.unsigned(2) >= WIDE_VERSION ? 8 : 4;
  // An acquisition that was stopped has fewer frames than were planned.
  const [kind, tagKind, planned, frames] = [0, 1, 2, 3].map(() => header.unsigned(4));
  if (kind === SPECTRA) {
    const isMap = tagKind === POSITION_TAGS && frames > 1;
    throw notAMicrograph(isMap ? CONTENTS.spectrumImage : CONTENTS.spectrum);
  }
  if (kind !== PICTURES || frames > planned) throw damaged('its header is not that of a TIA series');
  if (frames === 0) return fileOfSeries([]);
  checkEntryCount(frames);
  const table = new ByteCursor(file, header.unsigned(positionBytes));
  const positions = Array.from({ length: frames }, () => table.unsigned(positionBytes));
  const first = readElement(file, positions[0]);
  const emi = emiAccountOf(sidecars, first.axes[0].step);
  const refusal = refusalOf(first, tagKind === POSITION_TAGS && frames > 1, emi);
  if (refusal && !first.type) return fileOfSeries([refusedSeries(refusal)]);
  // All are read now, so that a file that is cut short is not measured in part.
  const elements = refusal ? [first] : positions.map((position) => readElement(file, position));
  return fileOfSeries([
    {
      frames,
      refusal,
      exposureOf: (frame) => {
        const { width, height, axes } = elements[frame];
        if (!emi?.scanId) return undefined;
        return { key: JSON.stringify([emi.scanId, frame, width, height, axes]), spansFiles: true };
      },
      decode: (frame) => pageOf(elements[frame], frames),
    },
  ]);
}
