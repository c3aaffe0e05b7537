import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../files.js';
import { Fingerprint } from './fingerprint.js';
import { isResultFile, STATE_FOLDER } from './layout.js';
import { type FolderLock, lockFolder } from './lock.js';
import { Ownership } from './ownership.js';
import { type OutputContent, writePieces } from './pieces.js';
import { patiently } from './retry.js';
import { type Arrival, type Departure, isSwapUnfinished, swap, undoSwap } from './swap.js';

/** Picks out the earlier files that a new set of files takes the place of. */
type Replaces = (relative: string) => boolean;

const ASIDE = `${STATE_FOLDER}/aside`;

/** For housekeeping that the next run would do anyway, and that must not fail a result already in place. */
function ifPossible(tidy: () => void): void {
  try {
    tidy();
  } catch {
    // Left to the next run.
  }
}

/** A place aside that no other file has had, so that a journal can never mistake one for another. */
function freshAside(): string {
  return `${ASIDE}/${randomUUID()}`;
}

/**
 * A locked output folder. Files are written aside and put in place together, so a failure such as a full disk
 * or a file held open leaves the earlier files whole.
 */
export class OutputFolder {
  readonly path: string;
  readonly #lock: FolderLock;
  readonly #ownership: Ownership;
  /** `aside` is null for a file that is already as it should be. */
  readonly #staged = new Map<string, { aside: string | null; fingerprint: string }>();

  constructor(path: string, lock: FolderLock) {
    this.path = path;
    this.#lock = lock;
    this.#ownership = new Ownership(path);
    undoSwap(path);
    this.#discard();
  }

  statePath(...parts: string[]): string {
    return join(this.path, STATE_FOLDER, ...parts);
  }

  /** Names all of the files that the command reads. None of them will be replaced or removed. */
  protect(paths: readonly string[]): void {
    this.#ownership.protect(paths);
  }

  /** The files here that an earlier command wrote. */
  earlierFiles(): string[] {
    return this.#ownership.names().filter((name) => existsSync(join(this.path, name)));
  }

  /** Throws now if these files could not be written later. */
  async assertWritable(relatives: readonly string[]): Promise<void> {
    await patiently(() => this.#ownership.assertReplaceable(relatives));
  }

  /** Writes a file aside, for `replace` to put in place. */
  async write(relative: string, content: OutputContent, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    try {
      if (content instanceof Uint8Array && (await patiently(() => this.#keep(relative, content)))) return;
      const aside = freshAside();
      const fingerprint = await writePieces(join(this.path, aside), content, signal);
      this.#staged.set(relative, { aside, fingerprint });
    } catch (error) {
      throw fileError('write', join(this.path, relative), error);
    }
  }

  /** Puts in place all that `fill` writes, and removes the other earlier files that `replaces` picks; or does neither. */
  async replace<T>(fill: () => Promise<T>, replaces: Replaces, signal?: AbortSignal): Promise<T> {
    try {
      await patiently(() => this.#recover(), signal);
      const value = await fill();
      await patiently(() => this.#commit(replaces), signal);
      return value;
    } catch (error) {
      throw fileError('write', this.path, error);
    } finally {
      this.#discard();
    }
  }

  close(): void {
    ifPossible(() => this.#lock.release());
  }

  #recover(): void {
    this.#lock.assertHeld();
    undoSwap(this.path);
  }

  /** Each attempt checks the files afresh: the program that held one open may have saved it. */
  #commit(replaces: Replaces): void {
    this.#recover();
    const staged = [...this.#staged];
    const fingerprints = new Map(staged.map(([name, { fingerprint }]) => [name, fingerprint]));
    const arrivals = staged.flatMap(([name, { aside, fingerprint }]): Arrival[] =>
      aside ? [[name, aside, fingerprint]] : [],
    );
    const stale = this.#ownership.names().filter((name) => this.#isStale(name, replaces));
    // The last to arrive is the first to leave, so result.json is there only when all that goes with it is.
    const leaving = [...arrivals.map(([name]) => name).reverse(), ...stale];
    this.#ownership.assertReplaceable(leaving);
    this.#ownership.expect(fingerprints);
    const departures = leaving.map((name): Departure => [name, freshAside()]);
    swap(this.path, departures, arrivals);
    ifPossible(() => this.#ownership.settle(fingerprints, stale));
  }

  /** An edited file is left to its user. But one of a result must not stand beside the next, so it stops the swap. */
  #isStale(relative: string, replaces: Replaces): boolean {
    if (this.#staged.has(relative) || !replaces(relative)) return false;
    return isResultFile(relative) || this.#ownership.obstacleTo(relative) !== 'edited';
  }

  /** Drops whatever is aside, unless a swap has still to be undone. */
  #discard(): void {
    this.#staged.clear();
    ifPossible(() => {
      this.#lock.assertHeld();
      if (!isSwapUnfinished(this.path)) rmSync(join(this.path, ASIDE), { recursive: true, force: true });
    });
  }

  /** Spares thousands of overlays from being written again on a repeat run. */
  #keep(relative: string, bytes: Uint8Array): boolean {
    const fingerprint = new Fingerprint().add(bytes).toString();
    if (!this.#ownership.holds(relative, fingerprint)) return false;
    this.#staged.set(relative, { aside: null, fingerprint });
    return true;
  }
}

export async function openOutputFolder(path: string): Promise<OutputFolder> {
  let lock: FolderLock | undefined;
  try {
    const held = (lock = await lockFolder(join(path, STATE_FOLDER, 'locks'), path));
    return await patiently(() => new OutputFolder(path, held));
  } catch (error) {
    lock?.release();
    throw fileError('write', path, error);
  }
}

/** Fills a folder: all of the files that `fill` writes, or none. */
export async function writeFolder<T>(
  path: string,
  fill: (folder: OutputFolder) => Promise<T>,
  replaces: Replaces = () => false,
): Promise<T> {
  const folder = await openOutputFolder(path);
  try {
    return await folder.replace(() => fill(folder), replaces);
  } finally {
    folder.close();
  }
}
