import type { Size } from '../../../raster/types.js';
import { decodeText } from '../../../tables/text.js';
import { fieldsOf, lengthNm, NANOMETRES_IN_METRE, positiveNumber, sizeOf } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';

const [TEXT_TAG, WIDE_TEXT_TAG] = [34118, 34119];
/** `Pixel Size` is that of a picture this wide, whatever the stored size. */
const REFERENCE_WIDTH = 1024;
/** The line, among the bare numbers that open the text, that holds the same size in metres. */
const BARE_SIZE_LINE = 3;
/** Named lengths have four digits. */
const ROUNDING = 0.002;
/** The widths at which SmartSEM stores a picture, and the shape of them all. */
const STORE_WIDTHS = [512, 1024, 2048, 3072, 4096, 6144, 8192, 12288, 16384, 24576, 32768];
const STORE_ASPECT = 3 / 4;

/** For a text that names no size: the width that its lengths imply, else the least that can hold this picture. */
function likelyStoreSize(impliedWidth: number, { width }: Size): Size | undefined {
  const stored =
    STORE_WIDTHS.find((candidate) => Math.abs(candidate / impliedWidth - 1) < ROUNDING) ??
    STORE_WIDTHS.find((candidate) => candidate === width || candidate >= Math.max(width, REFERENCE_WIDTH));
  const isAsStored = stored === undefined || Math.abs(width / impliedWidth - 1) < ROUNDING;
  return isAsStored ? undefined : { width: stored, height: stored * STORE_ASPECT };
}

/** SmartSEM's `Name = value` lines. They say nothing of the data zone, which is drawn over the picture. */
export function readZeiss({ tag }: EmbeddedMetadata, size: Size): Reading | undefined {
  const bytes = tag(TEXT_TAG);
  const text = bytes ? decodeText(bytes) : tag(WIDE_TEXT_TAG)?.toString('utf16le');
  if (text === undefined) return undefined;
  const fields = fieldsOf(text);
  const [imagePixel, byWidth] = [lengthNm(fields.get('image pixel size')), lengthNm(fields.get('width'))];
  const recordedSize = sizeOf(fields.get('store resolution')) ?? likelyStoreSize(byWidth / imagePixel, size);
  const storedWidth = recordedSize?.width ?? size.width;
  const byImagePixel = imagePixel * storedWidth;
  const byReferencePixel = lengthNm(fields.get('pixel size')) * REFERENCE_WIDTH;
  const byBareNumber =
    positiveNumber(text.split('\n', BARE_SIZE_LINE + 1)[BARE_SIZE_LINE]) *
    NANOMETRES_IN_METRE *
    REFERENCE_WIDTH;
  const isConfirmed = Math.abs(byImagePixel / byWidth - 1) < ROUNDING;
  const fieldWidthNm = isConfirmed
    ? byImagePixel
    : byReferencePixel || byImagePixel || byWidth || byBareNumber;
  return {
    source: 'Zeiss tag',
    instrument: 'SEM',
    pixelWidthNm: fieldWidthNm / storedWidth,
    recordedSize,
    exportWidths: STORE_WIDTHS,
  };
}
