import { existsSync } from 'node:fs';
import { GranuloError } from '../../errors.js';
import { pictureOf } from '../../imaging/picture.js';
import { openImageFile } from '../../imaging/formats/open.js';
import type { Picture } from '../../imaging/types.js';
import { type InputContent, readContent } from '../../pipeline/inputs/content.js';
import type { MeasuredPage } from '../../pipeline/measure/set.js';

const KEPT = 3;

/** The file that was measured, and no other that has taken its place. */
export function contentOf({ input, sha256 }: MeasuredPage): InputContent {
  if (!existsSync(input.path)) {
    throw new GranuloError(
      `${input.file} has been moved or deleted since it was measured. Put it back, or start the review again without it. Its corrections are kept.`,
    );
  }
  const content = readContent(input);
  if (content.sha256 === sha256) return content;
  throw new GranuloError(
    `${input.file} has changed since it was measured. Start the review again to measure it anew.`,
  );
}

/** Decodes the images of the run, and keeps the last few. */
export class Pictures {
  readonly #kept = new Map<string, Picture>();

  async of(page: MeasuredPage): Promise<Picture> {
    const key = `${page.sha256}/${page.page}`;
    const picture = (existsSync(page.input.path) && this.#kept.get(key)) || (await decode(page));
    this.#kept.delete(key);
    this.#kept.set(key, picture);
    for (const old of [...this.#kept.keys()].slice(0, -KEPT)) this.#kept.delete(old);
    return picture;
  }
}

async function decode(page: MeasuredPage): Promise<Picture> {
  const { bytes, sidecars } = contentOf(page);
  const file = await openImageFile(bytes, page.input.file, sidecars);
  return pictureOf((await file.decode((page.page ?? 1) - 1)).raster).picture;
}
