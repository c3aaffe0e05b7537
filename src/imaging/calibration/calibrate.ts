/** Settles a page's pixel size, and the rows of its info bar where metadata gives them. */
import { GranuloError } from '../../errors.js';
import { parseLengthNm, tidyLength } from '../../numeric/units.js';
import type { Size } from '../../raster/types.js';
import type { Reading } from './types.js';

/** Pixels whose sides differ by less than this share are square: sizes then err by under half of it. */
const SQUARE_TOLERANCE = 0.01;
/** Two pixel sizes agree within this share, which covers JEOL's rounding. */
const AGREEMENT = 0.02;
/** The most that an info bar adds to a picture's height, or that cutting it off takes away. */
const LARGEST_BAR_SHARE = 0.2;
/** From a tenth of a picometre to a metre; beyond that a value is corrupt. */
const [SMALLEST_PIXEL_NM, LARGEST_PIXEL_NM] = [1e-4, 1e9];

export interface Calibration {
  pixelSizeNm: number | null;
  pixelSizeSource: string | null;
  /** Null when no metadata tells of a bar. */
  barRows: number | null;
  warnings: string[];
}

const nm = (length: number): string => `${Number(length.toPrecision(5))} nm`;
const isSquare = (aspect: number): boolean => !(Math.abs(aspect - 1) > SQUARE_TOLERANCE);

/** Restates a reading for the picture's real size. One of another shape was cropped, by an unknown amount. */
function fitToPicture(reading: Reading, { width, height }: Size): Reading {
  const { source, recordedSize } = reading;
  if (!recordedSize) return reading;
  const scale = width / recordedSize.width;
  const extraRows = height - recordedSize.height * scale;
  const recorded = `${recordedSize.width} × ${recordedSize.height}`;
  if (scale !== 1 && Math.abs(extraRows) > LARGEST_BAR_SHARE * height) {
    const warning = `The ${source} describes a picture of ${recorded} pixels, not ${width} × ${height}, and was not used.`;
    return { source, pixelWidthNm: NaN, warning };
  }
  const barRows = reading.barIsAppended ? extraRows : (reading.barRows ?? 0) * scale;
  if (scale === 1) return { ...reading, barRows };
  return {
    source: `${source}, rescaled from a width of ${recordedSize.width}`,
    pixelWidthNm: reading.pixelWidthNm / scale,
    pixelHeightNm: (reading.pixelHeightNm ?? NaN) / scale,
    barRows,
    warning: reading.exportsResized
      ? undefined
      : `The ${source} describes a picture of ${recorded} pixels. This one was taken to be resized, not cropped: check its pixel size.`,
  };
}

function checkSquare({ source, pixelWidthNm, pixelHeightNm = NaN }: Reading): void {
  if (isSquare(pixelHeightNm / pixelWidthNm)) return;
  throw new GranuloError(
    `its pixels are not square: ${nm(pixelWidthNm)} wide and ${nm(pixelHeightNm)} high by the ${source}. ` +
      'Resample it to square pixels (in Fiji, Image > Scale), or set read.metadata to false if the metadata is wrong.',
  );
}

/** Metadata wins over `given`, the user's pixel size; a disagreement is a warning. Refuses non-square pixels. */
export function calibrate(
  size: Size,
  readings: readonly Reading[],
  given: string | null,
  printAspect = 1,
): Calibration {
  const fitted = readings.map((reading) => fitToPicture(reading, size));
  const candidates = fitted.filter(
    ({ pixelWidthNm }) => pixelWidthNm >= SMALLEST_PIXEL_NM && pixelWidthNm <= LARGEST_PIXEL_NM,
  );
  const bar = fitted
    .map(({ barRows = 0 }) => Math.round(barRows))
    .find((rows) => rows > 0 && rows < size.height / 2);
  const fromMetadata = candidates.at(0);
  if (fromMetadata) checkSquare(fromMetadata);
  const fromUser: Reading | undefined =
    given === null ? undefined : { source: 'set by the user', pixelWidthNm: parseLengthNm(given) };
  const chosen = fromMetadata ?? fromUser;
  const warnings = (chosen ? [chosen] : fitted).flatMap(({ warning }) => warning ?? []);
  for (const other of fromUser ? [...candidates, fromUser] : candidates) {
    if (!chosen || Math.abs(other.pixelWidthNm / chosen.pixelWidthNm - 1) <= AGREEMENT) continue;
    const remedy = other === fromUser ? ' Set read.metadata to false to use yours.' : '';
    warnings.push(
      `The pixel size used is ${nm(chosen.pixelWidthNm)} (${chosen.source}), not ${nm(other.pixelWidthNm)} (${other.source}).${remedy}`,
    );
  }
  if (!fromMetadata && printAspect > 0 && Number.isFinite(printAspect) && !isSquare(printAspect)) {
    warnings.push(
      `The file's print density implies pixels ${printAspect.toPrecision(3)} times as high as wide. They were measured as square; if they are not, resample the image.`,
    );
  }
  return {
    pixelSizeNm: chosen ? tidyLength(chosen.pixelWidthNm) : null,
    pixelSizeSource: chosen?.source ?? null,
    barRows: bar ?? null,
    warnings,
  };
}
