import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { exif, read, tiff, type Tags, withBlock, withSegments } from '../files.js';
import { FEI, HITACHI, NAVCAM, ome, PHENOM, SIGHTX, sisBlock, TITAN, tvipsHeader } from '../instruments.js';

const size = { width: 64, height: 48 };
const image = (tags: Tags, repeated?: Tags): Buffer => tiff({ ...size, tags, repeated });
const gatan = (unit: string | Buffer, x: number, y = x): Buffer =>
  image({ 65003: unit, 65004: unit, 65009: Float64Array.of(x), 65010: Float64Array.of(y) });
const imageJ = (unit: string, resolution: number, resolutionUnit = 1): Tags => ({
  270: `ImageJ=1.54\nunit=${unit}\n`,
  282: resolution,
  283: resolution,
  296: resolutionUnit,
});
const olympus = (width: number, exponent: number): Buffer =>
  withBlock(
    (at) => image({ 33560: at }),
    (at) => sisBlock(at, width, exponent),
  );
const saying = (pattern: RegExp) => [expect.stringMatching(pattern)];

describe('makers’ tags', () => {
  it.each([
    ['DigitalMicrograph', gatan('nm', 0.617), 0.617],
    ['DigitalMicrograph', gatan('µm', 0.02), 20],
    ['DigitalMicrograph', gatan(Buffer.from('µm\0'), 0.02), 20],
    [
      'TVIPS',
      withBlock(
        (at) => image({ 37706: at }),
        () => tvipsHeader(1.5),
      ),
      1.5,
    ],
    ['TVIPS', image({ 37706: 9, 37708: tvipsHeader(1.5) }), 1.5],
    ['TVIPS', image({ 37708: Buffer.alloc(244).fill(1, 0, 1), 282: 5e6, 283: 5e6, 296: 3 }), 2],
    ['SightX', image({ 270: SIGHTX, 282: 254, 283: 254, 296: 2 }), 2],
    ['SightX', image({ 270: SIGHTX, 282: 72, 283: 72, 296: 2 }), 2],
    ['Olympus', olympus(2.5, -9), 2.5],
    ['Olympus', olympus(0.25, -6), 250],
    ['FEI', image({ 34682: NAVCAM }), 250_000],
    ['FEI', image({ 34682: ' ', 34683: TITAN }), 0.25],
    ['Phenom', image({ 34683: PHENOM }), 500],
    ['Micro-Manager', image({ 51123: '{"Binning":1,"PixelSizeUm":0.65}', ...imageJ('um', 15384, 3) }), 650],
    ['ImageJ', image(imageJ('um', 20000, 3)), 500],
    ['ImageJ', image(imageJ('micron', 2, 2)), 500],
    ['OME', image({ 270: ome('PhysicalSizeX="0.5"') }, imageJ('um', 20000, 3)), 500],
    ['OME', image({ 270: '{"shape": [48, 64]}' }, { 270: ome('PhysicalSizeX="0.5"') }), 500],
  ])('%s, case %#', async (maker, file, pixelSizeNm) => {
    expect(await read(file)).toMatchObject({
      pixelSizeNm,
      pixelSizeSource: expect.stringContaining(maker),
      warnings: [],
    });
  });

  it.each([
    ...['um', 'µm', '\\u00B5m', '\\u03BCm', '?m', 'microns', 'Micrometer', 'µ'].map(
      (unit) => [unit, 1000] as const,
    ),
    ...['\\u00C5', '\\u212B', 'A', 'Angstroms', 'Ångström'].map((unit) => [unit, 0.1] as const),
  ])('know the unit %s', async (unit, nm) => {
    expect((await read(image(imageJ(unit, 4)))).pixelSizeNm).toBe(nm / 4);
  });

  it.each([
    ['an uncalibrated DigitalMicrograph image', gatan('', 1), []],
    ['another program’s use of the same tags', image({ 65003: 'Gain:1', 65009: 'Model:x' }), []],
    ['an uncalibrated Olympus image', olympus(1, 0), []],
    ['a pointer left behind by re-saving', image({ 33560: 20, 37706: 20 }), []],
    ['a spectrum', gatan('eV', 2), saying(/"eV".*not a known unit/)],
    ['a DigitalMicrograph diffraction pattern', gatan('1/nm', 2), saying(/diffraction/)],
    ['a SightX diffraction pattern', image({ 270: SIGHTX.replace('MAG', 'DIFF') }), saying(/diffraction/)],
    [
      'a Titan diffraction pattern',
      image({ 34683: TITAN.replaceAll('"m"', '"1/m"') }),
      saying(/diffraction/),
    ],
    ['SightX in scanning mode', image({ 270: SIGHTX.replace('eosTEM', 'eosASID') }), saying(/only for TEM/)],
    [
      'Micro-Manager with no calibration',
      image(imageJ('um', 2 ** 32 - 1, 3)),
      saying(/implausible for a light/),
    ],
    [
      'pixels of a millimetre in a TEM',
      image({ 37708: tvipsHeader(1e6) }),
      saying(/implausible for a transmission/),
    ],
  ])('give no pixel size for %s', async (_, file, warnings) => {
    expect(await read(file)).toMatchObject({ pixelSizeNm: null, warnings });
  });

  it.each([
    ['two tags of one maker', image({ 34682: FEI, 34683: TITAN }), /2.5 nm.*not 0.25 nm/],
    ['a TVIPS pixel size and its optics', image({ 37708: tvipsHeader(0.02) }), /0.02 nm.*give 1.5 nm/],
    [
      'ImageJ’s unit and the resolution’s',
      image(imageJ('micron', 50800, 2)),
      /500 nm, but may be 0.019685 nm/,
    ],
  ])('are in doubt where %s disagree', async (_, file, pattern) => {
    expect(await read(file)).toMatchObject({ pixelSizeInDoubt: true, warnings: saying(pattern) });
  });

  it('refuses DigitalMicrograph pixels that are not square', async () => {
    await expect(read(gatan('nm', 2, 20))).rejects.toThrow(/not square/);
  });

  it('gives Olympus’s display copy the raw page’s scale, and says that they are one field', async () => {
    const pair = withBlock(
      (at) => tiff(size, { ...size, tags: { 33560: at } }),
      (at) => sisBlock(at, 2.5, -9),
    );
    for (const page of [0, 1])
      expect(await read(pair, { page })).toMatchObject({
        pixelSizeNm: 2.5,
        warnings: saying(/one field twice/),
      });
  });

  it('are found in a JPEG: after its end, in a comment, or in its Exif block', async () => {
    const jpeg = await sharp({ create: { ...size, channels: 3, background: 'grey' } })
      .jpeg()
      .toBuffer();
    const phenom = { pixelSizeNm: 500, infoBarRows: 5, warnings: [] };
    expect(await read(Buffer.concat([jpeg, Buffer.from(PHENOM)]))).toMatchObject(phenom);
    expect(await read(withSegments(jpeg, [0xfe, Buffer.from(PHENOM)]))).toMatchObject(phenom);
    const block = tiff({ width: 1, height: 1, tags: { 40092: Buffer.from(HITACHI, 'utf16le') } });
    expect((await read(withSegments(jpeg, exif(block)))).pixelSizeNm).toBe(9.921875);
    expect((await read(withSegments(jpeg, exif(block.subarray(0, 30))))).pixelSizeNm).toBeNull();
  });
});
