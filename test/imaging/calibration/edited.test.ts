import { describe, expect, it } from 'vitest';
import { calibrate } from '../../../src/imaging/calibration/calibrate.js';
import { randomStream } from '../../../src/numeric/random.js';
import { read, tiff, type Tags } from '../files.js';
import { FEI, HITACHI, ome, TESCAN } from '../instruments.js';

/** Noise above a black info bar with a white mark in it. */
function picture(width: number, height: number, bar: number, tags: Tags = {}): Buffer {
  const random = randomStream(1, 'specimen');
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => {
    const [x, row] = [i % width, Math.floor(i / width) - (height - bar)];
    if (row < 0) return 80 + random.integer(100);
    return row > bar / 3 && row < bar / 2 + 1 && x > width / 2 && x < 0.6 * width ? 255 : 0;
  });
  return tiff({ width, height, pixels, tags });
}
const settings = { annotations: false };
const cropped = [expect.stringMatching(/taken to be cropped.*--pixel-size/)];
const resized = [expect.stringMatching(/taken to be resized.*--pixel-size/)];
/** 10 nm a pixel, saved as 1280 × 1024. */
const JEOL = '$CM_FULL_SIZE 1280 960\r\n$$SM_MICRON_BAR 100\r\n$$SM_MICRON_MARKER 1um\r\n';

describe('a picture of another size than its metadata records', () => {
  it.each([
    ['exported smaller', 640, 512, 32, 20, []],
    ['resized with its bar', 500, 400, 25, 25.6, resized],
    ['cropped to its shape with the bar', 500, 400, 0, 10, cropped],
    ['cut off above its bar', 1280, 300, 0, 10, []],
    ['cropped in proportion', 500, 375, 0, 10, cropped],
    ['cropped to another shape', 300, 400, 0, 10, cropped],
    ['cropped to an export’s size, with its whole bar', 640, 512, 64, 10, cropped],
    ['of an export’s size, with no bar to prove it', 640, 480, 0, 20, resized],
  ])('JEOL, %s', async (_, width, height, bar, pixelSizeNm, warnings) => {
    const image = await read(picture(width, height, bar), { sidecar: JEOL, settings });
    expect(image).toMatchObject({ pixelSizeNm, infoBarRows: bar, warnings });
    expect(image.pixelSizeInDoubt ?? false).toBe(warnings.length > 0);
  });

  it.each([
    ['its stored size', 'Store resolution = 1024 * 768\r\n'],
    ['its width', 'Image Pixel Size = 10.00 nm\r\nWidth = 10.24 µm\r\n'],
    ['nothing of its size', ''],
  ])('Zeiss, whose tag gives %s', async (_, lines) => {
    const tags = { 34118: `Pixel Size = 10.00 nm\r\n${lines}` };
    expect(await read(picture(400, 300, 0, tags), { settings })).toMatchObject({
      pixelSizeNm: 10,
      warnings: cropped,
    });
    expect(await read(picture(400, 300, 30, tags), { settings })).toMatchObject({
      pixelSizeNm: 25.6,
      warnings: resized,
    });
  });

  it.each([
    ['FEI', { 34682: FEI }, undefined, 2.5],
    ['OME', { 270: ome('PhysicalSizeX="0.5"') }, undefined, 500],
    ['Hitachi', {}, HITACHI, 9.921875],
  ])('%s, cropped, resized or turned', async (_, tags, sidecar, nm) => {
    const sized = (width: number, height: number) =>
      read(picture(width, height, 0, tags), { sidecar, settings });
    expect(await sized(40, 40)).toMatchObject({ pixelSizeNm: nm, warnings: cropped });
    expect(await sized(40, 30)).toMatchObject({ pixelSizeNm: expect.closeTo(1.6 * nm), warnings: resized });
    expect(await sized(128, 96)).toMatchObject({ pixelSizeNm: nm / 2, warnings: resized });
    expect(await sized(48, 64)).toMatchObject({ pixelSizeNm: nm, warnings: [] });
  });

  it('TESCAN, which records only its bar', async () => {
    const sidecar = TESCAN.replace('Size=6', 'Size=40');
    expect((await read(picture(400, 440, 40), { sidecar, settings })).warnings).toEqual([]);
    expect(await read(picture(200, 220, 20), { sidecar, settings })).toMatchObject({
      pixelSizeInDoubt: true,
      warnings: [expect.stringMatching(/40 rows.*shows 20.*about 100 nm/)],
    });
  });

  it('yields to the user, silently if either reading is theirs', async () => {
    const given = (pixelSize: string) =>
      read(picture(500, 375, 0), { sidecar: JEOL, settings: { ...settings, pixelSize } });
    expect(await given('10nm')).toMatchObject({ pixelSizeNm: 10, warnings: [] });
    expect(await given('25.6nm')).toMatchObject({ pixelSizeNm: 25.6, warnings: [] });
    expect(await given('3nm')).toMatchObject({
      pixelSizeNm: 3,
      pixelSizeInDoubt: true,
      warnings: [expect.stringMatching(/3 nm.*not 10 nm/)],
    });
  });
});

describe('sources of scale', () => {
  const size = { width: 100, height: 100 };
  const tag = { source: 'tag', pixelWidthNm: 10 };
  const bar = { source: 'bar', pixelWidthNm: 10.4 };

  it('are all compared, each within its own tolerance', () => {
    expect(calibrate(size, [tag], null, { others: [bar] })).toMatchObject({
      pixelSizeNm: 10,
      pixelSizeInDoubt: true,
      warnings: [
        'The pixel size used is 10 nm (tag), not 10.4 nm (bar). Set read.metadata to false to use yours alone.',
      ],
    });
    expect(calibrate(size, [tag], null, { others: [{ ...bar, tolerance: 0.05 }] }).warnings).toEqual([]);
  });

  it('are not used when implausible for their instrument, and say so unless the user gives the size', () => {
    const light = { source: 'tag', pixelWidthNm: 0.05, instrument: 'light' } as const;
    const said = [expect.stringMatching(/0.05 nm.*implausible for a light microscope/)];
    expect(calibrate(size, [light], null)).toMatchObject({ pixelSizeNm: null, warnings: said });
    expect(calibrate(size, [light, bar], null)).toMatchObject({ pixelSizeNm: 10.4, warnings: said });
    expect(calibrate(size, [light], '0.05nm')).toMatchObject({ pixelSizeNm: 0.05, warnings: [] });
    expect(calibrate(size, [{ ...light, instrument: 'TEM' }], null)).toMatchObject({
      pixelSizeNm: 0.05,
      warnings: [],
    });
  });
});
