/** The outlined public images, by the part that training/split.csv gives them. */
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readRows } from './open.mjs';

const SPLIT = fileURLToPath(new URL('../../training/split.csv', import.meta.url));

/** An image of a folder that holds images/ and truth/. */
export function outlinedImage(set, folder, file) {
  return {
    set,
    file,
    path: join(folder, 'images', file),
    truthPath: join(folder, 'truth', `${parse(file).name}.png`),
  };
}

/** `part` is train, validation or test. */
export function imagesOfPart(outlinedDir, part) {
  return readRows(SPLIT)
    .filter((row) => row.part === part)
    .map(({ set, file }) => outlinedImage(set, join(outlinedDir, set), file));
}
