import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { openImage } from '../../../src/imaging/read.js';
import { readSettingsSchema } from '../../../src/imaging/settings.js';
import type { Micrograph } from '../../../src/imaging/types.js';
import { encodeCalibratedTiff } from '../../../src/pipeline/generate/tiff.js';
import { squares } from '../../support/workspace.js';
import { disc, figure, HEIGHT, labelledBar, posts, rect, text, WIDTH } from './figure.js';

async function read(bytes: Uint8Array | Promise<Uint8Array>, settings: object): Promise<Micrograph> {
  const image = await openImage({ bytes: await bytes, fileName: 'a.png' });
  return image.readPage(0, readSettingsSchema.parse({ annotations: false, region: 'none', ...settings }));
}

const INFO_BAR = rect(0, 305, WIDTH, HEIGHT, 'black');
const over = (fill?: string): string => text('200 nm', 380, 322, fill);
/** Each shows 200 nm as 120.5 pixels. */
const [LEFT, RIGHT] = [320.25, 440.75];
const KINDS = {
  solid: [rect(LEFT, 332, RIGHT, 339), over()],
  coloured: [rect(LEFT, 332, RIGHT, 339, '#c00'), over('#c00')],
  boxed: [rect(310, 300, 450, 347), rect(LEFT, 332, RIGHT, 337, 'black'), over('black')],
  outlined: [rect(LEFT - 1, 330, RIGHT + 1, 342), rect(LEFT + 1, 332, RIGHT - 1, 340, '#444'), over()],
  'touched by grains': [disc(455, 338, 22), disc(340, 352, 14, 'white'), rect(LEFT, 332, RIGHT, 339), over()],
  'I-shaped, beside a working distance': [
    ...[INFO_BAR, rect(LEFT, 340, RIGHT, 342), posts(LEFT, RIGHT, 333, 349), text('200 nm', 380, 328)],
    text('WD = 10 mm', 235, 347),
  ],
  'a ruler': [
    rect(LEFT, 338, RIGHT, 340),
    posts(LEFT, RIGHT, 334, 338, 11),
    posts(LEFT, RIGHT, 330, 338, 3),
    over(),
  ],
  'a row of ticks': [
    INFO_BAR,
    posts(LEFT, RIGHT, 312, 319, 11),
    text('200nm', 410, 342),
    text('8.4mm x100k', 200, 342),
  ],
  'split by its label': [
    ...[INFO_BAR, rect(LEFT, 324, 354, 326), rect(407, 324, RIGHT, 326), posts(LEFT, RIGHT, 316, 334)],
    ...[text('200 nm', 380.5, 330, 'white', 14), text('HFW 20 µm', 240, 330, 'white', 14)],
  ],
};

describe('a scale bar', () => {
  it.each(Object.entries(KINDS))('is measured and read when it is %s', async (_, marks) => {
    const bytes = await figure(...marks);
    for (const scaleBar of ['0.2um', 'read']) {
      const found = await read(bytes, { scaleBar });
      expect(found.warnings).toEqual([]);
      expect(found.scaleBar?.text).toBe('200 nm');
      expect(Math.abs(found.scaleBar.left - LEFT)).toBeLessThan(0.4);
      expect(200 / found.pixelSizeNm).toBeCloseTo(RIGHT - LEFT, 0);
      expect(found.scaleBar?.label === null).toBe(scaleBar !== 'read');
    }
  });

  it('is measured through enlargement and JPEG, and in 16 bits', async () => {
    const picture = sharp(await figure(...KINDS.solid));
    const blurred = await read(
      picture
        .clone()
        .resize(3 * WIDTH)
        .jpeg({ quality: 40 })
        .toBuffer(),
      { scaleBar: '200nm' },
    );
    expect(200 / blurred.pixelSizeNm / 3).toBeCloseTo(RIGHT - LEFT, 0);
    const deep = await read(picture.clone().toColourspace('grey16').png().toBuffer(), { scaleBar: '200nm' });
    expect(200 / deep.pixelSizeNm).toBeCloseTo(RIGHT - LEFT, 0);
  });

  it('is taken with no label only when its length is typed', async () => {
    const bytes = await figure(rect(30, 335, 130, 341));
    expect((await read(bytes, { scaleBar: '5 µm' })).pixelSizeNm).toBe(50);
    expect(await read(bytes, { scaleBar: 'read' })).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringMatching(/label of its scale bar was not found.*--scale-bar 200nm/)],
    });
  });

  it.each([
    ['there is none', [], /No scale bar was found.*--pixel-size/],
    [
      'only rods lie level',
      [`<path d="M40 330h70M200 340h60" stroke="#ccc" stroke-width="14" stroke-linecap="round"/>`],
      /No scale bar/,
    ],
    ['the frame cuts it', [rect(400, 335, WIDTH, 341), text('200 nm', 435, 326)], /runs into the frame/],
    ['its end is lost in a grain', [disc(450, 338, 18, 'white'), labelledBar('200 nm')], /No scale bar/],
    [
      'a tick is cropped off',
      [INFO_BAR, posts(360, 477, 312, 319, 10), text('200nm', 440, 342)],
      /No scale bar/,
    ],
    ['only a label has a box', [rect(340, 315, 420, 345), text('200 nm', 380, 335, 'black')], /No scale bar/],
  ])('gives no pixel size, and says why, when %s', async (_, marks, warning) => {
    expect(await read(figure(...marks), { scaleBar: '200nm' })).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringMatching(warning)],
    });
  });

  it("is never chosen from two, until the inset's is covered or cropped away", async () => {
    const inset = { x: 0, y: 0, width: 140, height: 90 };
    const marks = [
      rect(0, 0, 140, 90, '#222'),
      rect(20, 75, 80, 79),
      text('5 nm', 50, 68),
      labelledBar('200 nm'),
    ];
    const bytes = await figure(...marks);
    for (const scaleBar of ['200nm', 'read']) {
      expect(await read(bytes, { scaleBar })).toMatchObject({
        pixelSizeNm: null,
        warnings: [
          expect.stringMatching(/more than one scale bar.*60 pixels long at x 20, y 75.*read\.exclude/),
        ],
      });
    }
    expect((await read(bytes, { scaleBar: '200nm', exclude: [inset] })).pixelSizeNm).toBe(2);
    expect((await read(bytes, { scaleBar: '6nm', crop: inset })).pixelSizeNm).toBe(0.1);
  });

  it('yields to metadata, which it confirms or puts in doubt', async () => {
    const data = await sharp(await figure(labelledBar('200 nm')))
      .extractChannel(0)
      .raw()
      .toBuffer();
    const tiff = (nanometres: number): Uint8Array =>
      encodeCalibratedTiff({ width: WIDTH, height: HEIGHT, data }, nanometres);
    expect(await read(tiff(2.02), { scaleBar: '200nm' })).toMatchObject({ pixelSizeNm: 2.02, warnings: [] });
    expect(await read(tiff(4), { scaleBar: '200nm' })).toMatchObject({
      pixelSizeNm: 4,
      pixelSizeInDoubt: true,
      warnings: [expect.stringMatching(/4 nm.*not 2 nm \(scale bar.*read\.metadata/)],
    });
    expect((await read(tiff(4), { scaleBar: '200nm', metadata: false })).pixelSizeNm).toBe(2);
  });

  it('is noticed, and not used, in an uncalibrated picture that is no mask', async () => {
    const bytes = await figure(labelledBar('200 nm'));
    expect(await read(bytes, {})).toMatchObject({ pixelSizeNm: null, showsScaleBar: true, warnings: [] });
    const mask = sharp(bytes).greyscale().threshold(128).png().toBuffer();
    for (const other of [
      read(bytes, { pixelSize: '1nm' }),
      read(figure(), {}),
      read(mask, {}),
      read(squares(20), {}),
    ])
      expect((await other).showsScaleBar).toBeUndefined();
  });
});

describe('a label', () => {
  it.each([
    ['50 µm', 5e4],
    ['50 um', 5e4],
    ['50 mm', 5e7],
    ['2.5 µm', 2500],
    ['0,5 µm', 500],
    ['20 Å', 2],
  ])('%s is read', async (label, nanometres) => {
    expect((await read(figure(labelledBar(label)), { scaleBar: 'read' })).pixelSizeNm).toBe(nanometres / 100);
  });

  it.each([
    ['a reciprocal length', [labelledBar('5 1/nm')]],
    ['a unit with an exponent', [labelledBar('5 nm'), text('-1', 420, 317, 'white', 14)]],
    ['a unit that its exponent touches', [labelledBar('5 nm'), text('-1', 417, 319, '#ccc', 14)]],
    ['picometres', [labelledBar('500 pm')]],
    ['a reading of the instrument', [labelledBar('WD 10 mm')]],
    ['a number that is not round', [labelledBar('3.63 µm')]],
    ['a digit under a grain', [labelledBar('150 nm'), rect(340, 300, 368, 331)]],
    [
      'grey embossed lettering on a grey ground',
      [
        rect(340, 335, 440, 341),
        text('200 nm', 391, 327, '#3a3a3a'),
        text('200 nm', 389, 325, '#505050'),
        text('200 nm', 390, 326, '#444'),
      ],
    ],
  ])('is not taken from %s', async (_, marks) => {
    expect(await read(figure(...marks), { scaleBar: 'read' })).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringMatching(/label of its scale bar.*Type its length/)],
    });
  });
});
