/** The lists that granulo keeps of an output folder: a row for each file, which begins with its relative name. */
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode } from '../files.js';
import { replaceFile } from './file.js';

type LedgerRow = readonly [name: string, ...facts: unknown[]];

export function staysInside(relative: string): boolean {
  return !isAbsolute(relative) && !relative.split(/[\\/]/).includes('..');
}

/** A missing or damaged list reads as empty. One that cannot be opened does not, or it would be written over. */
export function readLedger<Row extends LedgerRow>(path: string): Row[] {
  try {
    const [checksum, json] = readFileSync(path, 'utf8').split('\n');
    if (Number(checksum) !== crc32(json)) return [];
    return (JSON.parse(json) as Row[]).filter(([name]) => staysInside(name));
  } catch (error) {
    if (error instanceof Error && 'syscall' in error && errorCode(error) !== 'ENOENT') throw error;
    return [];
  }
}

export function writeLedger(path: string, rows: readonly LedgerRow[]): void {
  const json = JSON.stringify(rows);
  replaceFile(path, `${crc32(json)}\n${json}\n`);
}
