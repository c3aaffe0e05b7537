import { realpathSync } from 'node:fs';
import { GranuloError } from '../../errors.js';
import { type RegionMask, regionMaskOf } from '../../imaging/field/mask-file.js';
import { pictureOf } from '../../imaging/picture.js';
import { openImageFile } from '../../imaging/formats/open.js';
import { LIMITS } from '../../limits.js';
import { readLimited } from '../files.js';
import { sha256Of } from './content.js';
import type { InputFile } from './find.js';

function isSameFile(a: string, b: string): boolean {
  try {
    return realpathSync(a) === realpathSync(b);
  } catch {
    return false; // a dangling link, which gets a row of its own
  }
}

/** Reads the mask file that `read.region` names. */
export async function loadRegionMask(
  path: string,
  inputs: readonly InputFile[],
): Promise<{ mask: RegionMask; sha256: string }> {
  const bytes = readLimited(path, LIMITS.imageFileBytes, `${path}, the mask of read.region`);
  try {
    if (inputs.some((input) => input.size === bytes.length && isSameFile(input.path, path)))
      throw new GranuloError('it is among the images, and would be measured. Move it out of their folder.');
    const page = await (await openImageFile(bytes, path)).decode(0);
    return { mask: regionMaskOf(pictureOf(page.raster).picture), sha256: sha256Of(bytes) };
  } catch (error) {
    if (!(error instanceof GranuloError)) throw error;
    throw new GranuloError(`${path}, the mask of read.region: ${error.message}`);
  }
}
