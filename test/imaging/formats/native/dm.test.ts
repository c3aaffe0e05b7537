import { describe, expect, it } from 'vitest';
import { read } from '../../files.js';
import { dm } from './files.js';
import { EXTREMES } from './pack.js';

const plain = { size: [3, 2], values: [1, 2, 3, 4, 5, 6] };
const twelve = Array.from({ length: 12 }, (_, i) => i);
const square = (step, unit) => [
  [step, unit],
  [step, unit],
];
const microscope = (info) => ({ 'Microscope Info': info });
const DATA_TYPES = {
  Int16: 1,
  Float32: 2,
  Uint8: 6,
  Int32: 7,
  Int8: 9,
  Uint16: 10,
  Uint32: 11,
  Float64: 12,
  BigInt64: 35,
  BigUint64: 36,
};

describe.each([
  { version: 3, littleEndian: true },
  { version: 3, littleEndian: false },
  { version: 4, littleEndian: true },
  { version: 4, littleEndian: false },
])('%j', (layout) => {
  it('reads every type at full range, with its pixel size and without the thumbnail', async () => {
    for (const [type, dataType] of Object.entries(DATA_TYPES)) {
      const values = EXTREMES[type];
      const file = dm([{ size: [3, 2], values, type, dataType, axes: square(0.5, 'µm') }], layout);
      expect(await read(file)).toMatchObject({
        width: 3,
        pageCount: 1,
        values,
        pixelSizeNm: 500,
        warnings: [],
      });
    }
  });

  it('takes colours out of their words, and ignores their alpha', async () => {
    const values = [0x00010203, 0x00040506, 0x00070809, 0x000a0b0c];
    const { colour } = await read(dm([{ size: [2, 2], values, type: 'Int32', dataType: 23 }], layout));
    expect(colour.map((plane) => [...plane])).toEqual([
      [1, 4, 7, 10],
      [2, 5, 8, 11],
      [3, 6, 9, 12],
    ]);
  });

  it('refuses a file that is cut short anywhere in its tags', async () => {
    const file = dm([plain], layout);
    for (let end = 30; end < file.length - 8; end += 7)
      await expect(read(file.subarray(0, end))).rejects.toThrow(/cut short/);
  });
});

it('makes a page of each frame of each image', async () => {
  const file = dm([
    { size: [3, 2, 2], values: twelve, axes: [...square(2, 'nm'), [5, 'nm']] },
    { ...plain, axes: square(4, 'A') },
  ]);
  const [second, third] = [await read(file, { page: 1 }), await read(file, { page: 2 })];
  expect(second).toMatchObject({ pageCount: 3, values: twelve.slice(6), pixelSizeNm: 2 });
  expect(second.warnings).toEqual([expect.stringContaining('one of 2 z-slices')]);
  expect(third).toMatchObject({ values: plain.values, pixelSizeNm: 0.4, warnings: [] });
});

it.each([[[]], [square(1, '')], [square(1, 'pixels')], [square(0, 'nm')]])(
  'finds no pixel size in %j',
  async (axes) => {
    expect((await read(dm([{ ...plain, axes }]))).pixelSizeNm).toBeNull();
  },
);

it('refuses unequal pixel sides, and doubts a width with no height', async () => {
  await expect(
    read(
      dm([
        {
          ...plain,
          axes: [
            [1, 'nm'],
            [1, 'Å'],
          ],
        },
      ]),
    ),
  ).rejects.toThrow(/not square/);
  const { warnings } = await read(
    dm([
      {
        ...plain,
        axes: [
          [1, 'nm'],
          [1, ''],
        ],
      },
    ]),
  );
  expect(warnings).toEqual([expect.stringContaining('not its height')]);
});

it.each([
  [{ axes: square(0.1, '1/nm') }, /diffraction pattern.*1\/nm/],
  [{ axes: square(0.1, 'mrad') }, /diffraction pattern.*mrad/],
  [{ tags: microscope({ 'Operation Mode': 'DIFFRACTION' }) }, /diffraction pattern.*diffraction mode/],
  [{ size: [3, 1], type: 'Float32', dataType: 3 }, /complex numbers/],
  [{ size: [6], axes: [[0.5, 'eV']] }, /is a spectrum \(an axis is in eV/],
  [{ size: [6, 1] }, /spectrum or a line profile/],
  [
    {
      axes: [
        [0.5, 'keV'],
        [2, 'nm'],
      ],
    },
    /spectrum image/,
  ],
  [{ size: [3, 2, 2], values: twelve, axes: [...square(2, 'nm'), [1, 'eV']] }, /spectrum image/],
  [
    {
      size: [3, 2, 2],
      values: twelve,
      axes: [...square(2, 'nm'), [1, 'nm']],
      tags: { 'Meta Data': { Format: 'Spectrum image' } },
    },
    /spectrum image/,
  ],
  [
    { size: [2, 2, 2, 2], values: Array(16).fill(1), axes: [...square(2, 'nm'), ...square(1, '1/nm')] },
    /4D-STEM/,
  ],
  [
    {
      axes: [
        [2, 'nm'],
        [1, 's'],
      ],
    },
    /against time/,
  ],
  [{ size: [3, 3] }, /damaged.*more or fewer pixels/],
])('says what %j is, even with metadata turned off', async (image, message) => {
  await expect(read(dm([{ ...plain, ...image }]), { settings: { metadata: false } })).rejects.toThrow(
    message,
  );
});

it('measures a scanned picture, although its lenses are set for diffraction', async () => {
  const tags = microscope({ 'Operation Mode': 'DIFFRACTION', 'Illumination Mode': 'STEM NANOPROBE' });
  expect(await read(dm([{ ...plain, tags, axes: square(2, 'nm') }]))).toMatchObject({
    pixelSizeNm: 2,
    warnings: [],
  });
});

it('refuses more frames than the limit', async () => {
  const file = dm([{ size: [1, 2, 10_001], values: Array(20_002).fill(0) }]);
  await expect(read(file)).rejects.toThrow(/limit of 10000 pages/);
});
