import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { densityBehind } from '../../../src/imaging/calibration/density.js';
import { measure, run } from '../../../src/index.js';
import { randomStream } from '../../../src/numeric/random.js';
import { squares, workspace } from '../../support/workspace.js';
import { bmp, exif, jfif, read, tiff, type Tags, withBlock, withSegments } from '../files.js';
import { ome } from '../instruments.js';

const image = (tags: Tags): Buffer => tiff({ width: 64, height: 48, tags });
const dense = (density: number, unit = 2, tags: Tags = {}): Buffer =>
  image({ 282: density, 283: density, 296: unit, ...tags });
const imageJ = (unit: string, density: number, tag = 1): Buffer =>
  dense(density, tag, { 270: `ImageJ=1.54\nunit=${unit}\n` });
const blank = () => sharp({ create: { width: 8, height: 8, channels: 3, background: 'grey' } });
const OWN = { settings: { pixelSize: 'dpi' } };
const AT_600 = expect.closeTo(25.4e6 / 600);

describe('a print density that another program saved as a calibration', () => {
  it.each([
    [100, imageJ('cm', 39.370078, 3)],
    [300, imageJ('cm', 118.11, 3)],
    [300, imageJ('cm', 118, 3)],
    [600, imageJ('mm', 23.622047)],
    [96, imageJ('micron', 0.003779)],
    [72, imageJ('micron', 72, 2)],
    [271, imageJ('inch', 271, 2)],
    [96, image({ 270: ome('PhysicalSizeX="264.58"') })],
    [220, image({ 270: ome(`PhysicalSizeX="${25400 / 220}"`) })],
    [110, image({ 270: ome(`PhysicalSizeX="${1e6 / 4331}"`) })],
    [270.933, image({ 270: ome('PhysicalSizeX="93.75"') })],
    [1200, image({ 270: ome('PhysicalSizeX="0.0211667" PhysicalSizeXUnit="mm"') })],
  ])('is not used, and the flag for it is named: %d dpi, case %#', async (dpi, file) => {
    expect(await read(file)).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringContaining(`--pixel-size ${dpi}dpi`)],
    });
    expect((await read(file, OWN)).pixelSizeNm).toBeCloseTo(25.4e6 / dpi, 0);
  });

  it('is seldom seen in a true calibration, and never in a round one', () => {
    const random = randomStream(1, 'scales');
    const scales = Array.from({ length: 5000 }, () => 5e3 * 100 ** (random.integer(1e9) / 1e9));
    expect(scales.filter(densityBehind).length / scales.length).toBeLessThan(0.01);
    expect([1e4, 12_500, 2e4, 25_000, 5e4, 1e5, 125_000, 2e5, 25e4, 5e5, 1e6].filter(densityBehind)).toEqual(
      [],
    );
  });
});

describe('a scanner’s density', () => {
  it('is given as a number, or taken from a TIFF, PNG, BMP or JPEG', async () => {
    const jpeg = await blank().jpeg().toBuffer();
    const bitmap = bmp(1, 1, 24, [0, 0, 0, 0]);
    for (const at of [38, 42]) bitmap.writeInt32LE(23622, at);
    const scans = [
      dense(600),
      dense(236.22, 3),
      bitmap,
      await blank().withDensity(600).png().toBuffer(),
      withSegments(jpeg, jfif(1, 600)),
      withSegments(jpeg, jfif(0, 1), exif(dense(600))),
    ];
    for (const scan of scans) {
      expect(await read(scan)).toMatchObject({ pixelSizeNm: null, scanDpi: 600, warnings: [] });
      expect(await read(scan, OWN)).toMatchObject({ pixelSizeNm: AT_600, warnings: [] });
    }
    expect((await read(dense(72), { settings: { pixelSize: '600 DPI' } })).pixelSizeNm).toEqual(AT_600);
  });

  it('is not suggested, and is in doubt when asked for, if it is a default or a camera’s', async () => {
    const exposure = tiff({ width: 1, height: 1, tags: { 33434: 0.01 } }).subarray(8);
    const photo = withBlock(
      (at) => dense(300, 2, { 34665: at }),
      () => Buffer.concat([exposure, Buffer.alloc(8)]),
    );
    for (const file of [dense(72), dense(271), photo]) {
      expect((await read(file)).scanDpi).toBeUndefined();
      expect((await read(file, OWN)).pixelSizeInDoubt).toBe(true);
    }
  });

  it('is missed aloud, in doubt when there are two, and refused when it is not square', async () => {
    expect(await read(dense(1, 1), OWN)).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringContaining('no density')],
    });
    const twice = withSegments(await blank().jpeg().toBuffer(), jfif(1, 300), exif(dense(600)));
    expect((await read(twice, OWN)).warnings).toEqual([expect.stringContaining('600dpi and 300dpi')]);
    await expect(read(dense(600, 2, { 283: 1200 }), OWN)).rejects.toThrow(/not square/);
  });
});

describe('a run', () => {
  /** Sixty squares of 20 pixels. */
  const mask = (tags: Tags): Buffer =>
    tiff({ width: 196, height: 680, pixels: squares(20, 60).subarray(-196 * 680), tags });
  const options = (space, settings = {}) => ({
    inputs: [space.at('in')],
    out: space.at('out'),
    workers: 0,
    settings,
  });

  it('names the flag for a scan without flagging it, and takes a density from the table of pixel sizes', async () => {
    const space = workspace({
      'in/a.tif': mask({ 282: 600, 283: 600 }),
      'px.csv': 'file,pixel size\na.tif,dpi\n',
    });
    const plain = await measure(options(space));
    expect([plain.warnings, plain.images[0].warnings]).toEqual([
      [expect.stringMatching(/600dpi.*a.tif.*--pixel-size dpi/)],
      [],
    ]);
    const scaled = await measure(options(space, { read: { pixelSizes: space.at('px.csv') } }));
    expect([scaled.warnings, scaled.images[0].pixelSizeNm]).toEqual([[], AT_600]);
  });

  it('passes no limit on a doubtful scale, whatever share of images may be flagged', async () => {
    const space = workspace({ 'in/a.tif': mask({ 270: 'ImageJ=1\nunit=nm\n', 282: 1, 283: 1 }) });
    const judged = (pixelSize: string, specification: object) =>
      run(options(space, { read: { pixelSize }, qc: { specification, maxFlaggedImages: '100%' } }));
    const d50 = { d50: { max: '100nm' } };
    expect((await judged('1nm', d50)).qc?.verdict).toBe('pass');
    const { qc, warnings } = await judged('9nm', d50);
    expect([qc?.verdict, qc?.lots[0].checks[0].verdict]).toEqual(['inconclusive', 'inconclusive']);
    expect(warnings).toEqual([expect.stringMatching(/pixel size of 1 image is in doubt \(a.tif\)/)]);
    expect(space.text('out/report.html')).toMatch(/pixel size of a.tif is in doubt.*not 9 nm/s);
  });
});
