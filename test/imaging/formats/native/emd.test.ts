import { expect, it } from 'vitest';
import { openImage } from '../../../../src/imaging/read.js';
import { read } from '../../files.js';
import { emd } from './files.js';
import { EXTREMES } from './pack.js';

const plain = { size: [3, 2], values: [1, 2, 3, 4, 5, 6] };
const open = (file, page = 0) => read(file, { fileName: 'a.emd', page });
const described = (metadata) => emd([{ ...plain, metadata: [metadata] }]);

it.each(['Uint8', 'Int8', 'Uint16', 'Int16', 'Uint32', 'Int32', 'Float32', 'Float64'])(
  'reads %s',
  async (type) => {
    const page = await open(emd([{ ...plain, type, values: EXTREMES[type] }]));
    expect(page).toMatchObject({
      width: 3,
      pageCount: 1,
      values: EXTREMES[type],
      pixelSizeNm: 2,
      warnings: [],
    });
  },
);

it('reads each frame with its own pixel size, or else that of the first', async () => {
  const values = Array.from({ length: 18 }, (_, i) => i);
  const file = emd([{ size: [3, 2, 3], values, metadata: [{ step: 2e-9 }, { step: 5e-9 }] }]);
  expect(await open(file, 1)).toMatchObject({ pageCount: 3, values: values.slice(6, 12), pixelSizeNm: 5 });
  expect(await open(file, 2)).toMatchObject({ values: values.slice(12), pixelSizeNm: 2 });
});

it('knows detectors of one field from an image of another, and a transform from both', async () => {
  const views = [{ detector: 'HAADF' }, { detector: 'BF' }, { stage: 1e-5 }];
  const bytes = emd([
    ...views.map((view) => ({ ...plain, metadata: [view] })),
    { ...plain, type: 'complex' },
  ]);
  const image = await openImage({ bytes, fileName: 'a.emd' });
  expect(image.exposureOf(0)).toEqual({ key: image.exposureOf(1).key });
  expect(image.exposureOf(2)).toBeUndefined();
  expect((await open(bytes, 1)).warnings).toEqual([expect.stringContaining('This page (BF) is one of 2')]);
  expect((await open(bytes, 2)).warnings).toEqual([]);
  await expect(open(bytes, 3)).rejects.toThrow(/complex numbers/);
});

it.each([{ step: 1 }, { step: 1, unit: 'Pixel' }, { step: 0, unit: '' }])(
  'finds no pixel size in %j',
  async (metadata) => {
    expect((await open(described(metadata))).pixelSizeNm).toBeNull();
  },
);

it.each([
  [described({ step: 1e7, unit: '1/m' }), /diffraction pattern.*1\/m/],
  [described({ unit: '', modes: [1, 1] }), /diffraction pattern.*diffraction mode/],
  [described({ stepY: 3e-9 }), /not square/],
  [emd([], ['Spectrum']), /is a spectrum,/],
  [emd([], ['Spectrum', 'SpectrumImage']), /spectrum image/],
  [emd([]), /no Velox image.*Export it as TIFF/],
  [emd([plain]).subarray(0, -1), /cut short/],
])('says what file %# is', async (file, message) => {
  await expect(open(file)).rejects.toThrow(message);
});

it('still reads a sound file after hundreds of damaged ones, when the library has been loaded afresh', async () => {
  const file = emd([plain]);
  for (let i = 0; i < 250; i++) await expect(open(file.subarray(0, 500))).rejects.toThrow(/cut short/);
  expect((await open(file)).values).toEqual(plain.values);
});
