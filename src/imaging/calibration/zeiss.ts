import type { Size } from '../../raster/types.js';
import { decodeText } from '../../tables/text.js';
import { fieldsOf, lengthNm, NANOMETRES_IN_METRE, positiveNumber, sizeOf } from './fields.js';
import type { EmbeddedMetadata, Reading } from './types.js';

const [TEXT_TAG, WIDE_TEXT_TAG] = [34118, 34119];
/** `Pixel Size` is that of a picture this wide, whatever the stored size. */
const REFERENCE_WIDTH = 1024;
/** The line, among the bare numbers that open the text, that holds the same size in metres. */
const BARE_SIZE_LINE = 3;
/** Named lengths have four digits. */
const ROUNDING = 0.002;

/** SmartSEM's `Name = value` lines. They say nothing of the data zone, which is drawn over the picture. */
export function readZeiss({ tag }: EmbeddedMetadata, size: Size): Reading | undefined {
  const bytes = tag(TEXT_TAG);
  const text = bytes ? decodeText(bytes) : tag(WIDE_TEXT_TAG)?.toString('utf16le');
  if (text === undefined) return undefined;
  const fields = fieldsOf(text);
  const recordedSize = sizeOf(fields.get('store resolution'));
  const storedWidth = recordedSize?.width ?? size.width;
  const byImagePixel = lengthNm(fields.get('image pixel size')) * storedWidth;
  const byWidth = lengthNm(fields.get('width'));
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
    pixelWidthNm: fieldWidthNm / storedWidth,
    recordedSize,
    exportsResized: true,
  };
}
