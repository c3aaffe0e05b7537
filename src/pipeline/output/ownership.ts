import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';
import { crc32 } from 'node:zlib';
import { GranuloError } from '../../errors.js';
import { HEAD_BYTES, isOwnOutput } from '../../imaging/formats/identify.js';
import { readPart } from '../files.js';

/** What marks a file as ours when its folder's list of written files is lost. */
const MARKS: Record<string, RegExp> = {
  '.json': /^\{[^{[]*"granuloVersion":/,
  '.html': /<meta name="generator" content="granulo/,
  '.svg': /<!-- granulo -->/,
  '.csv': /^(\xef\xbb\xbf)?(file[,;]page[,;]name[,;]lot[,;]|lot[,;]verdict[,;]quantity[,;])/,
};

/** A running check sum of a file's content. It notices edits; it is no defence against forgery. */
export class Fingerprint {
  #size = 0;
  #crc = 0;

  add(bytes: Uint8Array): this {
    this.#size += bytes.length;
    this.#crc = crc32(bytes, this.#crc);
    return this;
  }

  toString(): string {
    return `${this.#size}:${this.#crc}`;
  }
}

export function fingerprintOf(path: string): string {
  const fingerprint = new Fingerprint();
  const chunk = Buffer.allocUnsafe(1 << 18);
  const descriptor = openSync(path, 'r');
  try {
    for (let read; (read = readSync(descriptor, chunk)) > 0;) fingerprint.add(chunk.subarray(0, read));
  } finally {
    closeSync(descriptor);
  }
  return fingerprint.toString();
}

function bearsOurMark(path: string, size: number): boolean {
  const extension = extname(path);
  if (extension === '.pdf') return readPart(path, 0, size).includes('\n(granulo)\nendobj');
  const head = readPart(path, 0, HEAD_BYTES);
  return MARKS[extension]?.test(head.toString('latin1')) ?? isOwnOutput(head);
}

/**
 * Refuses to replace a file unless granulo wrote it and nobody has changed it since.
 * `written` holds the fingerprints that granulo gave this path, where they are known.
 */
export function assertReplaceable(path: string, written?: readonly string[]): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if (stats.isFile() && (written ? written.includes(fingerprintOf(path)) : bearsOurMark(path, stats.size)))
    return;
  const cause = written ? 'has been changed since granulo wrote it' : 'was not written by granulo';
  throw new GranuloError(
    `${path} ${cause}, so it will not be overwritten. Move it away, or choose another --out.`,
  );
}
