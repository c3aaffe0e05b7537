/** Lots that must not pass, from their pixels. */
import { symlinkSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { fit, run } from '../../src/index.js';
import { randomStream } from '../../src/numeric/random.js';
import {
  cover,
  disc,
  found,
  greyOf,
  grid,
  HEIGHT,
  maskOf,
  micrograph,
  rod,
  WIDTH,
} from '../segmentation/pictures.js';
import { folderOfSquares, granulo, workspace } from '../support/workspace.js';

const raw = { width: WIDTH, height: HEIGHT, channels: 1 };
const pgm = (pixels) => Buffer.concat([Buffer.from(`P5\n${WIDTH} ${HEIGHT}\n255\n`), pixels]);

/** Twelve discs about 32 pixels wide, off their grid; `withFines`, eight of 7 pixels between them. */
function discsOf(seed, withFines = false) {
  const random = randomStream(seed, 'discs');
  const stray = () => 12 * (random.uniform() - 0.5);
  return grid((x, y, i) => [
    disc(x + stray(), y + stray(), 15 + 2 * random.uniform()),
    ...(withFines && i < 8 ? [disc(x + 24, y + 32, 3.5)] : []),
  ]);
}

async function judgedRun(files, settings = {}) {
  const space = workspace(files);
  const options = { inputs: [space.at('in')], out: space.at('out'), workers: 0 };
  const result = await run({ ...options, settings: { segment: { method: 'threshold' }, ...settings } });
  return { space, result, lot: result.qc.lots[0] };
}

describe('dropped fines', () => {
  it('withhold the pass, and are counted in images.csv and the report', async () => {
    const files = [1, 2, 3].map((seed) => [
      `in/${seed}.pgm`,
      pgm(greyOf(cover(discsOf(seed, true)), { seed })),
    ]);
    // Twelve discs of weight 1.37 in 0.0486 Mpx are 340 per Mpx, and the fines make that 515.
    const qc = { specification: { density: { max: '420/Mpx' } } };
    const { space, lot } = await judgedRun(Object.fromEntries(files), { qc });
    expect(lot.checks.at(-1)).toMatchObject({ quantity: 'density', verdict: 'inconclusive' });
    expect(lot.reasons.join()).toContain('with the 24 objects dropped as specks');
    expect(space.text('out/images.csv')).toMatch(/,droppedCount,belowFloorCount,.*\r?\n.*,8,0,0,0,0,,/);
    for (const text of ['Dropped as specks: 24.', 'With unmeasured objects', '‡ Objects that were dropped'])
      expect(space.text('out/report.html')).toContain(text);
  });

  const shapes = [...discsOf(1, true), disc(0, 70, 3.5)]; // the last is a sliver on the frame
  const labelled = Uint8Array.from(
    { length: WIDTH * HEIGHT },
    (_, i) => 1 + shapes.findIndex((shape) => shape(i % WIDTH, Math.floor(i / WIDTH)) > 0),
  );
  it.each([
    ['threshold', greyOf(cover(shapes))],
    ['mask', maskOf(shapes)],
    ['labels', labelled],
  ])('are recorded when a floor takes them under method %s', async (method, pixels) => {
    const { dropped, diameters } = await found(micrograph(pixels), { method, minDiameter: 10 });
    expect(diameters).toHaveLength(12);
    expect(dropped).toEqual(Array(8).fill({ diameter: expect.closeTo(7, 0), chance: 1, reason: 'setting' }));
  });
});

it('bounds the weight of a fibre that nearly spans the frame, and says that the field is too small', async () => {
  const fibre = rod((WIDTH - 1) / 2, 6, WIDTH - 3, 7, 0);
  const { lot } = await judgedRun({ 'in/1.pgm': pgm(maskOf([...discsOf(1), fibre])) });
  expect(Math.abs(lot.quantities.d50.value - 32)).toBeLessThan(2);
  expect(lot.warnings.join()).toContain('too small for the largest grains (1 grain in 1.pgm)');
});

describe('one field', () => {
  it('counts once, when it is also there as a second page, a JPEG and a half-size copy', async () => {
    const pages = [1, 2].map((seed) => greyOf(cover(discsOf(1)), { seed }));
    const first = () => sharp(pages[0], { raw });
    const stack = sharp(Buffer.concat(pages), { raw: { ...raw, height: 2 * HEIGHT, pageHeight: HEIGHT } });
    const { lot, result } = await judgedRun({
      'in/a.tif': await stack.tiff({ compression: 'lzw' }).toBuffer(),
      'in/a.jpg': await first().flop().jpeg({ quality: 70 }).toBuffer(),
      'in/half.png': await first().resize(122).png().toBuffer(),
      'in/other.pgm': pgm(greyOf(cover(discsOf(2)))),
    });
    expect(lot).toMatchObject({ imageCount: 5, usedImageCount: 2, grainCount: 24 });
    expect(result.warnings.join()).toMatch(/shows the same field as .*, and 2 more like it/);
  });
});

describe('the terminal', () => {
  const files = { ...folderOfSquares('in', 2), 'lots.csv': 'file,lot\n000.pgm,A\n001.pgm,A\nTotal,2\n' };

  it("shows a lot's warnings and a sheet's, and a dangling link withholds the pass", async () => {
    const space = workspace({ ...files, 'spec.yaml': 'qc: { specification: { coverage: { max: 90% } } }' });
    symlinkSync('gone.tif', space.at('in/007.tif'));
    const { stderr, status } = await granulo(
      'run in in/007.tif --sample-sheet lots.csv --pipeline spec.yaml --out out --workers 0',
      space.root,
    );
    expect(stderr).toMatch(/Warning: A: With fewer than 3 images/);
    expect(stderr).toMatch(/Warning: lots.csv.*Total/);
    expect(stderr).toContain('007.tif is a link to gone.tif');
    expect([status, space.json('out/result.json').images.length]).toEqual([1, 3]);
  });

  it("is given a sheet's warnings by fit too", async () => {
    const space = workspace({ ...folderOfSquares('in', 6), 'lots.csv': 'file,lot\n000.pgm,A\nlost.pgm,A\n' });
    const settings = { qc: { sampleSheet: space.at('lots.csv') } };
    const { warnings } = await fit({
      inputs: [space.at('in')],
      out: space.at('model.json'),
      settings,
      workers: 0,
    });
    expect(warnings.join()).toContain('names lost.pgm');
  });
});
