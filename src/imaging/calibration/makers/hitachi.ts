import { fieldsOf, lengthNm, positiveNumber, sizeOf } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';

/** Windows' XPComment, in UTF-16. */
const COMMENT_TAG = 40092;

/** `PixelSize` is in nanometres. `DataSize` includes the bar, whose height is not recorded. */
function readFields(fields: Map<string, string>, source: string): Reading {
  const pixelSize = fields.get('pixelsize');
  return {
    source,
    instrument: 'microscope',
    pixelWidthNm: positiveNumber(pixelSize) || lengthNm(pixelSize),
    recordedSize: sizeOf(fields.get('datasize')),
  };
}

export function readHitachiSidecar(text: string): Reading | undefined {
  return /\[SemImageFile\]|^InstructName\s?=/im.test(text)
    ? readFields(fieldsOf(text), 'Hitachi side-car')
    : undefined;
}

export function readHitachiTag({ tag }: EmbeddedMetadata): Reading | undefined {
  const fields = fieldsOf(tag(COMMENT_TAG)?.toString('utf16le') ?? '');
  return fields.has('pixelsize') && fields.has('magnification')
    ? readFields(fields, 'Hitachi tag')
    : undefined;
}
