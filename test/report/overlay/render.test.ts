import sharp from 'sharp';
import { expect, it } from 'vitest';
import { isOwnOutput } from '../../../src/imaging/formats/identify.js';
import { micrographOf } from '../../../src/imaging/micrograph.js';
import { readSettingsSchema } from '../../../src/imaging/settings.js';
import { randomStream } from '../../../src/numeric/random.js';
import { marksOf } from '../../../src/report/overlay/marks.js';
import { renderOverlay, renderPreview } from '../../../src/report/overlay/render.js';

const sure = (labels) => ({ labels, isDoubtful: () => false });

it('outlines whole grains and edge grains apart, and marks what was left out', () => {
  const rows = ['........', '.111....', '.111.22.', '.111.22.', '........', '........'];
  const data = Uint16Array.from(rows.join(''), (cell) => Number(cell) || 0);
  const size = { width: 8, height: 6 };
  const settings = readSettingsSchema.parse({ infoBar: 1, exclude: [{ x: 6, y: 1, width: 1, height: 1 }] });
  const marks = marksOf(
    micrographOf({ ...size, grey: data, colour: null }, settings),
    sure({ ...size, data, count: 2 }),
    size,
  );
  const drawn = [...marks].map((mark) => '.WExxDd-'[mark]).join('');
  expect(drawn.match(/.{8}/g)).toEqual([
    '.---....',
    '-WWW--x.',
    '-W.W-EE-',
    '-WWW-EE-',
    '.---.--.',
    'xxxxxxxx',
  ]);
});

it('fills a doubtful grain', () => {
  const size = { width: 5, height: 5 };
  const data = Uint16Array.from('......111..111..111......', (cell) => Number(cell) || 0);
  const micrograph = micrographOf({ ...size, grey: data, colour: null }, readSettingsSchema.parse({}));
  const marks = marksOf(micrograph, { labels: { ...size, data, count: 1 }, isDoubtful: () => true }, size);
  expect(
    [...marks]
      .map((mark) => '.WExxDd-'[mark])
      .join('')
      .match(/.{5}/g),
  ).toEqual(['.---.', '-DDD-', '-DdD-', '-DDD-', '.---.']);
});

it('shows a mask of zeros and ones in black and white, reduced, and marked as ours', async () => {
  const [width, height] = [3200, 100];
  const grey = new Uint8Array(width * height).fill(1, (width * height) / 2);
  const micrograph = micrographOf({ width, height, grey, colour: null }, readSettingsSchema.parse({}));
  const overlay = await renderOverlay(
    micrograph,
    sure({
      width,
      height,
      data: new Uint16Array(grey.length),
      count: 0,
    }),
  );
  const { data, info } = await sharp(overlay).raw().toBuffer({ resolveWithObject: true });
  expect([info.width, info.height, data[0], data.at(-1), isOwnOutput(overlay)]).toEqual([
    1600,
    50,
    0,
    255,
    true,
  ]);
});

it('keeps the preview of pure noise under 20 kB, with outlines of the picture’s size', async () => {
  const [width, height, random] = [400, 300, randomStream(1)];
  const grey = Uint8Array.from({ length: width * height }, () => random.integer(256));
  const micrograph = micrographOf(
    { width, height, grey, colour: null },
    readSettingsSchema.parse({ annotations: false }),
  );
  const preview = await renderPreview(
    micrograph,
    sure({
      width,
      height,
      data: Uint16Array.from(grey, (value) => value >> 7),
      count: 1,
    }),
  );
  expect(preview.picture.length + preview.outlines.length).toBeLessThanOrEqual(20_000);
  const outlines = await sharp(Buffer.from(preview.outlines, 'base64')).metadata();
  expect(outlines).toMatchObject({ width: preview.width, height: preview.height, hasAlpha: true });
});
