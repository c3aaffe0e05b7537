import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { grouped } from '../../collections.js';
import { GranuloError } from '../../errors.js';
import { listed } from '../../words.js';
import { writing } from '../files.js';
import { fingerprintOf } from './fingerprint.js';
import { STATE_FOLDER } from './layout.js';
import { readLedger, writeLedger } from './ledger.js';

/** Each reason to leave a file alone, and its remedy. The gravest comes first. */
const OBSTACLES = {
  read: 'this command reads it. Choose another --out, or name a copy that is kept elsewhere',
  edited: 'it has been changed since granulo wrote it. Move it away, or choose another --out',
  foreign: `it was not written by granulo, or the record of that in ${STATE_FOLDER} is gone. Move it away, or choose another --out`,
};
type Obstacle = keyof typeof OBSTACLES;
const NAMES_SHOWN = 8;

/** Names that Windows or macOS would take for one another fold to the same text. */
function folded(name: string): string {
  return name.normalize().toLowerCase();
}

/** The same for every way to one file, through links or in another case. Null when there is no such file. */
function identityOf(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? folded(realpathSync(path)) : `${dev}:${ino}`; // some shares do not number their files
  } catch {
    return null;
  }
}

/**
 * Which files of an output folder may be replaced or removed: those that the folder's record says granulo wrote,
 * that are unchanged, and that this command does not read. What a file looks like never counts.
 */
export class Ownership {
  readonly #folder: string;
  readonly #recordPath: string;
  /** Each file's fingerprints: the present one, and during a swap the next one too. */
  readonly #written: Map<string, string[]>;
  #spellings = new Map<string, string[]>();
  #sources = new Set<string | null>();

  constructor(folder: string) {
    this.#folder = folder;
    this.#recordPath = join(folder, STATE_FOLDER, 'written');
    this.#written = new Map(readLedger<[string, string[]]>(this.#recordPath));
    this.#indexSpellings();
  }

  /** Names all of the files that the command reads. */
  protect(paths: readonly string[]): void {
    this.#sources = new Set(paths.map(identityOf).filter((identity) => identity !== null));
  }

  /** The recorded files, some of which may since have been changed or removed. */
  names(): string[] {
    return [...this.#written.keys()];
  }

  /** Whether this very content is in place and on record, under this spelling alone. */
  holds(relative: string, fingerprint: string): boolean {
    const path = join(this.#folder, relative);
    if (!this.#written.get(relative)?.includes(fingerprint)) return false;
    return this.#namesOf(relative).length === 1 && existsSync(path) && fingerprintOf(path) === fingerprint;
  }

  obstacleTo(relative: string): Obstacle | null {
    const path = join(this.#folder, relative);
    return writing(path, () => {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (!stats) return null;
      if (this.#sources.has(identityOf(path))) return 'read';
      const fingerprints = this.#namesOf(relative).flatMap((name) => this.#written.get(name) ?? []);
      if (fingerprints.length === 0) return 'foreign';
      // A power cut can leave a picture empty, and an empty file has nothing to lose.
      const isUnchanged = stats.isFile() && (stats.size === 0 || fingerprints.includes(fingerprintOf(path)));
      return isUnchanged ? null : 'edited';
    });
  }

  assertReplaceable(relatives: readonly string[]): void {
    const blocked = grouped([...new Set(relatives)].map((name) => [this.obstacleTo(name), name]));
    for (const obstacle of Object.keys(OBSTACLES) as Obstacle[]) {
      const [first, ...others] = blocked.get(obstacle) ?? [];
      if (first === undefined) continue;
      const likewise = others.length > 0 ? ` The same goes for ${listed(others, NAMES_SHOWN)}.` : '';
      throw new GranuloError(
        `${join(this.#folder, first)} will not be replaced or removed: ${OBSTACLES[obstacle]}.${likewise}`,
      );
    }
  }

  /** Records the coming files beside the present ones, so that a killed run leaves none unaccounted for. */
  expect(coming: ReadonlyMap<string, string>): void {
    const either = new Map(this.#written);
    for (const [name, fingerprint] of coming) either.set(name, [...(either.get(name) ?? []), fingerprint]);
    writeLedger(this.#recordPath, [...either]);
  }

  settle(placed: ReadonlyMap<string, string>, removed: readonly string[]): void {
    for (const name of removed) this.#written.delete(name);
    for (const [name, fingerprint] of placed) this.#written.set(name, [fingerprint]);
    this.#indexSpellings();
    writeLedger(this.#recordPath, [...this.#written]);
  }

  #indexSpellings(): void {
    this.#spellings = grouped(this.names().map((name) => [folded(name), name]));
  }

  /** The recorded names of one file. On a disk that ignores case they may be spelt otherwise. */
  #namesOf(relative: string): string[] {
    const identity = (name: string): string | null => identityOf(join(this.#folder, name));
    const alike = this.#spellings.get(folded(relative)) ?? [];
    return alike.filter((name) => name === relative || identity(name) === identity(relative));
  }
}
