/**
 * The stored samples of a losslessly compressed TIFF page, at any depth.
 * sharp clips signed samples and refuses depths such as 12 bits, so we unpack them ourselves.
 */
import { endianness } from 'node:os';
import { cutShort, unsupported, type RawSamples } from '../raster.js';
import { CODECS, UNCOMPRESSED } from './codecs.js';
import { FLOATING, SIGNED, type TiffLayout } from './layout.js';

const [HORIZONTAL_PREDICTOR, FLOAT_PREDICTOR] = [2, 3];
const HOST_IS_LITTLE_ENDIAN = endianness() === 'LE';

type Words = Uint8Array | Uint16Array | Uint32Array;

/** Zeros, as unsigned words wide enough for `bits`. A 64-bit sample takes two. */
function wordsFor(bits: number, count: number): Words {
  if (bits > 16) return new Uint32Array(bits > 32 ? 2 * count : count);
  return bits > 8 ? new Uint16Array(count) : new Uint8Array(count);
}

function bytesOf(words: Words): Buffer {
  return Buffer.from(words.buffer, words.byteOffset, words.byteLength);
}

/** Samples that do not fill whole words are packed from the high bit down, but 24-bit ones follow the byte order. */
function unpackOddDepth(bytes: Uint8Array, row: Words, { bits, littleEndian }: TiffLayout): void {
  if (bits === 24 && littleEndian) {
    for (let i = 0; i < row.length; i++)
      row[i] = bytes[3 * i] | (bytes[3 * i + 1] << 8) | (bytes[3 * i + 2] << 16);
    return;
  }
  for (let i = 0, bit = 0; i < row.length; i++) {
    let value = 0;
    for (const end = bit + bits; bit < end; bit++)
      value = (value << 1) | ((bytes[bit >>> 3] >> (7 - (bit & 7))) & 1);
    row[i] = value;
  }
}

/** Adobe's float predictor stores all the high bytes of a row first, each as a difference from the one before. */
function undoFloatPredictor(bytes: Uint8Array, row: Buffer, size: number, stride: number): void {
  const sums = Uint8Array.from(bytes);
  for (let i = stride; i < sums.length; i++) sums[i] += sums[i - stride];
  const count = sums.length / size;
  for (let rank = 0; rank < size; rank++) {
    const place = HOST_IS_LITTLE_ENDIAN ? size - 1 - rank : rank;
    for (let i = 0; i < count; i++) row[i * size + place] = sums[rank * count + i];
  }
}

/** Fills `row` from one stored row, in which a pixel has `stride` samples. */
function readRow(bytes: Uint8Array, row: Words, layout: TiffLayout, stride: number): void {
  const { bits, littleEndian } = layout;
  const predictor = layout.compression === UNCOMPRESSED ? 1 : layout.predictor;
  if (predictor === FLOAT_PREDICTOR) return undoFloatPredictor(bytes, bytesOf(row), bits / 8, stride);
  if (bits === 8) row.set(bytes);
  else if (bits === 16 || bits === 32 || bits === 64) {
    const target = bytesOf(row);
    target.set(bytes);
    if (littleEndian !== HOST_IS_LITTLE_ENDIAN) target[`swap${bits}`]();
  } else unpackOddDepth(bytes, row, layout);
  if (predictor !== HORIZONTAL_PREDICTOR) return;
  if (bits === 64) {
    const wide = new BigUint64Array(row.buffer);
    for (let i = stride; i < wide.length; i++) wide[i] += wide[i - stride];
  } else for (let i = stride; i < row.length; i++) row[i] += row[i - stride];
}

export function halfToFloat(half: number): number {
  const [sign, exponent, fraction] = [half >> 15 ? -1 : 1, (half >> 10) & 0x1f, (half & 0x3ff) / 0x400];
  if (exponent === 0x1f) return NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

function interpret(words: Words, { bits, format }: TiffLayout): RawSamples {
  if (format === FLOATING && bits > 16)
    return new (bits === 64 ? Float64Array : Float32Array)(words.buffer as ArrayBuffer);
  if (bits === 64)
    return Float64Array.from(
      new (format === SIGNED ? BigInt64Array : BigUint64Array)(words.buffer as ArrayBuffer),
      Number,
    );
  if (format !== FLOATING && format !== SIGNED) return words;
  const values = new (bits > 24 ? Int32Array : Float32Array)(words.length);
  const spare = 32 - bits;
  for (let i = 0; i < words.length; i++)
    values[i] = format === FLOATING ? halfToFloat(words[i]) : (words[i] << spare) >> spare;
  return values;
}

function checkDepth({ bits, format, predictor, compression }: TiffLayout): void {
  const fillsWords = [8, 16, 32, 64].includes(bits);
  if (format > 4) throw unsupported('a TIFF of complex numbers');
  if (format === FLOATING ? !fillsWords || bits === 8 : bits > 32 && !fillsWords) {
    throw unsupported(`a TIFF of ${bits}-bit ${format === FLOATING ? 'floats' : 'integers'}`);
  }
  if (compression !== UNCOMPRESSED && predictor > 1 && (predictor > FLOAT_PREDICTOR || !fillsWords)) {
    throw unsupported(`a ${bits}-bit TIFF with predictor ${predictor}`);
  }
}

/** The samples numbered in `wanted`, interleaved in that order. */
export function readSamples(layout: TiffLayout, wanted: readonly number[]): RawSamples {
  const { width, height, bits, planar, blockWidth, blockHeight } = layout;
  const codec = CODECS.get(layout.compression);
  if (!codec) throw unsupported(`TIFF compression ${layout.compression}`);
  checkDepth(layout);
  const stride = planar ? 1 : layout.samples;
  const rowBytes = Math.ceil((blockWidth * stride * bits) / 8);
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const words = wordsFor(bits, width * height * wanted.length);
  const row = wordsFor(bits, blockWidth * stride);
  const parts = bits === 64 ? 2 : 1;
  const isStraightCopy = !planar && wanted.length === stride;

  layout.blocks.forEach((block, index) => {
    const plane = Math.floor(index / (across * down));
    if (planar && !wanted.includes(plane)) return;
    const [left, top] = [(index % across) * blockWidth, (Math.floor(index / across) % down) * blockHeight];
    const [columns, rows] = [Math.min(blockWidth, width - left), Math.min(blockHeight, height - top)];
    const bytes = codec(block, rows * rowBytes, layout.paddedBlockHeight * rowBytes);
    if (bytes.length < rows * rowBytes) throw cutShort();
    for (let y = 0; y < rows; y++) {
      readRow(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), row, layout, stride);
      const start = ((top + y) * width + left) * wanted.length * parts;
      if (isStraightCopy) words.set(row.subarray(0, columns * stride * parts), start);
      else {
        wanted.forEach((sample, channel) => {
          if (planar && sample !== plane) return;
          for (let part = 0; part < parts; part++) {
            const [from, to] = [(planar ? 0 : sample) * parts + part, start + channel * parts + part];
            for (let x = 0; x < columns; x++)
              words[to + x * wanted.length * parts] = row[from + x * stride * parts];
          }
        });
      }
    }
  });
  return interpret(words, layout);
}
