/** Lossless PNG, and the mark that tells our own pictures from input. */
import { endianness } from 'node:os';
import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Size } from '../raster/types.js';
import { OWN_OUTPUT_MARK } from './formats/identify.js';

export interface GreyImage extends Size {
  data: Uint8Array | Uint16Array;
}

const PNG_SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const [GREY, PALETTE] = [0, 3];
const JPEG_COMMENT = 0xfffe;
const JFIF_SEGMENT = 0xffe0;

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  data.copy(bytes, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Rows are left unfiltered: masks and labels compress well so, and decode fastest. */
async function encodePng(
  { width, height, data }: GreyImage,
  colourType: number,
  extraChunks: Buffer[],
): Promise<Buffer> {
  const rowBytes = width * data.BYTES_PER_ELEMENT;
  const source = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const rows = Buffer.alloc((rowBytes + 1) * height);
  const needsSwap = data.BYTES_PER_ELEMENT === 2 && endianness() === 'LE';
  for (let y = 0, to = 1; y < height; y++, to += rowBytes + 1) {
    source.copy(rows, to, y * rowBytes, (y + 1) * rowBytes);
    if (needsSwap) rows.subarray(to, to + rowBytes).swap16();
  }
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header[8] = 8 * data.BYTES_PER_ELEMENT;
  header[9] = colourType;
  const pixels = chunk('IDAT', await promisify(deflate)(rows));
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', header),
    ...extraChunks,
    pixels,
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** 8 or 16 bits, by the type of `data`. */
export function encodeGreyPng(image: GreyImage): Promise<Buffer> {
  return encodePng(image, GREY, []);
}

/** A 16-bit label image that `isOwnOutput` knows. */
export function encodeLabelPng(labels: GreyImage & { data: Uint16Array }): Promise<Buffer> {
  return encodePng(labels, GREY, [chunk('tEXt', Buffer.from(`Comment\0${OWN_OUTPUT_MARK}`, 'latin1'))]);
}

/** `data` holds indices into `palette`, whose entries are RGBA. */
export function encodePalettePng(
  image: GreyImage & { data: Uint8Array },
  palette: readonly (readonly number[])[],
): Promise<Buffer> {
  const colours = Buffer.from(palette.flatMap((entry) => entry.slice(0, 3)));
  const opacities = Buffer.from(palette.map((entry) => entry[3]));
  return encodePng(image, PALETTE, [chunk('PLTE', colours), chunk('tRNS', opacities)]);
}

/** Adds the comment that `isOwnOutput` knows, after the JFIF segment where there is one. */
export function markJpeg(jpeg: Buffer): Buffer {
  const at = jpeg.readUInt16BE(2) === JFIF_SEGMENT ? 4 + jpeg.readUInt16BE(4) : 2;
  const comment = Buffer.alloc(4 + OWN_OUTPUT_MARK.length);
  comment.writeUInt16BE(JPEG_COMMENT, 0);
  comment.writeUInt16BE(comment.length - 2, 2);
  comment.write(OWN_OUTPUT_MARK, 4, 'latin1');
  return Buffer.concat([jpeg.subarray(0, at), comment, jpeg.subarray(at)]);
}
