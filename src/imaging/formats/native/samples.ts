/** From the plain arrays of numbers that instruments store to rasters. */
import { endianness } from 'node:os';
import type { Size } from '../../../raster/types.js';
import { checkSize, cutShort, type Raster, type RawSamples, samplesLike } from '../raster.js';
import { halfToFloat } from '../tiff/samples.js';

interface SampleCoding {
  bytes: number;
  fullScale: number;
  /** From words in this machine's byte order. */
  read(words: ArrayBuffer): RawSamples;
}

export const SAMPLE_TYPES = {
  uint8: { bytes: 1, fullScale: 0xff, read: (words) => new Uint8Array(words) },
  int8: { bytes: 1, fullScale: 0x7f, read: (words) => new Float32Array(new Int8Array(words)) },
  uint16: { bytes: 2, fullScale: 0xffff, read: (words) => new Uint16Array(words) },
  int16: { bytes: 2, fullScale: 0x7fff, read: (words) => new Float32Array(new Int16Array(words)) },
  uint32: { bytes: 4, fullScale: 2 ** 32 - 1, read: (words) => new Uint32Array(words) },
  int32: { bytes: 4, fullScale: 2 ** 31 - 1, read: (words) => new Int32Array(words) },
  uint64: {
    bytes: 8,
    fullScale: 2 ** 64,
    read: (words) => Float64Array.from(new BigUint64Array(words), Number),
  },
  int64: {
    bytes: 8,
    fullScale: 2 ** 63,
    read: (words) => Float64Array.from(new BigInt64Array(words), Number),
  },
  float16: {
    bytes: 2,
    fullScale: 1,
    read: (words) => new Float32Array(new Uint16Array(words)).map(halfToFloat),
  },
  float32: { bytes: 4, fullScale: 1, read: (words) => new Float32Array(words) },
  float64: { bytes: 8, fullScale: 1, read: (words) => new Float64Array(words) },
} satisfies Record<string, SampleCoding>;

export type SampleType = keyof typeof SAMPLE_TYPES;

export interface PixelCoding {
  type: SampleType;
  /** The samples of a pixel as they are stored, such as `bgra`. One grey sample by default; alpha is dropped. */
  order?: string;
  littleEndian?: boolean;
}

export function pixelBytes({ type, order }: PixelCoding): number {
  return SAMPLE_TYPES[type].bytes * (order?.length ?? 1);
}

function inRgbOrder(stored: RawSamples, order: string): RawSamples {
  const rgb = samplesLike(stored, (3 * stored.length) / order.length);
  [...'rgb'].forEach((colour, channel) => {
    for (let to = channel, from = order.indexOf(colour); to < rgb.length; to += 3, from += order.length)
      rgb[to] = stored[from];
  });
  return rgb;
}

/** A copy of the picture at the start of `bytes`, with its rows in their stored order. */
export function storedRaster(bytes: Uint8Array, { width, height }: Size, coding: PixelCoding): Raster {
  checkSize(width, height);
  const { type, order, littleEndian = true } = coding;
  const { bytes: size, fullScale, read } = SAMPLE_TYPES[type];
  const length = width * height * pixelBytes(coding);
  if (bytes.length < length) throw cutShort();
  const words = new Uint8Array(bytes.subarray(0, length)).buffer;
  if (size > 1 && littleEndian !== (endianness() === 'LE'))
    Buffer.from(words)[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
  const data = read(words);
  return { width, height, fullScale, channels: order ? 3 : 1, data: order ? inRgbOrder(data, order) : data };
}

/** The TIFF orientation of a picture that is stored from its bottom row up. */
export const BOTTOM_ROW_FIRST = 4;
