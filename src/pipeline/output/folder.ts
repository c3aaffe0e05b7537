import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileError } from '../files.js';
import { STATE_FOLDER } from './layout.js';
import { lockFolder } from './lock.js';
import { type Manifest, readManifest, writeManifest } from './manifest.js';
import { assertReplaceable, Fingerprint, fingerprintOf } from './ownership.js';

type OutputContent = string | Uint8Array | Iterable<string>;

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

/**
 * A locked output folder. Files are written aside and put in place together by `commit`, so a failure
 * such as a full disk leaves the earlier files whole.
 */
export class OutputFolder {
  readonly path: string;
  readonly #unlock: () => void;
  readonly #manifest: Manifest;
  /** `aside` is null for a file that is already as it should be. */
  readonly #staged = new Map<string, { aside: string | null; fingerprint: string }>();
  #asideCount = 0;

  constructor(path: string, unlock: () => void) {
    this.path = path;
    this.#unlock = unlock;
    this.#manifest = readManifest(this.statePath('written'));
    this.discard();
  }

  statePath(...parts: string[]): string {
    return join(this.path, STATE_FOLDER, ...parts);
  }

  /** Throws now if a file could not be written later. */
  assertWritable(relative: string): void {
    const target = join(this.path, relative);
    try {
      assertReplaceable(target, this.#manifest.get(relative));
    } catch (error) {
      throw fileError('write', target, error);
    }
  }

  async write(relative: string, content: OutputContent, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    try {
      if (content instanceof Uint8Array && this.#keep(relative, content)) return;
      this.assertWritable(relative);
      await this.#stage(relative, content, signal);
    } catch (error) {
      throw fileError('write', join(this.path, relative), error);
    }
  }

  /** Puts the files in place in the order written, and removes earlier ones of ours that `replaces` names. */
  commit(replaces: (relative: string) => boolean = () => false): void {
    try {
      for (const [relative, { fingerprint }] of this.#staged) {
        const target = join(this.path, relative);
        mkdirSync(dirname(target), { recursive: true });
        const present = this.#manifest.get(relative) ?? (existsSync(target) ? [fingerprintOf(target)] : []);
        this.#manifest.set(relative, [...present, fingerprint]);
      }
      writeManifest(this.statePath('written'), this.#manifest);
      for (const [relative, { aside, fingerprint }] of this.#staged) {
        if (aside) renameSync(aside, join(this.path, relative));
        this.#manifest.set(relative, [fingerprint]);
      }
      for (const relative of this.#manifest.keys()) {
        if (!this.#staged.has(relative) && replaces(relative)) this.#remove(relative);
      }
      writeManifest(this.statePath('written'), this.#manifest);
    } catch (error) {
      throw fileError('write', this.path, error);
    } finally {
      this.discard();
    }
  }

  /** Drops whatever is not committed. */
  discard(): void {
    this.#staged.clear();
    rmSync(this.statePath('aside'), { recursive: true, force: true });
  }

  close(): void {
    this.discard();
    this.#unlock();
  }

  /** Spares thousands of overlays from being written again on a repeat run. */
  #keep(relative: string, bytes: Uint8Array): boolean {
    const fingerprint = new Fingerprint().add(bytes).toString();
    const target = join(this.path, relative);
    if (!this.#manifest.get(relative)?.includes(fingerprint)) return false;
    if (!existsSync(target) || fingerprintOf(target) !== fingerprint) return false;
    this.#staged.set(relative, { aside: null, fingerprint });
    return true;
  }

  async #stage(relative: string, content: OutputContent, signal?: AbortSignal): Promise<void> {
    mkdirSync(this.statePath('aside'), { recursive: true });
    const aside = this.statePath('aside', String(this.#asideCount++));
    const fingerprint = new Fingerprint();
    const descriptor = openSync(aside, 'w');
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
    this.#staged.set(relative, { aside, fingerprint: fingerprint.toString() });
  }

  #remove(relative: string): void {
    const target = join(this.path, relative);
    if (existsSync(target)) {
      if (!this.#manifest.get(relative)?.includes(fingerprintOf(target))) return; // edited since: now the user's
      rmSync(target);
    }
    this.#manifest.delete(relative);
  }
}

export async function openOutputFolder(path: string): Promise<OutputFolder> {
  try {
    return new OutputFolder(path, await lockFolder(join(path, STATE_FOLDER, 'locks'), path));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Fills a folder: all of the files that `fill` writes, or none. */
export async function writeFolder<T>(
  path: string,
  fill: (folder: OutputFolder) => Promise<T>,
  replaces?: (relative: string) => boolean,
): Promise<T> {
  const folder = await openOutputFolder(path);
  try {
    const value = await fill(folder);
    folder.commit(replaces);
    return value;
  } finally {
    folder.close();
  }
}
