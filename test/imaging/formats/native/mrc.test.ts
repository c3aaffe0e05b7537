import { expect, it } from 'vitest';
import { read } from '../../files.js';
import { feiBlock, mrc } from './files.js';
import { EXTREMES, flipped, join, pack, padded } from './pack.js';

const plain = { size: [3, 2], values: [1, 2, 3, 4, 5, 6] };
const open = (options, how?) => read(mrc({ ...plain, ...options }), how);
const imod = (flags) => ({ 152: pack('Int32', [1146047817, flags]) });

it.each([true, false])(
  'reads every mode from the bottom row up (little-endian: %s)',
  async (littleEndian) => {
    for (const [mode, type] of [
      [1, 'Int16'],
      [2, 'Float32'],
      [6, 'Uint16'],
    ]) {
      const page = await open({ mode, type, values: EXTREMES[type], littleEndian, angstroms: 25 });
      expect(page).toMatchObject({
        width: 3,
        values: flipped(EXTREMES[type]),
        pixelSizeNm: 2.5,
        warnings: [],
      });
    }
    const halves = await open({
      mode: 12,
      type: 'Uint16',
      values: [0x3c00, 0xc000, 0x3800, 0, 0x7bff, 1],
      littleEndian,
    });
    expect(halves.values).toEqual(flipped([1, -2, 0.5, 0, 65504, 2 ** -24]));
    const nibbles = await open({ mode: 101, values: [0x21, 0x03, 0x54, 0x0f], littleEndian });
    expect(nibbles.values).toEqual([4, 5, 15, 1, 2, 3]);
    const { colour } = await open({ size: [1, 2], mode: 16, littleEndian });
    expect(colour.map((plane) => [...plane])).toEqual([
      [4, 1],
      [5, 2],
      [6, 3],
    ]);
  },
);

it.each([
  ['MRC2014', { 108: pack('Int32', 20140) }, -56],
  ['an older program', {}, 200],
  ['IMOD, unsigned', { 108: pack('Int32', 20140), ...imod(0) }, 200],
  ['IMOD, signed', imod(1), -56],
  ['a range past 127', { 108: pack('Int32', 20140), 76: pack('Float32', [0, 200]) }, 200],
  ['a range below 0', { 76: pack('Float32', [-56, 5]) }, -56],
])('knows the sign of bytes by %s', async (_, fields, value) => {
  expect((await open({ values: [0, 0, 0, 200, 0, 0], fields })).values[0]).toBe(value);
});

it('divides the cell by its sampling, along the axes that the columns and rows follow', async () => {
  const fields = {
    28: pack('Int32', [10, 20, 40]),
    40: pack('Float32', [300, 999, 1200]),
    64: pack('Int32', [3, 1, 2]),
  };
  expect((await open({ fields })).pixelSizeNm).toBe(3);
  await expect(open({ fields: { ...fields, 64: pack('Int32', [1, 2, 3]) } })).rejects.toThrow(/not square/);
  const skewed = await open({ fields: { ...fields, 52: pack('Float32', [90, 120, 90]) } });
  expect(skewed.warnings).toEqual([expect.stringContaining('120.0°')]);
});

it('takes neither 0 nor 1 Å for a calibration', async () => {
  expect(await open({ angstroms: 0 })).toMatchObject({ pixelSizeNm: null, warnings: [] });
  expect(await open({ angstroms: 1 })).toMatchObject({
    pixelSizeNm: null,
    warnings: [expect.stringContaining('exactly 1 Å')],
  });
  expect(await open({ angstroms: 1 }, { settings: { pixelSize: '3nm' } })).toMatchObject({
    pixelSizeNm: 3,
    warnings: [],
  });
});

it("reads each section's pixel size from FEI's extended header, and its rows from the top down", async () => {
  const extended = join(feiBlock({ step: 2e-9 }), feiBlock({ step: 4e-9, modes: [2, 1] }));
  const stack = { size: [3, 2, 2], values: [0, 0, 0, 0, 0, 0, ...plain.values], angstroms: 1, extended };
  expect(await open(stack, { page: 1 })).toMatchObject({
    pageCount: 2,
    pixelSizeNm: 4,
    values: plain.values,
  });
  expect((await open({ extended: feiBlock({}) })).pixelSizeNm).toBeNull();
});

it('prefers the main header of a binned stack, and says that the other differs', async () => {
  const page = await open({ angstroms: 40, extended: feiBlock({ step: 2e-9 }), fields: imod(0) });
  expect(page).toMatchObject({
    pixelSizeNm: 4,
    values: flipped(plain.values),
    warnings: [expect.stringContaining('not 2 nm')],
  });
});

it('reads an old FEI file, which has no signature, by its name', async () => {
  const extended = padded(1024 * 128, Buffer.alloc(44), pack('Float32', 2 ** -28));
  const old = {
    extended,
    angstroms: 1,
    fields: { 104: '\0\0\0\0', 128: pack('Int16', [0, 32]), 208: Buffer.alloc(8) },
  };
  expect((await open(old, { fileName: 'tilt.st' })).pixelSizeNm).toBeCloseTo(1e9 / 2 ** 28, 6);
  await expect(open(old, { fileName: 'tilt.bin' })).rejects.toThrow(/content is not/);
});

it.each([
  [{ mode: 4 }, /complex numbers/],
  [{ mode: 7 }, /mode 7 cannot be read/],
  [{ extended: feiBlock({ step: 1e8, modes: [2, 1] }) }, /diffraction pattern.*1\/m/],
  [{ extended: feiBlock({ modes: [1, 1] }) }, /diffraction pattern.*diffraction mode/],
  [{ size: [3, 2, 2] }, /cut short/],
  [{ size: [30_000, 30_000] }, /limit of 300 million pixels/],
  [{ fields: { 96: pack('Uint16', 0xc0a0) } }, /Priism/],
])('says what is wrong with file %#', async (options, message) => {
  await expect(open(options)).rejects.toThrow(message);
});
