/** Small image files, written byte by byte from the formats' specifications. */
import { sidecarNames } from '../../src/imaging/formats/identify.js';
import { openImage } from '../../src/imaging/read.js';
import { readSettingsSchema } from '../../src/imaging/settings.js';
import type { Micrograph } from '../../src/imaging/types.js';

/** Text is written as Latin-1; a number is a LONG, or a RATIONAL when it has a fraction. A Float64Array holds DOUBLEs. */
export type Tags = Record<number, number | number[] | string | Buffer | Float64Array>;

export interface TiffPage {
  width: number;
  height: number;
  /** Little-endian samples; by default a ramp of bytes. */
  pixels?: ArrayBufferView;
  tags?: Tags;
  /** Written after `tags`, so that a tag may stand twice. */
  repeated?: Tags;
}

const longs = (values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

function fieldOf(value: Tags[number]): { type: number; count: number; data: Buffer } {
  if (typeof value === 'string')
    return { type: 2, count: value.length + 1, data: Buffer.from(`${value}\0`, 'latin1') };
  if (value instanceof Float64Array)
    return { type: 12, count: value.length, data: Buffer.from(value.buffer) };
  if (Buffer.isBuffer(value)) return { type: 7, count: value.length, data: value };
  if (typeof value === 'number' && value % 1)
    return { type: 5, count: 1, data: longs([Math.round(value * 1e6), 1e6]) };
  return { type: 4, count: [value].flat().length, data: longs([value].flat()) };
}

/** A little-endian TIFF with one strip a page. Each directory comes before its pixels. */
export function tiff(...pages: TiffPage[]): Buffer {
  let file = Buffer.from('II*\0\x08\0\0\0', 'latin1');
  pages.forEach(
    (
      {
        width,
        height,
        tags,
        repeated = {},
        pixels = Uint8Array.from({ length: width * height }, (_, i) => i),
      },
      page,
    ) => {
      const fields = Object.entries({
        256: width,
        257: height,
        258: 8,
        262: 1,
        273: 0,
        279: pixels.byteLength,
        ...tags,
      })
        .concat(Object.entries(repeated))
        .map(([tag, value]) => ({ tag: Number(tag), ...fieldOf(value) }));
      const directory = Buffer.alloc(6 + 12 * fields.length);
      const long = fields.filter(({ data }) => data.length > 4).map(({ data }) => data);
      let at = file.length + directory.length;
      const pixelsAt = at + Buffer.concat(long).length;
      directory.writeUInt16LE(fields.length);
      fields.forEach(({ tag, type, count, data }, i) => {
        longs([tag + type * 0x10000, count]).copy(directory, 2 + 12 * i);
        (tag === 273 ? longs([pixelsAt]) : data.length > 4 ? longs([at]) : data).copy(directory, 10 + 12 * i);
        if (data.length > 4) at += data.length;
      });
      if (page < pages.length - 1)
        directory.writeUInt32LE(pixelsAt + pixels.byteLength, directory.length - 4);
      file = Buffer.concat([
        file,
        directory,
        ...long,
        new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength),
      ]);
    },
  );
  return file;
}

/** `palette` holds 0xRRGGBB entries, or the bit masks of compression 3. */
export function bmp(
  width: number,
  height: number,
  bits: number,
  body: number[],
  palette: number[] = [],
  compression = 0,
): Buffer {
  const pixelsAt = 54 + 4 * palette.length;
  const header = [
    pixelsAt + body.length,
    0,
    pixelsAt,
    40,
    width,
    height,
    1 + bits * 0x10000,
    compression,
    0,
    0,
    0,
    0,
    0,
  ];
  return Buffer.concat([Buffer.from('BM'), longs([...header, ...palette]), Buffer.from(body)]);
}

/** A TIFF with a block after it, to which its writer can point. */
export function withBlock(write: (start: number) => Buffer, block: (start: number) => Buffer): Buffer {
  const start = write(0).length;
  return Buffer.concat([write(start), block(start)]);
}

/** A JPEG with more segments after its start, each a marker and its content. */
export function withSegments(jpeg: Buffer, ...segments: [number, Buffer][]): Buffer {
  const parts = segments.flatMap(([marker, content]) => [
    Buffer.of(0xff, marker, (content.length + 2) >> 8, (content.length + 2) & 0xff),
    content,
  ]);
  return Buffer.concat([jpeg.subarray(0, 2), ...parts, jpeg.subarray(2)]);
}

export function jfif(unit: number, density: number): [number, Buffer] {
  const twice = [density >> 8, density & 0xff, density >> 8, density & 0xff];
  return [0xe0, Buffer.concat([Buffer.from('JFIF\0'), Buffer.of(1, 1, unit, ...twice, 0, 0)])];
}

export function exif(block: Buffer): [number, Buffer] {
  return [0xe1, Buffer.concat([Buffer.from('Exif\0\0'), block])];
}

interface ReadOptions {
  settings?: object;
  sidecar?: string | Buffer;
  page?: number;
  fileName?: string;
}

export async function read(
  bytes: Uint8Array | string,
  { settings = {}, sidecar, page = 0, fileName = 'a.img' }: ReadOptions = {},
): Promise<Micrograph & { pageCount: number; values: number[] }> {
  const asBytes = (data: Uint8Array | string): Uint8Array =>
    typeof data === 'string' ? Buffer.from(data, 'latin1') : data;
  const sidecars = sidecar ? [{ name: sidecarNames(fileName)[0], bytes: asBytes(sidecar) }] : [];
  const image = await openImage({ bytes: asBytes(bytes), fileName, sidecars });
  const micrograph = await image.readPage(page, readSettingsSchema.parse(settings));
  return {
    ...micrograph,
    pageCount: image.pageCount,
    get values() {
      return [...micrograph.grey];
    },
  };
}
