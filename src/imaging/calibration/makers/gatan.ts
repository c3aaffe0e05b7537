import type { EmbeddedMetadata, Reading } from '../types.js';
import { inUnknownUnit, isNoUnit, unitNm } from '../units.js';
import { tagText } from '../fields.js';

const SOURCE = 'DigitalMicrograph tag';
const [X_UNIT_TAG, Y_UNIT_TAG, X_SCALE_TAG, Y_SCALE_TAG] = [65003, 65004, 65009, 65010];

/** Tags from 65000 up are free for anyone's use, so only a text with a single number is DigitalMicrograph's. */
export function readGatan({ tag, number }: EmbeddedMetadata): Reading | undefined {
  const across = tagText(tag(X_UNIT_TAG));
  const down = tagText(tag(Y_UNIT_TAG)) || across;
  if (isNoUnit(across) || !(number(X_SCALE_TAG) > 0)) return undefined;
  const unknown = [across, down].find((unit) => !unitNm(unit));
  if (unknown !== undefined) return inUnknownUnit(SOURCE, unknown);
  return {
    source: SOURCE,
    instrument: 'microscope',
    pixelWidthNm: number(X_SCALE_TAG) * unitNm(across),
    pixelHeightNm: number(Y_SCALE_TAG) * unitNm(down),
  };
}
