import { fieldsOf, NANOMETRES_IN_METRE, positiveNumber } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';

/** Holds a binary thumbnail, then the same lines as the side-car. */
const HEADER_TAG = 50431;

function readText(text: string, source: string): Reading | undefined {
  const fields = fieldsOf(text);
  if (!fields.has('pixelsizex')) return undefined;
  return {
    source,
    instrument: 'SEM',
    pixelWidthNm: positiveNumber(fields.get('pixelsizex')) * NANOMETRES_IN_METRE,
    pixelHeightNm: positiveNumber(fields.get('pixelsizey')) * NANOMETRES_IN_METRE,
    barRows: positiveNumber(fields.get('imagestripsize')),
  };
}

/** Other programs also write `PixelSizeX`, in other units; only under `[MAIN]` is it TESCAN's, in metres. */
export function readTescanSidecar(text: string): Reading | undefined {
  return /\[MAIN\]/i.test(text) ? readText(text, 'TESCAN side-car') : undefined;
}

export function readTescanTag({ tag }: EmbeddedMetadata): Reading | undefined {
  return readText(tag(HEADER_TAG)?.toString('latin1') ?? '', 'TESCAN tag');
}
