import { formatNm, sizeFrom } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';
import { unitNm } from '../units.js';

const SOURCE = 'TVIPS tag';
/** The first points to the header. Newer files also give it as the second's value, which survives re-saving. */
const [POINTER_TAG, HEADER_TAG] = [37706, 37708];
/** Version 2 adds these fields after the 244 bytes of version 1. Lengths are in nanometres. */
const VERSION_1_BYTES = 244;
const AT = {
  width: 320,
  height: 324,
  pixelWidth: 2724,
  pixelHeight: 2728,
  magnifications: [3292, 3296, 3300],
  cameraPixel: 3684,
  binning: 3700,
  magic: 6064,
};
const MAGIC = 0xaaaaaaaa;
/** The optics confirm the pixel size within this share, which leaves room for a calibration of the lab's own. */
const OPTICS_AGREEMENT = 0.25;

function readVersion2(fields: DataView, littleEndian: boolean): Reading {
  const real = (at: number): number => Number(fields.getFloat32(at, littleEndian).toPrecision(7));
  const whole = (at: number): number => fields.getUint32(at, littleEndian);
  const pixelWidthNm = real(AT.pixelWidth);
  const magnification = AT.magnifications.reduce((product, at) => product * real(at), 1);
  const byOptics = (real(AT.cameraPixel) * whole(AT.binning)) / magnification;
  const isContradicted =
    byOptics > 0 && byOptics < Infinity && Math.abs(byOptics / pixelWidthNm - 1) > OPTICS_AGREEMENT;
  return {
    source: SOURCE,
    instrument: 'TEM',
    pixelWidthNm,
    pixelHeightNm: real(AT.pixelHeight) || NaN,
    recordedSize: sizeFrom(whole(AT.width), whole(AT.height)),
    doubt: isContradicted
      ? `The ${SOURCE} gives ${formatNm(pixelWidthNm)} a pixel, but its camera and magnification give ${formatNm(byOptics)}, as they would for a diffraction pattern.`
      : undefined,
  };
}

/** EM-MENU's binary header. Version 1 holds no pixel size, and leaves it to a resolution per centimetre. */
export function readTvips({
  file,
  littleEndian,
  tag,
  number,
  resolution,
}: EmbeddedMetadata): Reading | undefined {
  const header =
    tag(HEADER_TAG) ?? (number(POINTER_TAG) > 0 ? file.subarray(number(POINTER_TAG)) : undefined);
  if (!header || header.length < VERSION_1_BYTES) return undefined;
  const view = new DataView(header.buffer, header.byteOffset, header.length);
  const version = view.getUint32(0, littleEndian);
  const magicAt = VERSION_1_BYTES + AT.magic;
  if (version === 2 && header.length >= magicAt + 4 && view.getUint32(magicAt) === MAGIC)
    return readVersion2(new DataView(header.buffer, header.byteOffset + VERSION_1_BYTES), littleEndian);
  if (version !== 1 || resolution.unitNm !== unitNm('cm')) return undefined;
  return {
    source: SOURCE,
    instrument: 'TEM',
    pixelWidthNm: resolution.unitNm / resolution.x,
    pixelHeightNm: resolution.unitNm / resolution.y,
  };
}
