/** PBM, PGM and PPM, as text (P1 to P3) or binary (P4 to P6). A file may hold several pictures in a row. */
import { checkPageCount, checkSize, cutShort, damaged, type ImageFile, type Raster } from './raster.js';

const [HASH, ZERO, NINE, SPACE, LINE_FEED, RETURN] = Buffer.from('#09 \n\r');
const LARGEST_SAMPLE = 0xffff;

interface Cursor {
  bytes: Buffer;
  at: number;
}

interface PnmHeader extends Omit<Raster, 'data'> {
  isBitmap: boolean;
  isText: boolean;
  pixelsAt: number;
}

function skipBlanks(cursor: Cursor): void {
  const { bytes } = cursor;
  for (let inComment = false; cursor.at < bytes.length; cursor.at++) {
    const byte = bytes[cursor.at];
    if (byte === HASH) inComment = true;
    else if (byte === LINE_FEED || byte === RETURN) inComment = false;
    else if (!inComment && byte > SPACE) return;
  }
}

function readNumber(cursor: Cursor, mostDigits = Infinity): number {
  skipBlanks(cursor);
  const { bytes, at: start } = cursor;
  if (start >= bytes.length) throw cutShort();
  let value = 0;
  while (cursor.at - start < mostDigits && bytes[cursor.at] >= ZERO && bytes[cursor.at] <= NINE) {
    value = 10 * value + bytes[cursor.at++] - ZERO;
  }
  if (cursor.at === start) throw damaged(`byte ${start} of this PNM file is not a digit`);
  return value;
}

/** Reads one picture's header and moves past its pixels. */
function readHeader(cursor: Cursor): PnmHeader {
  const kind = cursor.bytes[cursor.at + 1] - ZERO;
  cursor.at += 2;
  const [isText, isBitmap, channels] = [kind <= 3, kind % 3 === 1, kind % 3 === 0 ? 3 : 1];
  const [width, height] = [readNumber(cursor), readNumber(cursor)];
  checkSize(width, height);
  const fullScale = isBitmap ? 0xff : readNumber(cursor);
  if (fullScale < 1 || fullScale > LARGEST_SAMPLE)
    throw damaged(`its largest value is given as ${fullScale}`);
  const samples = width * height * channels;
  const binaryBytes = isBitmap ? Math.ceil(width / 8) * height : samples * (fullScale > 0xff ? 2 : 1);
  // One blank ends the header. Some Windows programs write two, which only the file's length betrays.
  const hasWindowsLineEnd = cursor.bytes[cursor.at] === RETURN && cursor.bytes[cursor.at + 1] === LINE_FEED;
  const pixelsAt =
    cursor.at + (hasWindowsLineEnd && cursor.at + 2 + binaryBytes === cursor.bytes.length ? 2 : 1);
  if (pixelsAt + (isText ? samples : binaryBytes) > cursor.bytes.length) throw cutShort();
  cursor.at = isText ? cursor.bytes.length : pixelsAt + binaryBytes;
  return { width, height, channels, fullScale, isBitmap, isText, pixelsAt };
}

function readRaster(bytes: Buffer, { isBitmap, isText, pixelsAt, ...shape }: PnmHeader): Raster {
  const { width, height, channels, fullScale } = shape;
  const data = new (fullScale > 0xff ? Uint16Array : Uint8Array)(width * height * channels);
  const cursor = { bytes, at: pixelsAt };
  const stride = Math.ceil(width / 8);
  const sampleAt = (i: number): number => {
    if (isText) return readNumber(cursor, isBitmap ? 1 : Infinity);
    if (!isBitmap) return fullScale > 0xff ? bytes.readUInt16BE(pixelsAt + 2 * i) : bytes[pixelsAt + i];
    const x = i % width;
    return (bytes[pixelsAt + Math.floor(i / width) * stride + (x >> 3)] >> (7 - (x & 7))) & 1;
  };
  for (let i = 0; i < data.length; i++) {
    const sample = sampleAt(i);
    if (sample > (isBitmap ? 1 : fullScale)) throw damaged('a pixel exceeds the largest value in its header');
    // In a bitmap, 1 is black.
    data[i] = isBitmap ? (1 - sample) * fullScale : sample;
  }
  return { ...shape, data };
}

export function openPnm(bytes: Buffer): ImageFile {
  const cursor = { bytes, at: 0 };
  const headers: PnmHeader[] = [];
  do {
    checkPageCount(headers.push(readHeader(cursor)));
    skipBlanks(cursor);
  } while (/^P[4-6]\s/.test(bytes.toString('latin1', cursor.at, cursor.at + 3)));
  return { pageCount: headers.length, decode: (index) => ({ raster: readRaster(bytes, headers[index]) }) };
}
