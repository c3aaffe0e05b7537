import { expect, it } from 'vitest';
import { openImage } from '../../../../src/imaging/read.js';
import { read } from '../../files.js';
import { czi } from './files.js';
import { EXTREMES, pack } from './pack.js';

const plain = { width: 3, height: 2, values: [1, 2, 3, 4, 5, 6] };
const flat = (value, place) => ({ width: 2, height: 2, values: Array(4).fill(value), ...place });

it.each([
  [0, 'Uint8'],
  [1, 'Uint16'],
  [2, 'Float32'],
  [12, 'Int32'],
  [13, 'Float64'],
])('reads grey type %i', async (pixelType, type) => {
  const file = czi([{ ...plain, pixelType, type, values: EXTREMES[type] }], {
    metres: ['2.5E-08', '2.5E-08'],
  });
  expect(await read(file)).toMatchObject({ width: 3, values: EXTREMES[type], pixelSizeNm: 25, warnings: [] });
});

it.each([
  [3, 'Uint8', [3, 2, 1, 6, 5, 4]],
  [4, 'Uint16', [3, 2, 1, 6, 5, 4]],
  [8, 'Float32', [3, 2, 1, 6, 5, 4]],
  [9, 'Uint8', [3, 2, 1, 0, 6, 5, 4, 0]],
])('reads colour type %i, which starts with blue', async (pixelType, type, values) => {
  const { colour } = await read(czi([{ width: 2, height: 1, pixelType, type, values }]));
  expect(colour.map((plane) => [...plane])).toEqual([
    [1, 4],
    [2, 5],
    [3, 6],
  ]);
});

it.each([{}, { metres: [0, 0] }, { metres: [1, 1] }, { metres: [1e-6, 1e-6], unit: 'px' }])(
  'finds no pixel size in %j',
  async (scaling) => {
    expect(await read(czi([plain], scaling))).toMatchObject({ pixelSizeNm: null, warnings: [] });
  },
);

it('orders pages by scene, time, depth and channel, and knows which were taken together', async () => {
  const places = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => ({
    S: i >> 2,
    Z: (i >> 1) & 1,
    C: i & 1,
    x: 900 * (i >> 2),
  }));
  const file = czi(places.map((place, i) => flat(i, place)).reverse());
  for (let page = 0; page < 8; page++)
    expect(await read(file, { page })).toMatchObject({ pageCount: 8, values: Array(4).fill(page) });
  expect((await read(file)).warnings.join()).toMatch(/one of 2 channels.*one of 2 z-slices/);
  const image = await openImage({ bytes: file, fileName: 'a.czi' });
  const keys = places.map((_, page) => image.exposureOf(page).key);
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 2, 2, 4, 4, 6, 6]);
});

it('takes scenes for different fields', async () => {
  expect(await read(czi([flat(1, { S: 0 }), flat(2, { S: 1 })]))).toMatchObject({
    pageCount: 2,
    warnings: [],
  });
});

it('cuts a sub-block of several planes into pages', async () => {
  const file = czi([{ width: 1, height: 2, values: plain.values, T: [0, 3] }]);
  expect(await read(file, { page: 2 })).toMatchObject({ pageCount: 3, values: [5, 6] });
});

it('lays tiles together, the later on top, and leaves out reduced copies', async () => {
  const file = czi([
    flat(2, { x: -4, y: 8, M: 1 }),
    flat(1, { x: -5, y: 7, M: 0 }),
    flat(9, { x: -5, y: 7, zoom: 2, compression: 4 }),
  ]);
  expect(await read(file)).toMatchObject({
    pageCount: 1,
    width: 3,
    values: [1, 1, 0, 1, 2, 2, 0, 2, 2],
    warnings: [expect.stringContaining('2 tiles')],
  });
});

const altered = (at, bytes) => czi([plain]).fill(bytes, at, at + bytes.length);

it.each([
  [czi([{ ...plain, compression: 4 }]), /compressed CZI file \(JPEG XR\).*uncompressed/],
  [czi([{ ...plain, compression: 6 }]), /compressed CZI file \(zstd\)/],
  [czi([{ ...plain, pixelType: 10 }]), /complex numbers/],
  [czi([plain], { metres: [1e-7, 2e-7] }), /not square/],
  [czi([{ ...plain, height: 3 }]), /fewer pixels/],
  [czi([plain, { ...plain, x: 1e5, y: 1e5, M: 1 }]), /limit of 300 million pixels/],
  [czi([plain]).subarray(0, -1), /cut short/],
  [altered(80, pack('Int32', 1)), /several files/],
  [altered(84, pack('BigInt64', 0)), /saving is interrupted/],
  [
    altered(czi([plain]).indexOf('ZISRAWDIRECTORY') + 32, pack('Int32', 2e6)),
    /limit of 1,000,000 tags or tiles/,
  ],
])('says what is wrong with file %#', async (file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});
