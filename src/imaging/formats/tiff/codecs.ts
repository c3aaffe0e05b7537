/** The lossless TIFF compressions. Each gives at least `size` bytes, or fewer when the data ends early. */
import { constants, inflateSync } from 'node:zlib';
import type { ZSTDDecoder } from 'zstddec';
import { damaged, unsupported } from '../raster.js';

/** `capacity` is the size of a whole strip, which some writers fill although the last one needs less. */
type Codec = (packed: Buffer, size: number, capacity: number) => Uint8Array;

const [CLEAR, END, FIRST_CODE, TABLE_SIZE] = [256, 257, 258, 4096];
const [NARROWEST_CODE, WIDEST_CODE] = [9, 12];
const starts = new Uint32Array(TABLE_SIZE + 1);
const lengths = new Uint32Array(TABLE_SIZE + 1);

/** Every string of the table already stands in the output, so the table holds only where. */
function unpackLzw(packed: Buffer, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let [written, read, pending, pendingBits] = [0, 0, 0, 0];
  let [next, codeBits] = [FIRST_CODE, NARROWEST_CODE];
  while (written < size) {
    for (; pendingBits < codeBits && read < packed.length; pendingBits += 8)
      pending = (pending << 8) | packed[read++];
    if (pendingBits < codeBits) break;
    pendingBits -= codeBits;
    const code = (pending >> pendingBits) & ((1 << codeBits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      next = FIRST_CODE;
      codeBits = NARROWEST_CODE;
      continue;
    }
    if (code >= next) throw damaged('its LZW data is corrupt');
    const start = written;
    if (code < CLEAR) out[written++] = code;
    else {
      const end = Math.min(size, written + lengths[code]);
      for (let from = starts[code]; written < end;) out[written++] = out[from++];
    }
    // The next entry is this string and the first byte of the one to come.
    starts[next] = start;
    lengths[next] = written - start + 1;
    if (next < TABLE_SIZE) next++;
    if (next === 1 << codeBits && codeBits < WIDEST_CODE) codeBits++;
  }
  return out.subarray(0, written);
}

function unpackBits(packed: Buffer, size: number): Uint8Array {
  const out = new Uint8Array(size);
  let written = 0;
  for (let read = 0; read + 1 < packed.length && written < size;) {
    const code = packed.readInt8(read++);
    if (code >= 0) {
      written += packed.copy(out, written, read, read + code + 1);
      read += code + 1;
    } else if (code > -128) {
      out.fill(packed[read++], written, written + 1 - code);
      written += 1 - code;
    }
  }
  return out.subarray(0, written);
}

function inflate(packed: Buffer, size: number, capacity: number): Uint8Array {
  try {
    const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
    return inflateSync(packed, { chunkSize, maxOutputLength: Math.min(capacity, 2 ** 32 - 1) });
  } catch {
    throw damaged('its Deflate data is corrupt');
  }
}

/** The second is the code that libtiff gave it at first. */
const ZSTANDARD = [50000, 34926];
/** The decoder's memory ends at 2 GB, and must hold a block both packed and unpacked. */
const LARGEST_ZSTANDARD_BLOCK = 9e8;
let zstandard: ZSTDDecoder | undefined;

/** Loads what a compression needs, before its codec is called. */
export async function prepareCodec(compression: number): Promise<void> {
  if (zstandard || !ZSTANDARD.includes(compression)) return;
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  zstandard = decoder;
}

function unpackZstandard(packed: Buffer, _: number, capacity: number): Uint8Array {
  if (Math.max(capacity, packed.length) > LARGEST_ZSTANDARD_BLOCK)
    throw unsupported(`a TIFF with Zstandard strips of over ${LARGEST_ZSTANDARD_BLOCK / 1e6} MB`);
  const bytes = zstandard?.decode(packed, capacity);
  if (!bytes?.length || bytes.length > capacity) throw damaged('its Zstandard data is corrupt');
  return bytes;
}

export const UNCOMPRESSED = 1;
export const LZW = 5;

/** By the value of the Compression tag. */
export const CODECS = new Map<number, Codec>([
  [UNCOMPRESSED, (packed) => packed],
  [LZW, unpackLzw],
  [8, inflate],
  [32946, inflate],
  [32773, unpackBits],
  ...ZSTANDARD.map((code) => [code, unpackZstandard] as const),
]);

/** LZW from before TIFF 5 packs its codes the other way round, which shows in the first of them. */
export function isOldStyleLzw(packed: Buffer): boolean {
  return packed[0] === 0 && (packed[1] & 1) === 1;
}
