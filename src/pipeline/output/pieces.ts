import { closeSync, fsyncSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Fingerprint } from './fingerprint.js';

export type OutputContent = string | Uint8Array | Iterable<string>;

/** Text is gathered into pieces of about this many characters for each write. */
const PIECE_LENGTH = 1 << 18;

function* piecesOf(content: OutputContent): Generator<Uint8Array> {
  if (typeof content === 'string') return yield Buffer.from(content);
  if (content instanceof Uint8Array) return yield content;
  let text = '';
  for (const part of content) {
    text += part;
    if (text.length < PIECE_LENGTH) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

/** Writes a new file, and returns its fingerprint. */
export async function writePieces(
  path: string,
  content: OutputContent,
  signal?: AbortSignal,
): Promise<string> {
  mkdirSync(dirname(path), { recursive: true });
  const fingerprint = new Fingerprint();
  const descriptor = openSync(path, 'w');
  try {
    for (const piece of piecesOf(content)) {
      writeFileSync(descriptor, piece);
      fingerprint.add(piece);
      await setImmediate();
      signal?.throwIfAborted();
    }
    // Results and tables must outlast a power cut. Pictures are many, and the next run restores them.
    if (!(content instanceof Uint8Array)) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  return fingerprint.toString();
}
