/** Metadata outlives editing. Tells a picture that was resized since it was saved from one that was cropped. */
import type { Size } from '../../raster/types.js';
import { formatNm } from './fields.js';
import type { Reading } from './types.js';

/** The most that an info bar adds to a picture's height, or that cutting it off takes away. */
const LARGEST_BAR_SHARE = 0.2;
/** Resizing rounds a height by up to this many rows. */
const ROUNDING_ROWS = 1.5;
/** A bar found in the pixels is the one expected when it is within this many rows, or this share. */
const [BAR_ROWS_ERROR, BAR_SHARE_ERROR] = [3, 0.12];

/** A picture, and the rows of the info bar that shows in its pixels: 0 for none. */
export interface SeenPicture extends Size {
  barRows(): number;
}

/** `exported` is resized by the instrument itself, and `unrelated` is neither a crop nor a resized copy. */
type History = 'exported' | 'resized' | 'cropped' | 'unrelated';

function isSameBar(seen: number, expected: number): boolean {
  return Math.abs(seen - expected) <= Math.max(BAR_ROWS_ERROR, BAR_SHARE_ERROR * expected);
}

/**
 * Resizing keeps the shape and the bar. A crop may keep the shape too, so a picture that has lost
 * a bar counts as resized only at a width that resizing would give: a whole fraction, or one of the instrument's.
 */
function historyOf(reading: Reading, recorded: Size, picture: SeenPicture): History {
  const { barIsAppended, barRows = 0, exportWidths } = reading;
  const { width, height } = picture;
  const scale = width / recorded.width;
  const extraRows = height - recorded.height * scale;
  const hasBarRows = barIsAppended === true && extraRows > ROUNDING_ROWS;
  const isNearShape = Math.abs(extraRows) <= LARGEST_BAR_SHARE * height;
  const keepsShape = Math.abs(extraRows) <= ROUNDING_ROWS;
  const isExportWidth = exportWidths?.includes(width) === true;
  const tallest = barIsAppended ? recorded.height / (1 - LARGEST_BAR_SHARE) : recorded.height;
  if (scale > 1 || height > tallest) {
    if (!isNearShape) return 'unrelated';
    return isExportWidth && (keepsShape || hasBarRows) ? 'exported' : 'resized';
  }
  const isUsualWidth = isExportWidth || recorded.width % width === 0;
  if (hasBarRows && isNearShape) {
    const seen = picture.barRows();
    if (seen > 0 && isSameBar(seen, extraRows)) return exportWidths && isUsualWidth ? 'exported' : 'resized';
    return seen === 0 && isUsualWidth ? 'resized' : 'cropped';
  }
  if (!keepsShape) return 'cropped';
  const hadBar = exportWidths !== undefined || (barIsAppended === true && barRows > 0);
  const hasLostBar = hadBar && (barIsAppended === true || picture.barRows() === 0);
  return hasLostBar && !isUsualWidth ? 'cropped' : 'resized';
}

/** Where a source records its bar but no size, only a bar of another height gives resizing away. */
function fitToBar(reading: Reading, picture: SeenPicture): Reading {
  const { source, barRows = 0, pixelWidthNm } = reading;
  const seen = barRows > 0 && pixelWidthNm > 0 ? picture.barRows() : 0;
  if (seen === 0 || isSameBar(seen, barRows)) return reading;
  const alternativeNm = (pixelWidthNm * barRows) / seen;
  const doubt = `The ${source} describes an info bar of ${barRows} rows, but this picture shows ${seen}. If it was resized, its pixels are about ${formatNm(alternativeNm)}, not the ${formatNm(pixelWidthNm)} used.`;
  return { ...reading, barRows: Math.max(seen, barRows), doubt, alternativeNm };
}

/** Restates a reading for the picture as it is now. */
export function fitToPicture(reading: Reading, picture: SeenPicture): Reading {
  const { source, recordedSize, pixelWidthNm, pixelHeightNm = NaN, barIsAppended, barRows = 0 } = reading;
  if (!recordedSize) return fitToBar(reading, picture);
  const { width, height } = picture;
  const scale = width / recordedSize.width;
  const fittedRows = barIsAppended ? height - recordedSize.height * scale : barRows * scale;
  if (scale === 1) return { ...reading, barRows: fittedRows };
  const isTurned = width === recordedSize.height && height === recordedSize.width;
  if (isTurned || !(pixelWidthNm > 0)) return { ...reading, barRows: 0 };

  const history = historyOf(reading, recordedSize, picture);
  const mismatch = `The ${source} describes a picture of ${recordedSize.width} × ${recordedSize.height} pixels, not ${width} × ${height}`;
  if (history === 'unrelated')
    return { source, pixelWidthNm: NaN, warning: `${mismatch}, and was not used.` };
  const rescaledNm = pixelWidthNm / scale;
  const [ifCropped, ifResized] = [
    `cropped (${formatNm(pixelWidthNm)} a pixel)`,
    `resized (${formatNm(rescaledNm)} a pixel)`,
  ];
  if (history === 'cropped') {
    const doubt = `${mismatch}. This one was taken to be ${ifCropped}, not ${ifResized}.`;
    return { ...reading, barRows: 0, doubt, alternativeNm: rescaledNm };
  }
  return {
    ...reading,
    source: `${source}, rescaled from a width of ${recordedSize.width}`,
    pixelWidthNm: rescaledNm,
    pixelHeightNm: pixelHeightNm / scale,
    barRows: fittedRows,
    ...(history === 'resized' && {
      doubt: `${mismatch}. This one was taken to be ${ifResized}, not ${ifCropped}.`,
      alternativeNm: pixelWidthNm,
    }),
  };
}
