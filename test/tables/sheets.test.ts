import { describe, expect, it } from 'vitest';
import { readPixelSizes, readSampleSheet } from '../../src/tables/sheets.js';

describe('sample sheet', () => {
  const read = (text: string): ReturnType<typeof readSampleSheet> =>
    readSampleSheet(Buffer.from(text), 's.csv');

  it('keeps lots as typed, and matches files however their paths are written', () => {
    const sheet = read('Lots for May\nFile Name;Batch;Note\nA\\1.TIF;007;\n1.tif;B;x\n2;1,50\nlost.tif;C');
    expect([
      sheet.lookup('a/1.tif', '1.tif'),
      sheet.lookup('b/1.tif', '1.tif'),
      sheet.lookup('2.png'),
      sheet.lookup('3.png'),
    ]).toEqual(['007', 'B', '1,50', undefined]);
    expect(sheet.unused()).toEqual(['lost.tif']);
  });

  it.each([
    ['file,lot\na,1\na,2', /row 3, column "lot".*row 2 gives a another value/],
    ['file,lot\na,1\nb,\nc,1', /row 3, column "lot".*empty/],
    ['file,day\na,x', /no "lot" column/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('pixel sizes', () => {
  const sizeOf = (text: string): string | undefined =>
    readPixelSizes(Buffer.from(text), 'p.csv').lookup('a.tif');

  it.each([
    'file,pixel size\na.tif,1.1um',
    'file;Pixel size (µm)\na.tif;1,1',
    'file,pixel size [µm/px]\na.tif,1.1',
    'file,pixelSizeNm\na.tif,1100',
    'file,hfw_um,nm_per_px\na.tif,3.63,1100',
    'file,um/pixel\na.tif,1.1',
    'file,pixel_size,unit\na.tif,0.0011,mm',
  ])('reads %j', (text) => {
    expect(sizeOf(text)).toBe('1100nm');
  });

  it.each([
    ['file,pixel size\na.tif,2.5', /row 2.*has no unit/],
    ['file,pixel size\na.tif,0nm', /row 2.*not a length/],
    ['file,pixel size (in)\na.tif,2', /row 2.*not a length/],
    ['file,size\na.tif,2nm', /no "pixel size" column/],
  ])('refuses %j', (text, message) => {
    expect(() => sizeOf(text)).toThrow(message);
  });
});

describe('scale bars in a table of pixel sizes', () => {
  const read = (text: string): ReturnType<typeof readPixelSizes> =>
    readPixelSizes(Buffer.from(text), 'p.csv');

  it.each([
    ['file,scale bar\na.tif,0.2 µm', '200nm'],
    ['file;Scale bar (µm)\na.tif;0,2', '200nm'],
    ['file,scale_bar_nm\na.tif,200', '200nm'],
    ['file,pixel size,scale bar\nb.tif,2nm,\na.tif,,Read', 'read'],
  ])('reads %j', (text, value) => {
    const sheet = read(text);
    expect([sheet.lookup('a.tif'), sheet.scaleBars.lookup('a.tif')]).toEqual([undefined, value]);
  });

  it('leaves the cell alone in a row that has a pixel size', () => {
    const sheet = read('file,pixel size,scale bar\na.tif,2nm,yes');
    expect([sheet.lookup('a.tif'), sheet.scaleBars.lookup('a.tif')]).toEqual(['2nm', undefined]);
  });

  it.each([
    ['file,scale bar\na.tif,200', /200 has no unit.*"scale bar \(nm\)"/],
    ['file,pixel size,scale bar\nb.tif,2nm,\na.tif,,', /row 3.*empty/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
