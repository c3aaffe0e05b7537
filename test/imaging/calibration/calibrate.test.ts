import { describe, expect, it } from 'vitest';
import { read, tiff, type Tags } from '../files.js';
import { FEI, HITACHI, JEOL, ome, TESCAN, ZEISS } from '../instruments.js';

const image = (tags: Tags = {}, width = 64, height = 48): Buffer => tiff({ width, height, tags });
const imageJ = (unit: string, x: number, y = x): Buffer =>
  image({ 270: `ImageJ=1.54f\nunit=${unit}\n`, 282: x, 283: y });
const wide = (text: string): Buffer => Buffer.from(text, 'utf16le');

describe('pixel size and bar from metadata', () => {
  it.each([
    ['FEI', image({ 34682: FEI }, 64, 52), undefined, 2.5, 4],
    [
      'FEI',
      image({ 34683: '<FeiImage><pixelWidth unit="nm">80.5</pixelWidth><databarHeight>5</databarHeight>' }),
      undefined,
      80.5,
      5,
    ],
    ['Zeiss', image({ 34118: ZEISS }, 1024, 2), undefined, 1250, 0],
    ['Zeiss', image({ 34118: ZEISS }, 2048, 2), undefined, 625, 0],
    ['Zeiss', image({ 34118: ZEISS.replace('1.250 µm', '640.0 pm') }, 512, 2), undefined, 1.28, 0],
    [
      'Zeiss',
      image({ 34119: wide(`${ZEISS}Image Pixel Size = 1.250 µm\r\nWidth = 80.00 µm\r\n`) }),
      undefined,
      1250,
      0,
    ],
    ['JEOL', image({}, 128, 102), JEOL, 10, 6],
    ['Hitachi', image(), HITACHI, 9.921875, 0],
    ['Hitachi', image(), wide(`\ufeff${HITACHI.replace('9.92', '9,92')}`), 9.921875, 0],
    ['Hitachi', image({ 40092: wide(HITACHI) }), undefined, 9.921875, 0],
    ['TESCAN', image(), TESCAN, 50, 6],
    ['TESCAN', image({ 50431: Buffer.from(`\xff\x4f\0\0${TESCAN}`, 'latin1') }), undefined, 50, 6],
    ['ImageJ', imageJ('\\u00B5m', 400), undefined, 2.5, 0],
    ['ImageJ', imageJ('micron', 0.5), undefined, 2000, 0],
    [
      'OME',
      image({ 270: ome('PhysicalSizeX="0.02" PhysicalSizeY="20" PhysicalSizeYUnit="nm"') }),
      undefined,
      20,
      0,
    ],
    ['OME', image({ 270: ome('PhysicalSizeX="3" PhysicalSizeXUnit="&#181;m"') }), undefined, 3000, 0],
  ])('%s, case %#', async (maker, file, sidecar, pixelSizeNm, infoBarRows) => {
    expect(await read(file, { sidecar })).toMatchObject({
      pixelSizeNm,
      infoBarRows,
      pixelSizeSource: expect.stringContaining(maker),
      warnings: [],
    });
  });

  it('applies the first page’s calibration to the whole stack', async () => {
    const stack = tiff(
      { width: 4, height: 4, tags: { 270: 'ImageJ=1\nimages=2\nunit=nm', 282: 0.25, 283: 0.25 } },
      { width: 4, height: 4 },
    );
    expect((await read(stack, { page: 1 })).pixelSizeNm).toBe(4);
  });
});

describe('a pixel size is never guessed', () => {
  it.each([
    ['print density', image({ 282: 271, 283: 271, 296: 2 }), undefined],
    ['ImageJ with a resolution of 0', imageJ('nm', 0), undefined],
    ['OME without a size', image({ 270: ome('') }), undefined],
    ['a text file that is no side-car', image(), 'PixelSize=5\nPixelSizeX=5'],
  ])('from %s', async (_, file, sidecar) => {
    expect(await read(file, { sidecar })).toMatchObject({
      pixelSizeNm: null,
      pixelSizeSource: null,
      warnings: [],
    });
  });

  it('from a print size that ImageJ took over, or for a picture of another shape, and says why', async () => {
    expect(await read(imageJ('inch', 271))).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringContaining('print size')],
    });
    expect(await read(image({}, 40, 196), { sidecar: JEOL })).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringContaining('128 × 96')],
    });
  });

  it('and a picture resized by another program carries a warning', async () => {
    expect(await read(image({ 34682: FEI }, 32, 26))).toMatchObject({
      pixelSizeNm: 5,
      infoBarRows: 2,
      warnings: [expect.stringContaining('resized')],
    });
  });
});

describe('the user’s pixel size', () => {
  const settings = { pixelSize: '3nm' };

  it('serves where metadata gives none', async () => {
    expect(await read(image(), { settings })).toMatchObject({
      pixelSizeNm: 3,
      pixelSizeSource: 'set by the user',
      warnings: [],
    });
  });

  it('yields to metadata with a warning, unless metadata is switched off', async () => {
    const file = image({ 34682: FEI });
    expect(await read(file, { settings })).toMatchObject({
      pixelSizeNm: 2.5,
      warnings: [expect.stringMatching(/2.5 nm.*not 3 nm/)],
    });
    expect((await read(file, { settings: { pixelSize: '2.51nm' } })).warnings).toEqual([]);
    expect(await read(file, { settings: { ...settings, metadata: false } })).toMatchObject({
      pixelSizeNm: 3,
      warnings: [],
    });
  });
});

describe('non-square pixels', () => {
  it('are refused with the remedy when calibrated, and warned of when only the print density says so', async () => {
    await expect(read(imageJ('nm', 0.5, 0.25))).rejects.toThrow(
      /not square: 2 nm wide and 4 nm high.*Resample/,
    );
    expect((await read(image({ 282: 200, 283: 100 }))).warnings).toEqual([
      expect.stringContaining('2.00 times as high'),
    ]);
  });
});
