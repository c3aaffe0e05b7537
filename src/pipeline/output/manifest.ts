import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { crc32 } from 'node:zlib';
import { replaceFile } from './file.js';

/**
 * The files that granulo wrote in a folder, each with its fingerprints: the present one, and during a commit
 * the next one too, so that a run killed halfway leaves no file unaccounted for.
 */
export type Manifest = Map<string, string[]>;

/** A missing or damaged manifest reads as empty; our files are then known by their marks. */
export function readManifest(path: string): Manifest {
  try {
    const [checksum, json] = readFileSync(path, 'utf8').split('\n');
    if (Number(checksum) !== crc32(json)) return new Map();
    const entries = JSON.parse(json) as [string, string[]][];
    return new Map(entries.filter(([name]) => !isAbsolute(name) && !name.split(/[\\/]/).includes('..')));
  } catch {
    return new Map();
  }
}

export function writeManifest(path: string, manifest: Manifest): void {
  const json = JSON.stringify([...manifest]);
  replaceFile(path, `${crc32(json)}\n${json}\n`);
}
