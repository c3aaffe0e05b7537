import { expect, it } from 'vitest';
import { read } from '../../files.js';
import { emi, ser } from './files.js';
import { EXTREMES, flipped } from './pack.js';

const plain = { width: 3, height: 2, values: [1, 2, 3, 4, 5, 6] };
const withEmi = (frame, pictures) =>
  read(ser([{ ...plain, ...frame }]), { fileName: 'a_1.ser', sidecar: emi(pictures) });

it.each([0x210, 0x220])('reads every type of version %i, from the bottom row up', async (version) => {
  for (const [i, type] of [
    'Uint8',
    'Uint16',
    'Uint32',
    'Int8',
    'Int16',
    'Int32',
    'Float32',
    'Float64',
  ].entries()) {
    const file = ser([{ ...plain, type, code: i + 1, values: EXTREMES[type] }], { version });
    expect(await read(file)).toMatchObject({
      width: 3,
      values: flipped(EXTREMES[type]),
      pixelSizeNm: 2,
      warnings: [],
    });
  }
});

it('reads the frames that a stopped series has, each with its own size and scale', async () => {
  const file = ser([plain, { width: 2, height: 2, values: [7, 8, 9, 10], steps: [5e-9, -5e-9] }], {
    planned: 200,
  });
  const page = await read(file, { page: 1 });
  expect(page).toMatchObject({ pageCount: 2, width: 2, values: [9, 10, 7, 8], pixelSizeNm: 5 });
  expect(page.warnings).toEqual([expect.stringContaining('one of 2 time frames')]);
  await expect(read(file.subarray(0, -1))).rejects.toThrow(/cut short/);
});

it('takes a step of 1 m for no calibration', async () => {
  expect((await read(ser([{ ...plain, steps: [1, 1] }]))).pixelSizeNm).toBeNull();
});

it.each([
  [ser([{ ...plain, steps: [1e8, 1e8] }]), /diffraction pattern.*1\/m/],
  [ser([{ ...plain, steps: [2e-9, 3e-9] }]), /not square/],
  [ser([{ ...plain, code: 9 }]), /complex numbers/],
  [ser([plain], { kind: 0x4120 }), /is a spectrum,/],
  [ser([plain, plain], { kind: 0x4120, tags: 0x4142 }), /spectrum image/],
  [ser([plain, plain], { tags: 0x4142 }), /4D-STEM/],
  [ser([], { planned: 5 }), /holds no image/],
])('says what file %# is', async (file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});

it('learns from the EMI file that an uncalibrated frame is a pattern, unless it was scanned', async () => {
  const frame = { steps: [1, 1] };
  await expect(withEmi(frame, [{ mode: 'TEM uP SA Zoom Diffraction' }])).rejects.toThrow(
    /diffraction pattern.*EMI/,
  );
  expect((await withEmi(frame, [{ mode: 'STEM nP SA Zoom Diffraction' }])).width).toBe(3);
});

it('finds its own picture among those of the EMI file', async () => {
  const pictures = [{ step: 3e-5, space: 'Reciprocal Space', mode: 'TEM uP Diffraction' }, {}];
  expect((await withEmi({}, pictures)).pixelSizeNm).toBe(2);
  await expect(withEmi({ steps: [3e-5, 3e-5] }, pictures)).rejects.toThrow(/diffraction pattern/);
});
