import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Sidecar } from '../calibration/types.js';
import { asBuffer, readableFormat, whyUnreadable } from './identify.js';
import type { ImageFile } from './raster.js';

/** Reads the header, and refuses what is past the limits. Its errors do not name the file. */
export async function openImageFile(
  bytes: Uint8Array,
  fileName: string,
  sidecars: readonly Sidecar[] = [],
): Promise<ImageFile> {
  if (bytes.length > LIMITS.imageFileBytes) {
    throw new GranuloError(`the file is past the limit of ${LIMITS.imageFileBytes / 1e9} GB. Split it.`);
  }
  const format = readableFormat(bytes, fileName);
  if (!format) throw new GranuloError(whyUnreadable(bytes, fileName));
  const open = await format.load();
  return open(asBuffer(bytes), sidecars, fileName);
}
