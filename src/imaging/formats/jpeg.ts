/** What a JPEG holds beside its pixels, which sharp decodes: a density, Exif tags, and a Phenom's XML. */
import { GranuloError } from '../../errors.js';
import { NANOMETRES_IN_INCH } from '../../numeric/units.js';
import type { Size } from '../../raster/types.js';
import { tagText } from '../calibration/fields.js';
import { PHENOM_ROOT, readPhenom } from '../calibration/makers/fei.js';
import { tagReadings } from '../calibration/readings.js';
import type { PrintDensity, Reading } from '../calibration/types.js';
import { unitNm } from '../calibration/units.js';
import type { ImageFile } from './raster.js';
import { readDirectories } from './tiff/directory.js';
import { densityOf, metadataOf } from './tiff/metadata.js';
import { openWithVips } from './vips.js';

const [MARKER, JFIF, EXIF, START_OF_SCAN] = [0xff, 0xe0, 0xe1, 0xda];
/** After its name, a JFIF segment has a version, a unit, and the density across and down. */
const [UNIT_AT, ACROSS_AT, DOWN_AT, JFIF_BYTES] = [2, 3, 5, 7];
const JFIF_UNITS_NM = [NaN, NANOMETRES_IN_INCH, unitNm('cm')];
/** JFIF holds only whole numbers. */
const DENSITY_AGREEMENT = 0.02;
const LONGEST_XML = 1e6;

/** What follows `name` in the first segment of that kind. */
function segmentOf(bytes: Buffer, kind: number, name: string): Buffer | undefined {
  for (let at = 2; at + 4 <= bytes.length && bytes[at] === MARKER && bytes[at + 1] !== START_OF_SCAN;) {
    const isPadding = bytes[at + 1] === MARKER;
    const end = isPadding ? at + 1 : at + 2 + bytes.readUInt16BE(at + 2);
    if (bytes[at + 1] === kind && bytes.toString('latin1', at + 4, at + 4 + name.length) === name)
      return bytes.subarray(at + 4 + name.length, end);
    at = end;
  }
  return undefined;
}

function jfifDensity(bytes: Buffer): PrintDensity | undefined {
  const jfif = segmentOf(bytes, JFIF, 'JFIF\0');
  if (!jfif || jfif.length < JFIF_BYTES) return undefined;
  return {
    x: jfif.readUInt16BE(ACROSS_AT),
    y: jfif.readUInt16BE(DOWN_AT),
    unitNm: JFIF_UNITS_NM[jfif[UNIT_AT]] ?? NaN,
  };
}

/** Editors often damage an Exif block, and the picture is none the worse for it. */
function readExif(bytes: Buffer, size: Size): { density?: PrintDensity; readings: Reading[] } {
  const block = segmentOf(bytes, EXIF, 'Exif\0\0');
  if (!block) return { readings: [] };
  try {
    const directories = readDirectories(block, 1);
    const metadata = metadataOf(block, directories);
    // A description that was copied from a TIFF does not hold for a JPEG's resolution.
    const readings = tagReadings({ ...metadata, descriptions: [] }, size);
    return { density: densityOf(directories[0], metadata), readings };
  } catch (error) {
    if (!(error instanceof GranuloError)) throw error;
    return { readings: [] };
  }
}

function settleDensity(
  exif: PrintDensity | undefined,
  jfif: PrintDensity | undefined,
): PrintDensity | undefined {
  const [byExif, byJfif] = [exif, jfif].map((density) => (density ? density.unitNm / density.x : NaN));
  if (!exif || !(byExif > 0)) return jfif && { ...jfif, device: exif?.device };
  if (!(Math.abs(byJfif / byExif - 1) > DENSITY_AGREEMENT)) return exif;
  const [taken, other] = [byExif, byJfif].map((pixelNm) => Math.round(NANOMETRES_IN_INCH / pixelNm));
  return {
    ...exif,
    doubt: `The file records two densities, ${taken}dpi and ${other}dpi, and the first was used.`,
  };
}

/** A Phenom's XML may stand in any segment, or after the end of the picture. */
function phenomReadings(bytes: Buffer): Reading[] {
  const start = bytes.indexOf(`<${PHENOM_ROOT}`, 0, 'latin1');
  if (start < 0) return [];
  const end = bytes.indexOf(`</${PHENOM_ROOT}`, start, 'latin1');
  const reading = readPhenom(
    tagText(bytes.subarray(start, Math.min(start + LONGEST_XML, end < 0 ? Infinity : end))),
  );
  return reading ? [reading] : [];
}

export async function openJpeg(bytes: Buffer): Promise<ImageFile> {
  const file = await openWithVips(bytes);
  return {
    pageCount: file.pageCount,
    async decode(index) {
      const { raster } = await file.decode(index);
      const exif = readExif(bytes, raster);
      return {
        raster,
        density: settleDensity(exif.density, jfifDensity(bytes)),
        readings: () => [...exif.readings, ...phenomReadings(bytes)],
      };
    },
  };
}
