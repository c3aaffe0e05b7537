import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { GranuloError } from '../../../src/errors.js';
import { lengthNmOrNull } from '../../../src/numeric/units.js';
import { randomStream } from '../../../src/numeric/random.js';
import { mutate } from '../../support/mutate.js';
import { bmp, read, tiff, type Tags } from '../files.js';
import { FEI, HITACHI, JEOL, ome, TESCAN, ZEISS } from '../instruments.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 200);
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
  ['LZW TIFF', readFileSync(new URL('../../fixtures/encodings/UPPER CASE µm é.TIF', import.meta.url))],
])('survives damage to a %s', async (name, file) => {
  const random = randomStream(1, name);
  for (let round = 0; round < ROUNDS; round++)
    await expectSound(read(mutate(file, random), { settings: { infoBar: 0, annotations: false } }));
});

it.each([
  [34682, FEI],
  [34118, ZEISS],
  [50431, TESCAN],
  [270, ome('PhysicalSizeX="0.02" PhysicalSizeXUnit="&#181;m" SizeC="1"')],
  [270, 'ImageJ=1.54\nimages=1\nunit=\\u00B5m\n'],
])('survives damage to the text of tag %i', async (tag, text) => {
  const random = randomStream(2, text);
  for (let round = 0; round < ROUNDS; round++)
    await expectSound(read(tagged({ [tag]: mutate(latin1(text), random), 282: 2, 283: 2 })));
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
