/** Settles a page's pixel size from all its sources, and the rows of its info bar where metadata gives them. */
import { GranuloError } from '../../errors.js';
import { tidyLength } from '../../numeric/units.js';
import type { Size } from '../../raster/types.js';
import { givenReading, scanDensityOf } from './density.js';
import { formatNm } from './fields.js';
import { fitToPicture } from './fit.js';
import type { Instrument, PrintDensity, Reading } from './types.js';

/** Pixels whose sides differ by less than this share are square: sizes then err by under half of it. */
const SQUARE_TOLERANCE = 0.01;
/** Two pixel sizes agree within this share, which covers JEOL's rounding. */
const AGREEMENT = 0.02;
/** The finest and coarsest pixels, in nanometres, with room to spare. */
const RANGES: Record<Instrument | 'any', { name: string; least: number; most: number }> = {
  SEM: { name: 'a scanning electron microscope', least: 1e-3, most: 2e5 },
  TEM: { name: 'a transmission electron microscope', least: 1e-4, most: 5e4 },
  light: { name: 'a light microscope', least: 1, most: 5e6 },
  microscope: { name: 'a microscope', least: 1e-4, most: 5e6 },
  any: { name: 'any instrument', least: 1e-4, most: 1e9 },
};
const CONFIRM = 'Check it against the scale bar, and give the right one with --pixel-size.';

export interface Calibration {
  pixelSizeNm: number | null;
  pixelSizeSource: string | null;
  /** The pixel size is a guess, or another source speaks against it. The warnings say why. */
  pixelSizeInDoubt?: true;
  /** The density of an uncalibrated file that looks like a scan. */
  scanDpi?: number;
  /** Null when no metadata tells of a bar. */
  barRows: number | null;
  warnings: string[];
}

/** What else is known of a page. */
export interface ScaleEvidence {
  density?: PrintDensity;
  /** Sources that are not metadata. They hold for the picture as it is, and come after the user's pixel size. */
  others?: readonly Reading[];
  /** The rows of the info bar that shows in the pixels; 0 for none. */
  seenBarRows?: () => number;
}

const isSquare = (aspect: number): boolean => !(Math.abs(aspect - 1) > SQUARE_TOLERANCE);
const hasLength = ({ pixelWidthNm }: Reading): boolean => pixelWidthNm > 0 && pixelWidthNm < Infinity;

function isPlausible({ pixelWidthNm, instrument }: Reading): boolean {
  const { least, most } = RANGES[instrument ?? 'any'];
  return pixelWidthNm >= least && pixelWidthNm <= most;
}

function describeImplausible({ source, pixelWidthNm, instrument }: Reading): string {
  return `The ${source} gives ${formatNm(pixelWidthNm)} a pixel, which is implausible for ${RANGES[instrument ?? 'any'].name}, and was not used. ${CONFIRM}`;
}

function checkSquare({ source, pixelWidthNm, pixelHeightNm = NaN }: Reading): void {
  if (isSquare(pixelHeightNm / pixelWidthNm)) return;
  throw new GranuloError(
    `its pixels are not square: ${formatNm(pixelWidthNm)} wide and ${formatNm(pixelHeightNm)} high by the ${source}. ` +
      'Resample it to square pixels (in Fiji, Image > Scale), or set read.metadata to false if the metadata is wrong.',
  );
}

/** A source in doubt agrees if either of its readings does. */
function agrees(other: Reading, chosen: Reading): boolean {
  const tolerance = Math.max(AGREEMENT, other.tolerance ?? 0, chosen.tolerance ?? 0);
  return [other.pixelWidthNm, other.alternativeNm ?? NaN].some(
    (length) => Math.abs(length / chosen.pixelWidthNm - 1) <= tolerance,
  );
}

function describeDisagreement(chosen: Reading, other: Reading, isMetadataAgainstUser: boolean): string {
  const remedy = isMetadataAgainstUser ? ' Set read.metadata to false to use yours alone.' : '';
  return `The pixel size used is ${formatNm(chosen.pixelWidthNm)} (${chosen.source}), not ${formatNm(other.pixelWidthNm)} (${other.source}).${remedy}`;
}

function printShapeWarnings(density: PrintDensity | undefined): string[] {
  const aspect = density ? density.x / density.y : 1;
  if (!(aspect > 0 && Number.isFinite(aspect)) || isSquare(aspect)) return [];
  return [
    `The file's print density implies pixels ${aspect.toPrecision(3)} times as high as wide. They were measured as square; if they are not, resample the image.`,
  ];
}

/**
 * The first source without a doubt wins: the metadata in `readings`, then `given`, the user's pixel size, then the others.
 * Every source that disagrees with it is a warning. Refuses non-square pixels.
 */
export function calibrate(
  { width, height }: Size,
  readings: readonly Reading[],
  given: string | null,
  { density, others = [], seenBarRows = () => 0 }: ScaleEvidence = {},
): Calibration {
  const fitted = readings.map((reading) => fitToPicture(reading, { width, height, barRows: seenBarRows }));
  const fromUser = given === null ? [] : [givenReading(given, density, readings)];
  const sources = [...fitted, ...fromUser, ...others];
  const candidates = sources.filter((one) => (fromUser.includes(one) ? hasLength(one) : isPlausible(one)));
  const chosen = candidates.find(({ doubt }) => doubt === undefined) ?? candidates.at(0);
  const fromMetadata = fitted.find(isPlausible);
  for (const reading of [fromMetadata, chosen]) if (reading) checkSquare(reading);

  const isUsers = (reading: Reading | undefined): boolean => fromUser.some((one) => one === reading);
  const implausible = isUsers(chosen)
    ? []
    : sources.filter((one) => hasLength(one) && !candidates.includes(one));
  const doubts = [
    ...(chosen?.doubt === undefined ? [] : [`${chosen.doubt} ${CONFIRM}`]),
    ...candidates.flatMap((other) => {
      if (!chosen || agrees(other, chosen)) return [];
      const pair = [chosen, other];
      return describeDisagreement(
        chosen,
        other,
        pair.some((one) => !fitted.includes(one)) && pair.some((one) => fitted.includes(one)),
      );
    }),
    ...implausible.map(describeImplausible),
    ...sources.flatMap(({ caution }) => caution ?? []),
  ];
  const refusals = chosen ? [] : sources.flatMap(({ warning }) => warning ?? []);
  const scanDpi = chosen || refusals.length > 0 ? undefined : scanDensityOf(density);
  const bar = fitted
    .map(({ barRows = 0 }) => Math.round(barRows))
    .find((rows) => rows > 0 && rows < height / 2);
  return {
    pixelSizeNm: chosen ? tidyLength(chosen.pixelWidthNm) : null,
    pixelSizeSource: chosen?.source ?? null,
    ...(chosen && doubts.length > 0 && { pixelSizeInDoubt: true }),
    ...(scanDpi !== undefined && { scanDpi }),
    barRows: bar ?? null,
    warnings: [...new Set([...doubts, ...refusals, ...(fromMetadata ? [] : printShapeWarnings(density))])],
  };
}
