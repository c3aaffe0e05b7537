/**
 * Exchanges a folder's files for new ones, all or none. Every earlier file is moved out before any new one is moved
 * in, so two results never stand together. A journal lets the moves be undone, by this run or by the next.
 */
import { existsSync, lstatSync, mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { writing } from '../files.js';
import { fingerprintOf } from './fingerprint.js';
import { STATE_FOLDER } from './layout.js';
import { readLedger, staysInside, writeLedger } from './ledger.js';

/** A file's name in the folder, and its place aside. Both are relative to the folder. */
export type Departure = [name: string, aside: string];
export type Arrival = [name: string, aside: string, fingerprint: string];

function journalOf(folder: string): string {
  return join(folder, STATE_FOLDER, 'swap');
}

function move(from: string, to: string, shownAs: string): void {
  writing(shownAs, () => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  });
}

/** An emptied subfolder goes, so that one whose name changes only in case takes the new spelling. */
function removeEmptied(folder: string, departures: readonly Departure[]): void {
  for (const subfolder of new Set(departures.map(([name]) => posix.dirname(name)))) {
    try {
      for (let name = subfolder; name.includes('/'); name = posix.dirname(name)) {
        if (!lstatSync(join(folder, name)).isDirectory()) break; // a link is the user's
        rmdirSync(join(folder, name));
      }
    } catch {
      // It still holds something.
    }
  }
}

export function isSwapUnfinished(folder: string): boolean {
  return existsSync(journalOf(folder));
}

/** Puts back the files of an unfinished swap. It may itself be cut short, and called again. */
export function undoSwap(folder: string): void {
  const moves = readLedger<Departure | Arrival>(journalOf(folder)).filter(([, aside]) => staysInside(aside));
  for (const [name, asideName, arrived] of moves.reverse()) {
    const [path, aside] = [join(folder, name), join(folder, asideName)];
    const [from, to] = arrived === undefined ? [aside, path] : [path, aside];
    if (!existsSync(from) || existsSync(to)) continue;
    if (arrived === undefined || fingerprintOf(path) === arrived) move(from, to, path);
  }
  rmSync(journalOf(folder), { force: true });
}

export function swap(folder: string, departures: readonly Departure[], arrivals: readonly Arrival[]): void {
  writeLedger(journalOf(folder), [...departures, ...arrivals]);
  try {
    for (const [name, aside] of departures) {
      const path = join(folder, name);
      if (existsSync(path)) move(path, join(folder, aside), path);
    }
    removeEmptied(folder, departures);
    for (const [name, aside] of arrivals) move(join(folder, aside), join(folder, name), join(folder, name));
    rmSync(journalOf(folder));
  } catch (error) {
    undoSwap(folder);
    throw error;
  }
}
