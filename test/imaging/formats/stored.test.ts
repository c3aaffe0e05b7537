import sharp from 'sharp';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { encodeGreyPng } from '../../../src/imaging/encode.js';
import { randomStream } from '../../../src/numeric/random.js';
import { bmp, read, tiff, type Tags } from '../files.js';

const [width, height] = [64, 48];
/** Twelve touching squares, numbered from 1 on a ground of 0. */
const LABELS = Uint8Array.from({ length: width * height }, (_, i) => {
  const [column, row] = [Math.floor(((i % width) - 12) / 10), Math.floor((Math.floor(i / width) - 9) / 10)];
  return column >= 0 && column < 4 && row >= 0 && row < 3 ? 1 + column + 4 * row : 0;
});
/** Neighbouring labels share a colour, and the first has the ground's. */
const FIRE = Array.from({ length: 256 }, (_, i) => (i >> 1) * 0x000102);
const INVERTED = Array.from({ length: 256 }, (_, i) => (255 - i) * 0x010101);
const triples = (palette: number[]): Buffer =>
  Buffer.from(palette.flatMap((rgb) => [rgb >> 16, rgb >> 8, rgb]));

const paletteTiff = (pixels: Uint8Array, palette: number[], tags: Tags = {}): Buffer =>
  tiff({
    width,
    height,
    pixels,
    tags: {
      262: 3,
      320: [16, 8, 0].flatMap((shift) => palette.map((rgb) => ((rgb >> shift) & 0xff) << 8)),
      ...tags,
    },
  });

/** A grey PNG, made into one with a palette. */
async function palettePng(data: Uint8Array, palette: number[]): Promise<Buffer> {
  const chunk = (content: Buffer): Buffer => {
    const framed = Buffer.concat([Buffer.alloc(4), content, Buffer.alloc(4)]);
    framed.writeUInt32BE(content.length - 4);
    framed.writeUInt32BE(crc32(content), content.length + 4);
    return framed;
  };
  const png = await encodeGreyPng({ width, height, data });
  const header = Buffer.from(png.subarray(12, 29)).fill(3, 13, 14);
  return Buffer.concat([
    png.subarray(0, 8),
    chunk(header),
    chunk(Buffer.concat([Buffer.from('PLTE'), triples(palette)])),
    png.subarray(33),
  ]);
}

/** With codes of eight bits for 128 colours, and the table cleared before it can grow. */
function gif(data: Uint8Array, palette: number[]): Buffer {
  const rows = Array.from({ length: height }, (_, y) => [
    width + 1,
    0x80,
    ...data.subarray(y * width, (y + 1) * width),
  ]);
  return Buffer.concat([
    Buffer.from('GIF89a'),
    Buffer.of(width, 0, height, 0, 0xf6, 0, 0),
    triples(palette.slice(0, 128)),
    Buffer.of(0x2c, 0, 0, 0, 0, width, 0, height, 0, 0, 7, ...rows.flat(), 1, 0x81, 0, 0x3b),
  ]);
}

describe('a label image keeps its numbers', () => {
  it.each([
    ['TIFF', paletteTiff],
    ['PNG', palettePng],
    ['GIF', gif],
    ['BMP', (data: Uint8Array, palette: number[]) => bmp(width, -height, 8, [...data], palette)],
  ])('under the colour table of a %s', async (_, write) => {
    for (const palette of [FIRE, INVERTED])
      expect(await read(await write(LABELS, palette))).toMatchObject({ values: [...LABELS], colour: null });
  });

  it('under MinIsWhite, whichever way round it was stored', async () => {
    for (const pixels of [LABELS, Uint16Array.from(LABELS), LABELS.map((label) => 255 - label)]) {
      const tags = { 258: 8 * pixels.BYTES_PER_ELEMENT, 262: 0 };
      expect((await read(tiff({ width, height, pixels, tags }))).values).toEqual([...LABELS]);
    }
  });

  it('when it is turned, or holds classes', async () => {
    expect((await read(paletteTiff(LABELS, FIRE, { 274: 3 }))).values).toEqual([...LABELS].reverse());
    const classes = LABELS.map((label) => label % 3);
    expect((await read(paletteTiff(classes, FIRE))).values).toEqual([...classes]);
  });
});

describe('any other picture keeps its colours', () => {
  const random = randomStream(1, 'photo');

  it.each([
    ['a photograph', LABELS.map((label) => label + random.integer(9))],
    ['a mask', LABELS.map((label) => Number(label > 0))],
    ['labels whose ground is not 0', LABELS.map((label) => (label + 5) % 13)],
  ])('%s', async (_, pixels) => {
    expect((await read(paletteTiff(pixels, INVERTED))).values).toEqual(
      Array.from(pixels, (index) => 255 - index),
    );
  });
});

describe('TIFF pages', () => {
  const lone = (tags: Tags): Buffer =>
    tiff({
      width: 2,
      height: 2,
      pixels: Uint8Array.from({ length: 12 }, (_, i) => i),
      tags: { 279: 4, ...tags },
    });

  it.each([
    ['tifffile', { 270: '{"truncated": true, "shape": [3, 2, 2]}' }],
    ['early tifffile', { 270: 'shape=(3, 2, 2)' }],
    ['MetaMorph', { 33629: [0, 0, 0] }],
  ])('are all read from the one directory of a %s stack', async (_, tags) => {
    expect(await read(lone(tags), { page: 2 })).toMatchObject({
      pageCount: 3,
      values: [8, 9, 10, 11],
      warnings: [],
    });
    await expect(read(lone(tags).subarray(0, -1))).rejects.toThrow(/cut short/);
  });

  it('follow tifffile’s axes, and are missed aloud', async () => {
    const description = '{"shape": [3, 2, 2], "axes": "ZYX"}';
    const { warnings } = await read(
      tiff({ width: 2, height: 2, tags: { 270: description } }, { width: 2, height: 2 }),
    );
    expect(warnings).toEqual([
      expect.stringContaining('3 z-slices'),
      expect.stringContaining('3 pages, but holds 2'),
    ]);
  });

  it('leave out a reduced copy that no tag marks, but not another field of its size', async () => {
    const page = async (seed: number, side: number) => {
      const random = randomStream(seed);
      const coarse = Uint8Array.from({ length: 400 }, () => random.integer(256));
      const raw = { width: 20, height: 20, channels: 1 } as const;
      const pixels = await sharp(coarse, { raw }).resize(side).toColourspace('b-w').raw().toBuffer();
      return { width: side, height: side, pixels };
    };
    expect((await read(tiff(await page(1, 201), await page(1, 100)))).pageCount).toBe(1);
    expect((await read(tiff(await page(1, 201), await page(2, 100)))).pageCount).toBe(2);
  });

  it('are unpacked from Zstandard, and refused when it is corrupt', async () => {
    // By the zstd command, with a checksum.
    const packed = Buffer.from('KLUv/QRYdQAAOAAeeDw8eB4BAPZVFSNzI2Ga', 'base64');
    const file = (pixels: Buffer): Buffer => tiff({ width: 32, height: 32, pixels, tags: { 259: 50000 } });
    expect((await read(file(packed))).values).toEqual(
      Array.from({ length: 1024 }, (_, i) => ((i * i) % 7) * 30),
    );
    await expect(read(file(packed.fill(9, 11, 12)))).rejects.toThrow(/Zstandard data is corrupt/);
  });
});
