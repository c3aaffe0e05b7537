import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../files.js';
import { assertReplaceable } from './ownership.js';

/** Replaces a file whole or not at all. */
export function replaceFile(path: string, text: string): void {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  const descriptor = openSync(partial, 'w');
  try {
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Writes one file outside an output folder, never over a file that granulo did not write. */
export function writeOwnFile(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    assertReplaceable(path);
    replaceFile(path, text);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
