import { readdirSync, readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { encodeGreyPng } from '../../../src/imaging/encode.js';
import { randomStream } from '../../../src/numeric/random.js';
import { bmp, read, tiff } from '../files.js';

const ENCODINGS = new URL('../../fixtures/encodings/', import.meta.url);
const [WIDTH, HEIGHT] = [131, 90];
const random = randomStream(1, 'decode');
/** A ramp with noise and a flat patch, so that every filter and code length is used. */
const PIXELS = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) =>
  i % 997 < 200 ? 7 : (i % WIDTH) + random.integer(1 + (i >> 7)),
);
const source = (): sharp.Sharp =>
  sharp(PIXELS, { raw: { width: WIDTH, height: HEIGHT, channels: 1 } }).toColourspace('b-w');

describe('every encoding of one mask', () => {
  const grainsOf = async (file: string): Promise<number[]> => {
    const { values } = await read(readFileSync(new URL(file, ENCODINGS)));
    return values.flatMap((value, i) => (value === values[0] ? [] : i));
  };

  it('gives the same pixels, as many as the reference counts', async () => {
    const expected = await grainsOf('grey8.png');
    expect(expected).toHaveLength(
      JSON.parse(readFileSync(new URL('../encodings.json', ENCODINGS), 'utf8')).grainPixels,
    );
    for (const file of readdirSync(ENCODINGS)) expect(await grainsOf(file), file).toEqual(expected);
  });
});

describe('files written by libvips', () => {
  const writers: [string, () => sharp.Sharp][] = [
    ['filtered PNG', () => source().png({ adaptiveFiltering: true })],
    ['interlaced PNG', () => source().png({ progressive: true })],
    ['LZW TIFF', () => source().tiff({ compression: 'lzw', predictor: 'none' })],
    [
      'tiled LZW TIFF with a predictor',
      () => source().tiff({ compression: 'lzw', tile: true, tileWidth: 48, tileHeight: 32 }),
    ],
    ['PackBits BigTIFF', () => source().tiff({ compression: 'packbits', bigtiff: true })],
    [
      'Deflate TIFF pyramid',
      () =>
        source().tiff({ compression: 'deflate', pyramid: true, tile: true, tileWidth: 32, tileHeight: 32 }),
    ],
    ['lossless WebP', () => source().webp({ lossless: true })],
  ];

  it.each(writers)('reads a %s exactly, as one page', async (_, write) => {
    const { values, pageCount, colour } = await read(await write().toBuffer());
    expect({ values, pageCount, colour }).toEqual({ values: [...PIXELS], pageCount: 1, colour: null });
  });

  it.each([...writers, ['JPEG', () => source().jpeg()] as const])(
    'refuses a %s that is cut short',
    async (_, write) => {
      const bytes = await write().toBuffer();
      await expect(read(bytes.subarray(0, bytes.length * 0.6))).rejects.toThrow(
        /^a.img: the file is (cut short|damaged)/,
      );
    },
  );

  it('refuses a JPEG that has lost its middle, and a PNG with one byte changed', async () => {
    const jpeg = await source().jpeg().toBuffer();
    await expect(read(Buffer.concat([jpeg.subarray(0, jpeg.length / 2), jpeg.subarray(-2)]))).rejects.toThrow(
      /cut short|damaged/,
    );
    const png = await source().png().toBuffer();
    png[500] ^= 1;
    await expect(read(png)).rejects.toThrow(/checksum/);
  });

  it('reads back our own PNG, at 8 and 16 bits', async () => {
    for (const data of [PIXELS, Uint16Array.from(PIXELS, (value) => value * 251)]) {
      const png = await encodeGreyPng({ width: WIDTH, height: HEIGHT, data });
      expect((await read(png)).grey).toEqual(data);
    }
  });
});

describe('TIFF samples', () => {
  const row = (pixels: ArrayBufferView, tags: object, width = 3): Buffer =>
    tiff({ width, height: 1, pixels, tags: { ...tags } });

  it.each([
    ['signed 16-bit', Int16Array.of(-32768, -1, 32767), { 258: 16, 339: 2 }, [-32768, -1, 32767]],
    ['signed 8-bit', Int8Array.of(-128, 0, 5), { 339: 2 }, [-128, 0, 5]],
    ['32-bit', Uint32Array.of(0, 70000, 2 ** 31), { 258: 32 }, [0, 70000, 2 ** 31]],
    ['packed 12-bit', Uint8Array.of(0xab, 0xc0, 0x01, 0xff, 0xf0), { 258: 12 }, [0xabc, 1, 0xfff]],
    ['4-bit', Uint8Array.of(0x0f, 0x10), { 258: 4 }, [0, 255, 17]],
    ['half-float', Uint16Array.of(0x3c00, 0xc000, 0x3800), { 258: 16, 339: 3 }, [1, -2, 0.5]],
    ['double', Float64Array.of(-0.25, 1e6, 0), { 258: 64, 339: 3 }, [-0.25, 1e6, 0]],
    ['16-bit MinIsWhite', Uint16Array.of(0, 1, 65535), { 258: 16, 262: 0 }, [65535, 65534, 0]],
    [
      'palette',
      Uint8Array.of(0b10100000),
      { 258: 1, 262: 3, 320: [65535, 0, 65535, 0, 65535, 0] },
      [0, 255, 0],
    ],
  ])('keeps the range of %s', async (_, pixels, tags, expected) => {
    expect((await read(row(pixels, tags))).values).toEqual(expected);
  });

  it('keeps apart labels that single precision would merge', async () => {
    const labels = Uint32Array.of(0, 2 ** 30, 2 ** 30, 2 ** 30, 2 ** 30, 2 ** 30 + 1, 0);
    expect((await read(row(labels, { 258: 32 }, 7))).values).toEqual([0, 1, 1, 1, 1, 2, 0]);
  });

  it('patches a few NaNs with a warning, and refuses many', async () => {
    const floats = new Float32Array(200).fill(3).fill(NaN, 9, 10);
    const { values, warnings } = await read(row(floats, { 258: 32, 339: 3 }, 200));
    expect([new Set(values), warnings]).toEqual([new Set([3]), [expect.stringContaining('1 NaN')]]);
    await expect(read(row(floats.fill(NaN, 100), { 258: 32, 339: 3 }, 200))).rejects.toThrow(
      /51% of its pixels are NaN/,
    );
  });

  it('turns the picture upright for each orientation', async () => {
    const upright = ['012345', '210543', '543210', '345012', '031425', '304152', '524130', '251403'];
    for (const [i, expected] of upright.entries()) {
      const { values, width } = await read(tiff({ width: 3, height: 2, tags: { 274: i + 1 } }));
      expect([values.join(''), width]).toEqual([expected, i < 4 ? 3 : 2]);
    }
  });

  it('lays dark grains over white and light grains over black', async () => {
    const withAlpha = (...pixels: number[]): Buffer => row(Uint8Array.from(pixels), { 277: 2, 338: 2 });
    expect((await read(withAlpha(0, 0, 0, 255, 0, 0))).values).toEqual([255, 0, 255]);
    expect((await read(withAlpha(255, 0, 255, 255, 255, 0))).values).toEqual([0, 255, 0]);
  });

  it('names the cause when it cannot read a file', async () => {
    await expect(read(row(new Uint8Array(3), { 259: 34712 }))).rejects.toThrow(
      /JPEG 2000 compression.*Save it as/,
    );
    await expect(read(row(new Uint8Array(2), {}))).rejects.toThrow(/cut short/);
  });
});

describe('TIFF stacks', () => {
  const page = (level: number, side = 30, tags = {}): Parameters<typeof tiff>[0] => ({
    width: side,
    height: side,
    pixels: new Uint8Array(side * side).fill(level),
    tags,
  });

  it('has a page for each picture, and none for thumbnails, marked or not', async () => {
    const stack = tiff(page(9, 20, { 254: 1 }), page(1), page(9, 8), page(2));
    const { pageCount, values } = await read(stack, { page: 1 });
    expect([pageCount, values[0]]).toEqual([2, 2]);
  });

  it('reads an ImageJ stack that has one directory', async () => {
    const stack = tiff({
      width: 2,
      height: 2,
      pixels: Uint8Array.from({ length: 12 }, (_, i) => i),
      tags: { 270: 'ImageJ=1.54\nimages=3\n', 279: 4 },
    });
    expect(await read(stack, { page: 2 })).toMatchObject({ pageCount: 3, values: [8, 9, 10, 11] });
    await expect(read(stack.subarray(0, -1))).rejects.toThrow(/cut short/);
  });

  it('warns that channels show one field twice', async () => {
    const channels = tiff({ width: 2, height: 1, pixels: Uint8Array.of(1, 2, 3, 4), tags: { 277: 2 } });
    expect(await read(channels, { page: 1 })).toMatchObject({
      pageCount: 2,
      values: [2, 4],
      warnings: [expect.stringContaining('2 channels')],
    });
  });

  it.each([
    ['ImageJ=1.54\nimages=2\nslices=2\nspacing=0.5\n', ['2 z-slices']],
    ['ImageJ=1.54\nimages=2\nframes=2\n', ['2 time frames']],
    ['<OME ><Pixels SizeX="2" SizeY="1" SizeZ="2"></OME>', ['2 z-slices']],
    ['<OME ><Pixels SizeX="2" SizeY="1" SizeT="2"></OME>', ['2 time frames']],
    ['ImageJ=1.54\nimages=2\nslices=2\n', []], // as "Images to Stack" saves different fields
  ])('warns of the pages that %j declares to be of one field', async (description, axes) => {
    const page = { width: 2, height: 1 };
    const { warnings } = await read(tiff({ ...page, tags: { 270: description } }, page), { page: 1 });
    expect(warnings).toEqual(axes.map((axis) => expect.stringContaining(axis)));
  });
});

describe('BMP and PNM', () => {
  const greys = [0xffffff, 0x808080, 0];

  it.each([
    ['bottom-up palette BMP', bmp(3, 2, 8, [0, 1, 2, 0, 2, 2, 0, 0], greys), [0, 0, 255, 255, 128, 0]],
    ['top-down 4-bit BMP', bmp(3, -2, 4, [0x01, 0x20, 0, 0, 0x22, 0, 0, 0], greys), [255, 128, 0, 0, 0, 255]],
    [
      'run-length BMP',
      bmp(3, 2, 8, [3, 1, 0, 0, 0, 3, 2, 0, 2, 0, 0, 1], greys, 1),
      [0, 255, 0, 128, 128, 128],
    ],
    ['5-6-5 BMP', bmp(2, 1, 16, [0xff, 0xff, 0x00, 0xf8], [0xf800, 0x7e0, 0x1f], 3), [255, 76]],
    ['text PBM', 'P1\n# note\n3 1\n101', [0, 255, 0]],
    ['text PGM', 'P2 2 1 1000\n999 4', [999, 4]],
    ['16-bit PGM', 'P5 2 1 65535\n\x01\x02\xff\x00', [0x102, 0xff00]],
    ['PGM that starts with a blank', 'P5 2 1 255\n\n ', [10, 32]],
    ['PPM', 'P6 1 1 255\n\x00\xff\x00', [150]],
  ])('reads a %s', async (_, file, expected) => {
    expect((await read(file)).values).toEqual(expected);
  });

  it('refuses files that are cut short', async () => {
    for (const file of [
      bmp(3, 2, 8, [0, 1, 2, 0, 2], greys),
      bmp(3, 2, 8, [3, 1, 0, 0], greys, 1),
      'P5 2 2 255\nabc',
      'P2 2 2 9\n1 2 3  ',
    ]) {
      await expect(read(file)).rejects.toThrow(/cut short/);
    }
  });
});

describe('limits', () => {
  it('refuses too many pixels from the header alone', async () => {
    const jpeg = await source().jpeg().toBuffer();
    jpeg.writeUInt32BE(0xf000f000, jpeg.indexOf(Buffer.of(0xff, 0xc0)) + 5);
    const png = await encodeGreyPng({ width: 1, height: 1, data: new Uint8Array(1) });
    png.writeBigUInt64BE(0x0001000000010000n, 16);
    png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
    const huge = [
      jpeg,
      png,
      tiff({ width: 1e5, height: 1e5, pixels: new Uint8Array(1) }),
      bmp(1e5, 1e5, 24, [0]),
      'P5 100000 100000 255\n',
    ];
    for (const file of huge) await expect(read(file)).rejects.toThrow(/past the limit of 300 million pixels/);
  });

  it('refuses too many pages', async () => {
    await expect(read('P5 1 1 255\na'.repeat(10_001))).rejects.toThrow(/limit of 10000 pages/);
  });
});
