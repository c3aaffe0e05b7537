/** A page's tags as the makers' readers take them. Exif blocks are TIFF directories too. */
import { NANOMETRES_IN_INCH } from '../../../numeric/units.js';
import { tagText } from '../../calibration/fields.js';
import type { EmbeddedMetadata, PrintDensity } from '../../calibration/types.js';
import { type Directory, TAG } from './directory.js';

const NANOMETRES_IN_CENTIMETRE = 1e7;
/** By the value of the ResolutionUnit tag. */
const RESOLUTION_UNITS_NM = new Map([
  [2, NANOMETRES_IN_INCH],
  [3, NANOMETRES_IN_CENTIMETRE],
]);
/** In the Exif directory. Only a camera records them. */
const [EXPOSURE_TIME, FOCAL_LENGTH] = [33434, 37386];

/** Some writers give a directory two: OME-XML, and then their own. */
export function descriptionsOf(directory: Directory): string[] {
  return directory.repeats(TAG.description).map(tagText);
}

/** `sources` are the page's own directory, then those that speak for it where it is silent. */
export function metadataOf(file: Buffer, sources: readonly Directory[]): EmbeddedMetadata {
  const holderOf = (id: number): Directory | undefined => sources.find((source) => source.bytes(id));
  // Writers that must give every page a resolution give 1.
  const resolved =
    sources.find((source) => ![0, 1, NaN].includes(source.number(TAG.xResolution, 0))) ??
    holderOf(TAG.xResolution);
  const [x, y] = [TAG.xResolution, TAG.yResolution].map((id) => resolved?.number(id, 0) || NaN);
  return {
    file,
    littleEndian: sources[0].littleEndian,
    descriptions: [...new Set(sources)].flatMap(descriptionsOf),
    resolution: {
      x,
      y,
      unitNm: RESOLUTION_UNITS_NM.get(resolved?.number(TAG.resolutionUnit, 0) ?? 0) ?? NaN,
    },
    tag: (id) => holderOf(id)?.bytes(id),
    number: (id) => holderOf(id)?.lone(id) ?? NaN,
  };
}

export function densityOf(directory: Directory, { resolution, tag }: EmbeddedMetadata): PrintDensity {
  const maker = [TAG.make, TAG.model, TAG.software].map((id) => tagText(directory.optional(id))).join(' ');
  const exif = directory.child(TAG.exif);
  const isCamera = [EXPOSURE_TIME, FOCAL_LENGTH].some((id) => exif?.optional(id));
  return {
    ...resolution,
    // Without the tag, the unit is the inch.
    unitNm: tag(TAG.resolutionUnit) || resolution.x === 1 ? resolution.unitNm : NANOMETRES_IN_INCH,
    device: /scan(?!ning|image)/i.test(maker) ? 'scanner' : isCamera ? 'camera' : undefined,
  };
}
