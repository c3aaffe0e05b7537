/** Windows and OS/2 bitmaps. sharp reads none, and image-js ignores their palettes. */
import type { Size } from '../../raster/types.js';
import { NANOMETRES_IN_METRE } from '../calibration/fields.js';
import type { PrintDensity } from '../calibration/types.js';
import { applyPalette, checkSize, cutShort, damaged, unsupported } from './raster.js';
import type { ImageFile, Raster } from './raster.js';

const FILE_HEADER_BYTES = 14;
const OS2_HEADER_BYTES = 12;
const WINDOWS_HEADER_BYTES = 40;
/** The first header that holds an alpha mask. */
const ALPHA_HEADER_BYTES = 56;
const [PLAIN, RLE8, RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [0, 1, 2, 3, 6];
const DEPTHS_OF_COMPRESSION = new Map([
  [PLAIN, [1, 2, 4, 8, 16, 24, 32]],
  [RLE8, [8]],
  [RLE4, [4]],
  [BIT_FIELDS, [16, 32]],
  [ALPHA_BIT_FIELDS, [16, 32]],
]);
const [END_OF_ROW, END_OF_PICTURE, JUMP] = [0, 1, 2];

interface BmpHeader extends Size {
  size: number;
  topDown: boolean;
  bits: number;
  compression: number;
  pixelsAt: number;
  density?: PrintDensity;
}

function readHeader(bytes: Buffer): BmpHeader {
  const size = bytes.readUInt32LE(FILE_HEADER_BYTES);
  const pixelsAt = bytes.readUInt32LE(10);
  if (bytes.length <= Math.max(pixelsAt, FILE_HEADER_BYTES + size)) throw cutShort();
  if (pixelsAt < FILE_HEADER_BYTES + size) throw damaged('its pixels overlap its header');
  const isOs2 = size === OS2_HEADER_BYTES;
  const isFull = size >= WINDOWS_HEADER_BYTES;
  const signedHeight = isOs2 ? bytes.readUInt16LE(20) : bytes.readInt32LE(22);
  return {
    size,
    width: isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18),
    height: Math.abs(signedHeight),
    topDown: signedHeight < 0,
    bits: bytes.readUInt16LE(isOs2 ? 24 : 28),
    compression: isFull ? bytes.readUInt32LE(30) : PLAIN,
    pixelsAt,
    density: isFull
      ? { x: bytes.readInt32LE(38), y: bytes.readInt32LE(42), unitNm: NANOMETRES_IN_METRE }
      : undefined,
  };
}

function readPalette(bytes: Buffer, { size, bits, pixelsAt }: BmpHeader): Uint8Array {
  const start = FILE_HEADER_BYTES + size;
  const entryBytes = size === OS2_HEADER_BYTES ? 3 : 4;
  const entries = Math.min(2 ** bits, Math.floor((pixelsAt - start) / entryBytes));
  // Entries are stored blue first.
  return Uint8Array.from(
    { length: 3 * entries },
    (_, i) => bytes[start + Math.floor(i / 3) * entryBytes + 2 - (i % 3)],
  );
}

/** Where each row starts, from the top. Rows are padded to four bytes. */
function rowStarts(
  bytes: Buffer,
  { width, height, bits, pixelsAt, topDown }: BmpHeader,
): (y: number) => number {
  const stride = 4 * Math.ceil((width * bits) / 32);
  if (pixelsAt + stride * (height - 1) + Math.ceil((width * bits) / 8) > bytes.length) throw cutShort();
  return (y) => pixelsAt + stride * (topDown ? y : height - 1 - y);
}

function readPlainIndices(bytes: Buffer, header: BmpHeader): Uint8Array {
  const { width, height, bits } = header;
  const startOf = rowStarts(bytes, header);
  const indices = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    const start = startOf(y);
    for (let x = 0, bit = 0; x < width; x++, bit += bits) {
      indices[y * width + x] = (bytes[start + (bit >>> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    }
  }
  return indices;
}

function readRunLengthIndices(
  bytes: Buffer,
  { width, height, bits, pixelsAt, topDown }: BmpHeader,
): Uint8Array {
  const indices = new Uint8Array(width * height);
  let [x, y] = [0, 0];
  const put = (byte: number, position: number): void => {
    const index = bits === 8 ? byte : position % 2 === 0 ? byte >> 4 : byte & 0xf;
    if (x < width) indices[(topDown ? y : height - 1 - y) * width + x] = index;
    x++;
  };
  for (let at = pixelsAt; y < height;) {
    if (at + 2 > bytes.length) throw cutShort();
    const [count, code] = [bytes[at++], bytes[at++]];
    if (count > 0) for (let i = 0; i < count; i++) put(code, i);
    else if (code === END_OF_PICTURE) break;
    else if (code === END_OF_ROW) [x, y] = [0, y + 1];
    else {
      const length = code === JUMP ? 2 : 2 * Math.ceil((code * bits) / 16);
      if (at + length > bytes.length) throw cutShort();
      if (code === JUMP) [x, y] = [x + bytes[at], y + bytes[at + 1]];
      else for (let i = 0; i < code; i++) put(bytes[at + ((i * bits) >> 3)], i);
      at += length;
    }
  }
  return indices;
}

/** The bits of red, green, blue and, where there is one, alpha. */
function readMasks(bytes: Buffer, { size, bits, compression }: BmpHeader): number[] {
  if (compression === PLAIN) return bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  const start = FILE_HEADER_BYTES + WINDOWS_HEADER_BYTES;
  const length = compression === ALPHA_BIT_FIELDS || size >= ALPHA_HEADER_BYTES ? 4 : 3;
  if (start + 4 * length > bytes.length) throw cutShort();
  return Array.from({ length }, (_, c) => bytes.readUInt32LE(start + 4 * c)).filter(
    (mask, c) => c < 3 || mask,
  );
}

function readDirectColour(bytes: Buffer, header: BmpHeader): Raster {
  const { width, height, bits } = header;
  const startOf = rowStarts(bytes, header);
  const masks = readMasks(bytes, header);
  const channels = masks.length;
  const data = new Uint8Array(width * height * channels);
  const scales = masks.map((mask) => (mask ? 0xff / mask : 0));
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, at = startOf(y); x < width; x++, at += bits >> 3) {
      let pixel = bytes[at] | (bytes[at + 1] << 8);
      if (bits > 16) pixel |= bytes[at + 2] << 16;
      if (bits > 24) pixel |= bytes[at + 3] << 24;
      for (let c = 0; c < channels; c++) data[to++] = ((pixel & masks[c]) >>> 0) * scales[c] + 0.5;
    }
  }
  return { width, height, channels, data, fullScale: 0xff };
}

export function openBmp(bytes: Buffer): ImageFile {
  const header = readHeader(bytes);
  const { width, height, bits, compression, density } = header;
  checkSize(width, height);
  if (!DEPTHS_OF_COMPRESSION.get(compression)?.includes(bits)) {
    throw unsupported(`a ${bits}-bit BMP with compression ${compression}`);
  }
  const readRaster = (): Raster => {
    if (bits > 8) return readDirectColour(bytes, header);
    const data = (compression === PLAIN ? readPlainIndices : readRunLengthIndices)(bytes, header);
    return applyPalette({ width, height, data }, readPalette(bytes, header));
  };
  return { pageCount: 1, decode: () => ({ raster: readRaster(), density }) };
}
