/** The tag directories of a TIFF or BigTIFF file. */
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
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
} as const;

/** Bytes in one value, by field type. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const [RATIONAL, SIGNED_RATIONAL, FLOAT, DOUBLE] = [5, 10, 11, 12];
const BIG_TIFF = 43;

/** A page may come with a thumbnail or a few reduced copies. */
const DIRECTORIES_PER_PAGE = 4;

export interface Directory {
  littleEndian: boolean;
  /** The tag's values; none when it is absent. */
  numbers(tag: number): number[];
  /** The tag's first value. */
  number(tag: number, fallback: number): number;
  bytes(tag: number): Buffer | undefined;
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

/** `entries` holds the position of each tag's entry. Values are read when asked for. */
function directoryOf(reader: Reader, entries: Map<number, number>): Directory {
  const { file, littleEndian, offsetBytes, unsigned } = reader;
  const locate = (tag: number): { at: number; count: number; type: number; size: number } | undefined => {
    const entry = entries.get(tag);
    if (entry === undefined) return undefined;
    const [type, count] = [unsigned(entry + 2, 2), unsigned(entry + 4, offsetBytes)];
    const size = count * (TYPE_BYTES[type] ?? 0);
    if (size === 0) return undefined;
    const inline = entry + 4 + offsetBytes;
    const at = size <= offsetBytes ? inline : unsigned(inline, offsetBytes);
    if (at + size > file.length) throw cutShort();
    return { at, count, type, size };
  };
  return {
    littleEndian,
    numbers(tag) {
      const { at, count, type } = locate(tag) ?? { at: 0, count: 0, type: 0 };
      return Array.from({ length: count }, (_, i) => valueAt(reader, at + i * TYPE_BYTES[type], type));
    },
    number(tag, fallback) {
      const field = locate(tag);
      return field ? valueAt(reader, field.at, field.type) : fallback;
    },
    bytes(tag) {
      const field = locate(tag);
      return field && file.subarray(field.at, field.at + field.size);
    },
  };
}

export function readDirectories(file: Buffer): Directory[] {
  const reader = readerOf(file);
  const { offsetBytes, unsigned } = reader;
  const countBytes = offsetBytes === 8 ? 8 : 2;
  const entryBytes = 4 + 2 * offsetBytes;
  const directories: Directory[] = [];
  const seen = new Set<number>();
  let directoryBytes = 0;
  for (let at = unsigned(offsetBytes, offsetBytes); at !== 0 && !seen.has(at);) {
    checkPageCount(seen.add(at).size / DIRECTORIES_PER_PAGE);
    const count = unsigned(at, countBytes);
    // Directories cannot overlap, which bounds the work on a corrupt file.
    directoryBytes += count * entryBytes;
    if (directoryBytes > file.length) throw damaged('its TIFF directories are corrupt or cut short');
    const entries = new Map<number, number>();
    for (let i = 0, entry = at + countBytes; i < count; i++, entry += entryBytes)
      entries.set(unsigned(entry, 2), entry);
    directories.push(directoryOf(reader, entries));
    at = unsigned(at + countBytes + count * entryBytes, offsetBytes);
  }
  if (directories.length === 0) throw damaged('it has no TIFF directory');
  return directories;
}
