import { closeSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';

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
