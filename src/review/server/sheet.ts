import { GranuloError } from '../../errors.js';
import { closedPixels } from '../edits/field.js';
import { reportOn } from '../edits/outlines.js';
import { packMask } from '../edits/packed.js';
import type { ImageSheet } from '../protocol/answers.js';
import type { Entry, MeasuredReview } from './measured.js';
import type { Pictures } from './pictures.js';

/** An image that failed is shown too if it can be decoded, since all that it lacks may be a scale. */
export async function sheetOf(
  measured: MeasuredReview,
  pictures: Pictures,
  entry: Entry,
): Promise<ImageSheet> {
  const { status, message } = entry.found.values;
  const whole = await pictures.of(entry.found).catch((error: unknown) => {
    throw status === 'failed' ? new GranuloError(message) : error;
  });
  const picture = { ...whole, grey: whole.colour ? new Uint8Array() : whole.grey };
  const { width, height } = picture;
  if (status === 'failed') {
    const none = { width, height, count: 0, bytes: new Uint8Array() };
    return { picture, labels: none, closed: none, fingerprint: null };
  }
  const outlines = measured.outlinesOf(entry);
  const closed = packMask({ width, height, data: closedPixels(outlines.frame) });
  return { picture, labels: outlines.labels, closed, fingerprint: reportOn(outlines).fingerprint };
}
