import { NANOMETRES_IN_METRE } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';

export const SIS_TAG = 33560;
const SIGNATURE = 'SIS0';
/** The header ends with a count, and a list of entries follows: a kind, a count, and a place in the file. */
const [COUNT_AT, HEADER_BYTES, ENTRY_BYTES, PLACE_AT] = [58, 60, 8, 4];
const GENERAL_DATA = 1;
/** In the general data: a power of ten, and a pixel's width and height in that many metres. */
const [EXPONENT_AT, WIDTH_AT, HEIGHT_AT, GENERAL_BYTES] = [10, 12, 20, 28];

function generalData(header: Buffer, file: Buffer): Buffer | undefined {
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE)
    return undefined;
  const end = Math.min(header.length, HEADER_BYTES + ENTRY_BYTES * header.readUInt16LE(COUNT_AT));
  for (let at = HEADER_BYTES; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (header.readUInt16LE(at) === GENERAL_DATA) return file.subarray(header.readUInt32LE(at + PLACE_AT));
  }
  return undefined;
}

/** The block that analySIS, iTEM and their kin write. The tag points to it, or holds it. */
export function readOlympus({ file, tag, number }: EmbeddedMetadata): Reading | undefined {
  const header = number(SIS_TAG) > 0 ? file.subarray(number(SIS_TAG)) : tag(SIS_TAG);
  const data = header && generalData(header, file);
  if (!data || data.length < GENERAL_BYTES) return undefined;
  const [exponent, width] = [data.readInt16LE(EXPONENT_AT), data.readDoubleLE(WIDTH_AT)];
  if (exponent === 0 && width === 1) return undefined; // never calibrated
  const unitNm = 10 ** exponent * NANOMETRES_IN_METRE;
  return {
    source: 'Olympus SIS tag',
    instrument: 'microscope',
    pixelWidthNm: width * unitNm,
    pixelHeightNm: data.readDoubleLE(HEIGHT_AT) * unitNm || NaN,
  };
}
