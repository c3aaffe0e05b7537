import { createHash } from 'node:crypto';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { cluster, measure, report, run } from '../../src/index.js';
import { resultSchema } from '../../src/result/schema.js';
import { folderOfSquares, squares, timeless, workspace } from '../support/workspace.js';

const options = (space, more = {}) => ({
  inputs: [space.at('in')],
  out: space.at('out'),
  workers: 0,
  ...more,
});
const rowsOf = (space, name, delimiter = ',') =>
  parse(space.text(name), { columns: true, bom: true, delimiter });
const twoLots = () =>
  Object.fromEntries(
    [0, 1, 2, 3].flatMap((i) => [
      [`in/fine/${i}.pgm`, squares(10, 8 + i)],
      [`in/coarse/${i}.pgm`, squares(30, 8 + i)],
    ]),
  );

describe('measure', () => {
  it('gives sizes in nm, in the result and in each table', async () => {
    const space = workspace({ 'in/a.pgm': squares(20, 4) });
    const settings = { read: { pixelSize: '2.5nm' }, measure: { frame: 'image' } };
    const [image] = (await measure(options(space, { settings }))).images;
    expect(image).toMatchObject({
      file: 'a.pgm',
      lot: 'in',
      grainCount: 4,
      pixelSizeNm: 2.5,
      z: [20, 20, 400, 400],
    });
    expect(image.sha256).toBe(createHash('sha256').update(squares(20, 4)).digest('hex'));
    expect(image.d50).toBeCloseTo(100 / Math.sqrt(Math.PI), 4);
    expect(Number(rowsOf(space, 'out/images.csv')[0]['d50 (nm)'])).toBe(image.d50);
    expect(rowsOf(space, 'out/grains.csv').map((row) => row['area (nm²)'])).toEqual([
      '2500',
      '2500',
      '2500',
      '2500',
    ]);
    expect(rowsOf(space, 'out/spectra.csv')[0]).toMatchObject({
      'length (nm)': '50',
      'area (nm²)': '10000',
      'cumulative (%)': '100',
    });
  });

  it('gives a bad image a row, and passes over what is no image', async () => {
    const space = workspace({
      'in/good.pgm': squares(12),
      'in/cut.pgm': squares(12).subarray(0, 900),
      'in/blank.pgm': squares(12, 0),
      'in/Thumbs.db': 'x',
      'in/._good.tif': 'x',
    });
    symlinkSync('nowhere', space.at('in/broken.png'));
    symlinkSync('.', space.at('in/loop'));
    const result = await measure(options(space));
    expect(result.images.map(({ file, status }) => `${file} ${status}`)).toEqual([
      'blank.pgm empty',
      'broken.png failed',
      'cut.pgm failed',
      'good.pgm ok',
    ]);
    expect(result.images[1].message).toContain('broken.png is a link to nowhere');
    expect(result.images[2].message).toContain('cut.pgm');
    expect(result.skippedFiles).toBe(2);
  });

  it('gives each page of a stack a row, across its parts', async () => {
    const sides = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
    const pixels = Buffer.alloc(40 * 40 * sides.length);
    sides.forEach((side, page) => {
      for (let y = 5; y < 5 + side; y++)
        pixels.fill(255, (page * 40 + y) * 40 + 5, (page * 40 + y) * 40 + 5 + side);
    });
    const raw = { width: 40, height: 40 * sides.length, channels: 1, pageHeight: 40 };
    const space = workspace({
      'in/stack.tif': await sharp(pixels, { raw }).tiff({ compression: 'lzw' }).toBuffer(),
    });
    const { images } = await measure(options(space, { pipeline: 'tgrain-paper' }));
    expect(images.map(({ page, z }) => [page, z[0]])).toEqual(sides.map((side, i) => [i + 1, side]));
  });

  it('names label images after their sources, and never takes them for input', async () => {
    const space = workspace({
      'in/a.pgm': squares(10),
      'in/a.pnm': squares(11),
      'in/sub/b.pgm': squares(12),
    });
    const into = options(space, { out: space.at('in'), settings: { output: { labels: true } } });
    const first = await measure(into);
    expect(readdirSync(space.at('in/labels'), { recursive: true }).sort()).toEqual([
      'a.pgm.png',
      'a.pnm.png',
      'sub',
      'sub/b.png',
    ]);
    expect(await sharp(space.at('in/labels/sub/b.png')).metadata()).toMatchObject({
      depth: 'ushort',
      width: first.images[2].width,
    });
    expect(timeless(await measure(into))).toEqual(timeless(first));
  });

  it('keeps apart two inputs that hold the same names', async () => {
    const space = workspace({ 'x/1.pgm': squares(10), 'y/1.pgm': squares(11) });
    const { images } = await measure(
      options(space, { inputs: [space.at('y'), space.at('x'), space.at('x/1.pgm')] }),
    );
    expect(images.map(({ file, name, lot }) => [file, name, lot])).toEqual([
      ['1.pgm', 'x/1.pgm', 'x'],
      ['1.pgm', 'y/1.pgm', 'y'],
    ]);
  });

  it('takes lots and pixel sizes from sheets, and never puts nm and pixels in one column', async () => {
    const space = workspace({
      'in/a.pgm': squares(10),
      'in/b.pgm': squares(11),
      'lots.csv': 'File;Lot\na.pgm;007\n',
      'px.csv': 'file,pixel size\na.pgm,2nm\n',
    });
    const settings = { read: { pixelSizes: space.at('px.csv') }, qc: { sampleSheet: space.at('lots.csv') } };
    const result = await measure(options(space, { settings }));
    expect(result.images.map(({ lot, pixelSizeNm }) => [lot, pixelSizeNm])).toEqual([
      ['007', 2],
      ['not in the sample sheet', null],
    ]);
    expect(result.warnings.join()).toMatch(/no lot for b\.pgm.*not pooled/);
    const grains = rowsOf(space, 'out/grains.csv').filter(({ label }) => label === '1');
    expect(grains.map((row) => [row['area (nm²)'], row['area (px²)']])).toEqual([
      ['400', ''],
      ['', '121'],
    ]);
  });

  it('keeps a hostile name as text in the decimal-comma dialect', async () => {
    const space = workspace({ 'in/=cmd;"x".pgm': squares(10) });
    const { images } = await measure(
      options(space, { settings: { report: { csvDialect: 'decimal-comma' } } }),
    );
    for (const table of ['images', 'grains', 'spectra'])
      expect(rowsOf(space, `out/${table}.csv`, ';')[0].file).toBe(`'=cmd;"x".pgm`);
    expect(rowsOf(space, 'out/images.csv', ';')[0]['d50 (px)']).toBe(String(images[0].d50).replace('.', ','));
  });
});

describe('run', () => {
  it('tells two lots apart, and `cluster` gives the same answer from its images.csv', async () => {
    const space = workspace(twoLots());
    const result = await run(options(space));
    expect(result.images.map(({ lot, cluster }) => `${lot} ${cluster}`)).toEqual([
      ...Array(4).fill('coarse 1'),
      ...Array(4).fill('fine 2'),
    ]);
    expect(resultSchema.parse(space.json('out/result.json'))).toEqual(result);
    const again = await cluster({ table: space.at('out/images.csv') });
    expect([again.labels, again.features]).toEqual([result.clustering.labels, result.clustering.features]);
    expect(again.expectedError).toBeCloseTo(result.clustering.expectedError, 12);
  });

  it('stores all that the report needs', async () => {
    const space = workspace(twoLots());
    await run(options(space));
    space.put('alone/result.json', space.text('out/result.json'));
    await report({ result: space.at('alone/result.json'), out: space.at('again') });
    for (const name of ['report.html', 'images.csv', 'lots.csv'])
      expect(space.text(`again/${name}`)).toBe(space.text(`out/${name}`));
  });

  it('keeps the measurements when the sizes do not add up', async () => {
    const space = workspace(twoLots());
    await expect(run(options(space, { settings: { cluster: { sizes: [5, 5] } } }))).rejects.toThrow(
      /add up to 10, but 8 images/,
    );
    expect(space.json('out/result.json')).toMatchObject({ clustering: null, images: { length: 8 } });
  });

  it('leaves no stale report beside newer measurements', async () => {
    const space = workspace(twoLots());
    await run(options(space, { settings: { report: { pdf: true, svg: true } } }));
    await measure(options(space));
    expect(
      ['report.html', 'report.pdf', 'lots.csv'].filter((name) => existsSync(space.at('out', name))),
    ).toEqual([]);
  });

  it('gives the same result inline, on threads and from the cache', async () => {
    const space = workspace(folderOfSquares('in', 16));
    const inline = timeless(await run(options(space)));
    expect(timeless(await run(options(space, { out: space.at('threads'), workers: 2 })))).toEqual(inline);
    expect(timeless(await run(options(space)))).toEqual(inline);
    expect(space.text('threads/grains.csv')).toBe(space.text('out/grains.csv'));
  });
});

it('gives contact a column in grains.csv, a figure for the lot, a limit and a place in the report', async () => {
  // Four pairs of squares, each pair sharing one side of 30 pixels.
  const [width, height] = [300, 50];
  const pixels = Uint8Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const isGrain = x < 280 && x % 70 >= 10 && y >= 10 && y < 40;
    return isGrain ? 1 + 2 * Math.floor(x / 70) + Number(x % 70 >= 40) : 0;
  });
  const space = workspace({
    'in/pairs.pgm': Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]),
  });
  const settings = { qc: { specification: { contact: { max: '20%' } } } };
  const { qc } = await run({ inputs: [space.at('in')], out: space.at('out'), workers: 0, settings });

  const rows = rowsOf(space, 'out/grains.csv');
  expect(rows).toHaveLength(8);
  expect(Object.keys(rows[0]).slice(-3)).toEqual(['centroidY (px)', 'confidence', 'contact']);
  for (const { contact } of rows) expect(Number(contact)).toBeCloseTo(1 / 4, 5);
  expect(qc.lots[0].quantities.contact.value).toBeCloseTo(1 / 4, 5);
  expect(qc.lots[0].checks).toMatchObject([{ quantity: 'contact', max: 0.2 }]);
  expect(space.text('out/report.html')).toContain('Mean contact');
});
