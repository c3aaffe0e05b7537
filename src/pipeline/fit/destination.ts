/**
 * Writes a model file. It stands alone, with no record of who wrote or edited it, so nothing at its path is ever
 * destroyed: an earlier model is kept under another name, and any other file is refused.
 */
import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { GranuloError } from '../../errors.js';
import { MODEL_FORMAT_VERSION } from '../../models/file/header.js';
import { modelFileSchema } from '../../models/file/model-file.js';
import { writing } from '../files.js';
import { readStored } from '../inputs/stored.js';
import { replaceFile } from '../output/file.js';
import { patiently } from '../output/retry.js';

function isModel(path: string): boolean {
  try {
    readStored(path, 'model', modelFileSchema, MODEL_FORMAT_VERSION);
    return true;
  } catch (error) {
    if (error instanceof GranuloError && error.cause === undefined) return false;
    throw error; // it could not be read at all
  }
}

/** A fit reads no model, so this also keeps it from writing over any of its own inputs. */
export function checkDestination(out: string): void {
  if (!out.endsWith('.json'))
    throw new GranuloError(`--out names the model file, such as model.json, not "${out}".`);
  const stats = writing(out, () => lstatSync(out, { throwIfNoEntry: false }));
  if (!stats || (stats.isFile() && isModel(out))) return;
  throw new GranuloError(
    `${out} was not written by granulo fit, so it will not be overwritten. Move it away, or choose another --out.`,
  );
}

function keepCopy(path: string): string {
  for (let number = 1; ; number++) {
    const copy = path.replace(/\.json$/, `.earlier-${number}.json`);
    if (existsSync(copy)) continue;
    copyFileSync(path, copy, constants.COPYFILE_EXCL);
    return copy;
  }
}

/** Returns a warning that names the earlier model's copy, if one was made. */
export async function writeModel(out: string, text: string): Promise<string[]> {
  let copy: string | undefined;
  await patiently(() =>
    writing(out, () => {
      checkDestination(out);
      if (existsSync(out)) {
        if (readFileSync(out, 'utf8') === text) return;
        copy ??= keepCopy(out);
      }
      mkdirSync(dirname(out), { recursive: true });
      replaceFile(out, text);
    }),
  );
  return copy === undefined ? [] : [`${out} held another model, which is kept as ${copy}.`];
}
