import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { GranuloError } from '../../../src/errors.js';
import { lengthNmOrNull } from '../../../src/numeric/units.js';
import { randomStream } from '../../../src/numeric/random.js';
import { mutate } from '../../support/mutate.js';
import { bmp, exif, jfif, read, tiff, type Tags, withBlock, withSegments } from '../files.js';
import {
  FEI,
  HITACHI,
  JEOL,
  ome,
  PHENOM,
  SIGHTX,
  sisBlock,
  TESCAN,
  TITAN,
  tvipsHeader,
  ZEISS,
} from '../instruments.js';
import { czi, dm, emd, emi, feiBlock, mrc, ser } from './native/files.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 200);
const PLAIN = { settings: { infoBar: 0, annotations: false } };
const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');
const tagged = (tags: Tags): Buffer => tiff({ width: 64, height: 48, tags });

/** Either a sound micrograph or a refusal in our own words. */
async function expectSound(reading: ReturnType<typeof read>): Promise<void> {
  const outcome = await reading.catch((error: unknown) => {
    if (!(error instanceof GranuloError)) throw error;
  });
  if (!outcome) return;
  const { width, height, grey, pixelSizeNm, field } = outcome;
  expect(grey.length).toBe(width * height);
  expect(pixelSizeNm === null || (pixelSizeNm > 0 && pixelSizeNm < Infinity)).toBe(true);
  expect(Number.isInteger(field.height) && field.height > 0 && field.height <= height).toBe(true);
}

it.each([
  ['palette BMP', bmp(3, 2, 4, [0x01, 0x20, 0, 0, 0x22, 0, 0, 0], [0xffffff, 0x808080, 0])],
  ['bit-field BMP', bmp(2, 1, 16, [0xff, 0xff, 0x00, 0xf8], [0xf800, 0x7e0, 0x1f], 3)],
  ['run-length BMP', bmp(3, 2, 8, [3, 1, 0, 2, 0, 0, 0, 0, 0, 3, 1, 0, 1, 0, 0, 1], [0xffffff, 0], 1)],
  ['text PNM', latin1('P3\n# note\n2 1\n255\n1 2 3 4 5 6\n')],
  ['binary PNM', latin1('P4 9 2\nabcdP5 2 1 999\n\x01\x02\x03\x04')],
  [
    'TIFF stack',
    tiff(
      { width: 3, height: 2, tags: { 259: 1, 274: 6, 277: 1, 278: 2, 317: 1, 339: 1 } },
      { width: 3, height: 2 },
    ),
  ],
  [
    'PackBits TIFF',
    tiff({
      width: 4,
      height: 2,
      pixels: Uint8Array.of(253, 7, 3, 1, 2, 3, 4),
      tags: { 259: 32773, 282: 1.5 },
    }),
  ],
  [
    'Zstandard TIFF',
    tiff({
      width: 32,
      height: 32,
      pixels: Buffer.from('KLUv/QRYdQAAOAAeeDw8eB4BAPZVFSNzI2Ga', 'base64'),
      tags: { 259: 50000 },
    }),
  ],
  [
    'truncated stack',
    tiff({
      width: 2,
      height: 2,
      pixels: new Uint8Array(12),
      tags: { 270: '{"truncated": true, "shape": [3, 2, 2], "axes": "ZYX"}' },
    }),
  ],
  ['TIFF pyramid', tiff({ width: 8, height: 8 }, { width: 4, height: 4, tags: { 34665: 8 } })],
  ['DigitalMicrograph TIFF', tiff({ width: 2, height: 2, tags: { 65003: 'nm', 65009: Float64Array.of(2) } })],
  [
    'Olympus TIFF',
    withBlock(
      (at) => tiff({ width: 2, height: 2, tags: { 33560: at } }),
      (at) => sisBlock(at, 2, -9),
    ),
  ],
  [
    'TVIPS TIFF',
    withBlock(
      (at) => tiff({ width: 2, height: 2, tags: { 37706: at } }),
      () => tvipsHeader(1.5),
    ),
  ],
  ['LZW TIFF', readFileSync(new URL('../../fixtures/encodings/UPPER CASE µm é.TIF', import.meta.url))],
])('survives damage to a %s', async (name, file) => {
  const random = randomStream(1, name);
  for (let round = 0; round < ROUNDS; round++) await expectSound(read(mutate(file, random), PLAIN));
});

const small = { width: 3, height: 2, values: [1, 2, 3, 4, 5, 6] };
const twoFrames = { size: [3, 2, 2], values: [...small.values, ...small.values] };
const calibrated = { ...twoFrames, axes: Array(2).fill([2, 'nm']) };

it.each([
  ['a.dm3', dm([calibrated])],
  ['a.dm4', dm([calibrated], { version: 4, littleEndian: false })],
  ['a_1.ser', ser([small, small])],
  ['a.mrc', mrc({ ...twoFrames, angstroms: 20, extended: feiBlock({ step: 2e-9 }) })],
  ['a.czi', czi([small, { ...small, x: 3, M: 1 }, { ...small, C: 1 }], { metres: [2e-9, 2e-9] })],
  ['a.emd', emd([{ ...twoFrames, metadata: [{ unit: 'm' }] }])],
])('survives damage to %s, and reads a sound file after it', async (fileName, file) => {
  const random = randomStream(5, fileName);
  const options = { ...PLAIN, fileName };
  for (let round = 0; round < ROUNDS; round++) {
    await expectSound(read(mutate(file, random), options));
    // Most of these formats hold positions, so that a dropped byte is refused at once. This keeps the length.
    const scribbled = Buffer.from(file);
    for (let i = 0; i <= file.length / 300; i++) scribbled[random.integer(file.length)] = random.integer(256);
    await expectSound(read(scribbled, options));
  }
  expect((await read(file, options)).values.toSorted()).toEqual(expect.arrayContaining(small.values));
});

it('survives damage to an EMI file', async () => {
  const [random, file, sidecar] = [randomStream(6), ser([small]), emi([{ mode: 'STEM nP Diffraction' }])];
  for (let round = 0; round < ROUNDS; round++)
    await expectSound(read(file, { fileName: 'a_1.ser', sidecar: mutate(sidecar, random) }));
});

it.each([
  [34682, FEI],
  [34118, ZEISS],
  [50431, TESCAN],
  [34683, TITAN],
  [34683, PHENOM],
  [270, SIGHTX],
  [51123, '{"PixelSizeUm": 0.65}'],
  [
    270,
    ome(
      'DimensionOrder="XYCZT" SizeZ="2" PhysicalSizeX="1"><TiffData IFD="0" FirstZ="1" PlaneCount="1"><UUID FileName="a">u</UUID></TiffData',
    ),
  ],
  [270, ome('PhysicalSizeX="0.02" PhysicalSizeXUnit="&#181;m" SizeC="1"')],
  [270, 'ImageJ=1.54\nimages=1\nunit=\\u00B5m\n'],
])('survives damage to the text of tag %i', async (tag, text) => {
  const random = randomStream(2, text);
  for (let round = 0; round < ROUNDS; round++)
    await expectSound(read(tagged({ [tag]: mutate(latin1(text), random), 282: 2, 283: 2, 296: 3 }), PLAIN));
});

it('survives damage to what a JPEG holds beside its pixels', async () => {
  const jpeg = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'grey' } })
    .jpeg()
    .toBuffer();
  const random = randomStream(5);
  const segments: [number, Buffer][] = [
    jfif(1, 600),
    exif(tiff({ width: 1, height: 1, tags: { 282: 300, 283: 300, 34665: 8 } })),
    [0xfe, latin1(PHENOM)],
  ];
  for (let round = 0; round < ROUNDS / 2; round++) {
    const damaged = segments.map(([marker, content]): [number, Buffer] => [marker, mutate(content, random)]);
    await expectSound(
      read(withSegments(jpeg, ...damaged), { settings: { ...PLAIN.settings, pixelSize: 'dpi' } }),
    );
  }
});

it.each(Object.entries({ JEOL, HITACHI, TESCAN }))('survives damage to a %s side-car', async (name, text) => {
  const [random, file] = [randomStream(3, name), tagged({})];
  for (let round = 0; round < ROUNDS; round++)
    await expectSound(read(file, { sidecar: mutate(latin1(text), random) }));
});

it('reads a damaged length as a positive number or not at all', () => {
  const random = randomStream(4);
  for (let round = 0; round < 10 * ROUNDS; round++) {
    const length = lengthNmOrNull(mutate(latin1('12.5e-3 µm'), random).toString('latin1'));
    expect(length === null || (length > 0 && length < Infinity)).toBe(true);
  }
});
