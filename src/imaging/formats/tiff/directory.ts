/** The tag directories of a TIFF or BigTIFF file. */
import { GranuloError } from '../../../errors.js';
import { checkPageCount, cutShort, damaged } from '../raster.js';

export const TAG = {
  newSubfileType: 254,
  subfileType: 255,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  make: 271,
  model: 272,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  resolutionUnit: 296,
  software: 305,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  exif: 34665,
} as const;

/** Bytes in one value, by field type. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [RATIONAL, SIGNED_RATIONAL, FLOAT, DOUBLE] = [5, 10, 11, 12];
const TEXT_TYPES = [1, 2, 7];
const BIG_TIFF = 43;

/** A page may come with a thumbnail or a few reduced copies. */
const DIRECTORIES_PER_PAGE = 4;
const MOST_REPEATS = 8;

export interface Directory {
  littleEndian: boolean;
  /** The tag's values; none when it is absent. */
  numbers(tag: number): number[];
  /** The tag's first value. */
  number(tag: number, fallback: number): number;
  /** The tag's value if it holds a single number; else NaN. */
  lone(tag: number): number;
  count(tag: number): number;
  bytes(tag: number): Buffer | undefined;
  /** As `bytes`, for a tag that no figure rests on: undefined too when it is damaged. */
  optional(tag: number): Buffer | undefined;
  /** The bytes of each entry of a tag that is given more than once. */
  repeats(tag: number): Buffer[];
  /** The directory that the tag points to, unless it is damaged. */
  child(tag: number): Directory | undefined;
}

interface TagField {
  at: number;
  count: number;
  type: number;
  size: number;
}

interface Reader {
  file: Buffer;
  littleEndian: boolean;
  /** 4, or 8 in BigTIFF. */
  offsetBytes: number;
  unsigned(at: number, size: number): number;
}

function readerOf(file: Buffer): Reader {
  const littleEndian = file[0] === 0x49;
  const unsigned = (at: number, size: number): number => {
    if (at + size > file.length) throw cutShort();
    if (size === 8) return Number(littleEndian ? file.readBigUInt64LE(at) : file.readBigUInt64BE(at));
    return littleEndian ? file.readUIntLE(at, size) : file.readUIntBE(at, size);
  };
  return { file, littleEndian, unsigned, offsetBytes: unsigned(2, 2) === BIG_TIFF ? 8 : 4 };
}

function valueAt({ file, littleEndian, unsigned }: Reader, at: number, type: number): number {
  if (type === RATIONAL || type === SIGNED_RATIONAL) return unsigned(at, 4) / unsigned(at + 4, 4);
  if (type === FLOAT) return littleEndian ? file.readFloatLE(at) : file.readFloatBE(at);
  if (type === DOUBLE) return littleEndian ? file.readDoubleLE(at) : file.readDoubleBE(at);
  return unsigned(at, TYPE_BYTES[type]);
}

/** The bytes that a directory's count takes, and those of each entry. */
function widthsOf({ offsetBytes }: Reader): [number, number] {
  return [offsetBytes === 8 ? 8 : 2, 4 + 2 * offsetBytes];
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof GranuloError) return undefined;
    throw error;
  }
}

/** Values are read when asked for. Of a repeated tag, the last counts. */
function directoryAt(reader: Reader, start: number): Directory {
  const { file, littleEndian, offsetBytes, unsigned } = reader;
  const [countBytes, entryBytes] = widthsOf(reader);
  const entries = new Map<number, number[]>();
  for (
    let left = unsigned(start, countBytes), entry = start + countBytes;
    left > 0;
    left--, entry += entryBytes
  ) {
    const tag = unsigned(entry, 2);
    entries.set(tag, [...(entries.get(tag) ?? []).slice(1 - MOST_REPEATS), entry]);
  }
  const locate = (tag: number, entry = entries.get(tag)?.at(-1)): TagField | undefined => {
    if (entry === undefined) return undefined;
    const [type, count] = [unsigned(entry + 2, 2), unsigned(entry + 4, offsetBytes)];
    const size = count * (TYPE_BYTES[type] ?? 0);
    if (size === 0) return undefined;
    const inline = entry + 4 + offsetBytes;
    const at = size <= offsetBytes ? inline : unsigned(inline, offsetBytes);
    if (at + size > file.length) throw cutShort();
    return { at, count, type, size };
  };
  const bytesOf = (field: TagField | undefined): Buffer | undefined =>
    field && file.subarray(field.at, field.at + field.size);
  const lone = (tag: number): number => {
    const field = locate(tag);
    return field?.count === 1 && !TEXT_TYPES.includes(field.type)
      ? valueAt(reader, field.at, field.type)
      : NaN;
  };
  return {
    littleEndian,
    lone,
    count: (tag) => locate(tag)?.count ?? 0,
    numbers(tag) {
      const { at, count, type } = locate(tag) ?? { at: 0, count: 0, type: 0 };
      return Array.from({ length: count }, (_, i) => valueAt(reader, at + i * TYPE_BYTES[type], type));
    },
    number(tag, fallback) {
      const field = locate(tag);
      return field ? valueAt(reader, field.at, field.type) : fallback;
    },
    bytes: (tag) => bytesOf(locate(tag)),
    optional: (tag) => unlessDamaged(() => bytesOf(locate(tag))),
    repeats: (tag) => (entries.get(tag) ?? []).flatMap((entry) => bytesOf(locate(tag, entry)) ?? []),
    child: (tag) =>
      unlessDamaged(() =>
        Number.isInteger(lone(tag)) && lone(tag) > 0 ? directoryAt(reader, lone(tag)) : undefined,
      ),
  };
}

export function readDirectories(file: Buffer, most = Infinity): Directory[] {
  const reader = readerOf(file);
  const { offsetBytes, unsigned } = reader;
  const [countBytes, entryBytes] = widthsOf(reader);
  const directories: Directory[] = [];
  const seen = new Set<number>();
  let directoryBytes = 0;
  for (let at = unsigned(offsetBytes, offsetBytes); at !== 0 && !seen.has(at) && seen.size < most;) {
    checkPageCount(seen.add(at).size / DIRECTORIES_PER_PAGE);
    const count = unsigned(at, countBytes);
    // Directories cannot overlap, which bounds the work on a corrupt file.
    directoryBytes += count * entryBytes;
    if (directoryBytes > file.length) throw damaged('its TIFF directories are corrupt or cut short');
    directories.push(directoryAt(reader, at));
    at = unsigned(at + countBytes + count * entryBytes, offsetBytes);
  }
  if (directories.length === 0) throw damaged('it has no TIFF directory');
  return directories;
}
