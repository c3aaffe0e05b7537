import { randomUUID } from 'node:crypto';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { fileError, readPart } from '../files.js';

/** An entry is its key (a SHA-256), the length of its body, a CRC of key and body, then the body. */
const KEY_BYTES = 32;
const HEADER_BYTES = KEY_BYTES + 8;

/** Logs of earlier settings are kept up to this size, so that going back to them costs nothing. */
const UNUSED_BYTES_KEPT = 1e9;

interface Place {
  log: string;
  position: number;
  length: number;
}

/**
 * Values by key, in append-only logs, one for each run. A killed run leaves at worst a torn last entry,
 * and any entry that fails its check reads as missing. The caller holds the folder's lock.
 */
export class Cache<Value> {
  readonly #folder: string;
  readonly #places = new Map<string, Place>();
  /** Newest first. */
  readonly #oldLogs: { path: string; size: number }[];
  readonly #usedLogs = new Set<string>();
  #writing: { path: string; descriptor: number; size: number } | undefined;
  #reading: { log: string; descriptor: number } | undefined;
  #scratch = Buffer.alloc(0);

  constructor(folder: string) {
    this.#folder = folder;
    try {
      mkdirSync(folder, { recursive: true });
      const logs = readdirSync(folder)
        .sort()
        .map((name) => ({ path: join(folder, name), size: statSync(join(folder, name)).size }));
      for (const { path, size } of logs) this.#index(path, size);
      this.#oldLogs = logs.reverse();
    } catch (error) {
      throw fileError('write', folder, error);
    } finally {
      this.#stopReading();
    }
  }

  get isEmpty(): boolean {
    return this.#places.size === 0;
  }

  get(key: string): Value | undefined {
    return this.#read(key, ({ log, position, length }) => readPart(log, position, length));
  }

  /** Quicker over thousands of entries, but the value's typed arrays are good only until the next glance. */
  glance(key: string): Value | undefined {
    return this.#read(key, (place) => this.#borrow(place));
  }

  #borrow({ log, position, length }: Place): Buffer {
    if (this.#reading?.log !== log) {
      this.#stopReading();
      this.#reading = { log, descriptor: openSync(log, 'r') };
    }
    if (this.#scratch.length < length) this.#scratch = Buffer.allocUnsafe(length);
    return this.#scratch.subarray(0, readSync(this.#reading.descriptor, this.#scratch, 0, length, position));
  }

  #stopReading(): void {
    if (this.#reading) closeSync(this.#reading.descriptor);
    this.#reading = undefined;
  }

  #read(key: string, bytesAt: (place: Place) => Buffer): Value | undefined {
    const place = this.#places.get(key);
    if (!place) return undefined;
    try {
      const entry = bytesAt(place);
      const body = entry.subarray(HEADER_BYTES);
      if (entry.readUInt32LE(KEY_BYTES + 4) !== crc32(body, crc32(key))) return undefined;
      this.#usedLogs.add(place.log);
      return deserialize(body) as Value;
    } catch {
      return undefined;
    }
  }

  put(key: string, value: Value): void {
    const body = serialize(value);
    const header = Buffer.alloc(HEADER_BYTES, key, 'hex');
    header.writeUInt32LE(body.length, KEY_BYTES);
    header.writeUInt32LE(crc32(body, crc32(key)), KEY_BYTES + 4);
    try {
      const log = (this.#writing ??= this.#startLog());
      writeFileSync(log.descriptor, Buffer.concat([header, body]));
      this.#places.set(key, { log: log.path, position: log.size, length: HEADER_BYTES + body.length });
      log.size += HEADER_BYTES + body.length;
    } catch (error) {
      this.close(); // nothing may follow a torn entry
      throw fileError('write', this.#folder, error);
    }
  }

  /** Removes the oldest logs that this run did not need. */
  prune(): void {
    let unused = 0;
    for (const { path, size } of this.#oldLogs) {
      if (!this.#usedLogs.has(path) && (unused += size) > UNUSED_BYTES_KEPT) rmSync(path, { force: true });
    }
  }

  close(): void {
    this.#stopReading();
    if (this.#writing) closeSync(this.#writing.descriptor);
    this.#writing = undefined;
  }

  #startLog(): { path: string; descriptor: number; size: number } {
    const path = join(this.#folder, `${Date.now()}-${randomUUID()}.log`);
    return { path, descriptor: openSync(path, 'wx'), size: 0 };
  }

  #index(log: string, size: number): void {
    for (let position = 0; position + HEADER_BYTES <= size;) {
      const header = this.#borrow({ log, position, length: HEADER_BYTES });
      const length = HEADER_BYTES + header.readUInt32LE(KEY_BYTES);
      if (length === HEADER_BYTES || position + length > size) return;
      this.#places.set(header.toString('hex', 0, KEY_BYTES), { log, position, length });
      position += length;
    }
  }
}
