/** The digests of the images, kept between reviews so that a large folder opens without being read again. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { replaceFile } from '../../pipeline/output/file.js';
import { STATE_FOLDER } from '../../pipeline/output/layout.js';

const pathIn = (out: string): string => join(out, STATE_FOLDER, 'digests');
/** Enough for several folders. The oldest go first. */
const MOST_KEPT = 100_000;

/** A missing or damaged list costs only time. */
export function loadDigests(out: string): Map<string, string> {
  try {
    return new Map(
      z.array(z.tuple([z.string(), z.string()])).parse(JSON.parse(readFileSync(pathIn(out), 'utf8'))),
    );
  } catch {
    return new Map();
  }
}

export function saveDigests(out: string, digests: ReadonlyMap<string, string>): void {
  try {
    replaceFile(pathIn(out), JSON.stringify([...digests].slice(-MOST_KEPT)));
  } catch {
    // They are worked out again next time.
  }
}
