/** What `run` and `measure` make of a review.json. */
import { cpSync, readFileSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { cluster, measure, report, run } from '../../src/index.js';
import { tiff } from '../imaging/files.js';
import { pagesOf, unspaced } from '../report/pdf-text.js';
import { timeless, workspace } from '../support/workspace.js';
import {
  areaOf,
  areasIn,
  box,
  discs,
  FAULTS,
  HEIGHT,
  maskOf,
  patchOf,
  pixelsOf,
  reviewOf,
  twoLots,
  WIDTH,
} from './scenes.js';

const FIXTURE = fileURLToPath(new URL('../fixtures/review-format-1', import.meta.url));
const LOTS = twoLots();
const FAULTY = LOTS['in/lot-a/1.pgm'];
const DELETE = { kind: 'delete', grains: [patchOf(FAULTS.debris)], reason: 'Debris' };
const LIMIT = { qc: { specification: { d50: { max: '26px' } } } };

const optionsIn = (space, more = {}) => ({
  inputs: [space.at('in')],
  out: space.at('out'),
  workers: 0,
  ...more,
});
const named = ({ images }, name) => images.find((image) => image.name === name);

it('applies every kind of correction in format 1, with the saved settings', async () => {
  const space = workspace();
  cpSync(FIXTURE, space.root, { recursive: true });
  const result = await run({
    inputs: [space.at('images')],
    out: space.at('out'),
    review: space.at('review.json'),
    workers: 0,
  });
  // The untouched 11 × 11, the halves of a 30 × 10 cut at 12, two pieces with their seam, and the drawn 13 × 13.
  expect(areasIn(space.text('out/grains.csv'), 'field.png', 10)).toEqual([120, 121, 144, 169, 180]);
  expect(named(result, 'field.png')).toMatchObject({
    pixelSizeNm: 10,
    fieldArea: 121 * 81 - 25 * 25,
    review: { checkedBy: 'A. Tester', corrections: { length: 6 } },
    warnings: [expect.stringContaining('Fewer than 10 grains')],
  });
  expect(named(result, 'blurred.png').review.leftOut).toBe('Out of focus');
  expect(result.qc.lots[0]).toMatchObject({ grainCount: 5, imageCount: 2, excludedImageCount: 1 });
  expect(result.review.before[0].grainCount).toBe(7);
  expect(space.text('review.json')).toBe(readFileSync(`${FIXTURE}/review.json`, 'utf8'));
});

it('measures a corrected image as it would the true one, after a rename, inline and on threads', async () => {
  const shapes = [...discs(1), FAULTS.cracked, FAULTS.pair];
  const space = workspace({
    'in/a.pgm': FAULTY,
    'true/b.pgm': maskOf(shapes),
    'out/review.json': reviewOf([FAULTY, [DELETE]]),
  });
  const review = space.text('out/review.json');
  await measure(optionsIn(space));
  renameSync(space.at('in/a.pgm'), space.at('in/b.pgm'));
  const corrected = await measure(optionsIn(space));
  const [truth] = (await measure({ inputs: [space.at('true')], out: space.at('t'), workers: 0 })).images;
  const { sizes, features, coverage, z, grainCount } = truth;
  expect(corrected.images[0]).toMatchObject({ sizes, features, coverage, z, grainCount });
  const threaded = await measure(
    optionsIn(space, { out: space.at('o2'), review: space.at('out/review.json'), workers: 1 }),
  );
  expect(timeless(threaded)).toEqual(timeless(corrected));
  const bare = await measure(optionsIn(space, { settings: { measure: { grains: false } } }));
  expect(bare.images[0].coverage).toBe(coverage);
  expect(space.text('out/review.json')).toBe(review);
});

it('corrects only the page that was edited, in every copy of a stack', async () => {
  const pages = [1, 2, 3, 4, 5, 6].map((n) => pixelsOf([box(20 * n, 20, 20, 20), FAULTS.debris]));
  const stack = tiff(...pages.map((pixels) => ({ width: WIDTH, height: HEIGHT, pixels })));
  const review = reviewOf([
    stack,
    [
      { ...DELETE, page: 6 },
      { ...DELETE, page: 9 },
    ],
  ]);
  const space = workspace({ 'in/a/s.tif': stack, 'in/b/s.tif': stack, 'out/review.json': review });
  const result = await measure(optionsIn(space));
  expect(result.images.map(({ grainCount }) => grainCount).join('')).toBe('222221222221');
  expect(result.review.unmatched).toMatchObject([{ corrections: 1 }]);
});

it('reports what no longer applies after a new segmentation, and lets the acceptance lapse', async () => {
  const split = {
    kind: 'split',
    grain: patchOf(FAULTS.pair),
    stroke: [
      [470, 40],
      [470, 80],
    ],
  };
  const merge = {
    kind: 'merge',
    grains: [box(360, 40, 20, 40), box(381, 40, 20, 40)].map((half) =>
      patchOf((u, v) => half(u, v) && FAULTS.cracked(u, v)),
    ),
  };
  const review = reviewOf(
    [FAULTY, [merge, split, { kind: 'accept', outlines: 'of other outlines' }]],
    [maskOf([]), [DELETE]],
  );
  const space = workspace({ 'in/a.pgm': FAULTY, 'out/review.json': review });
  const result = await run(optionsIn(space, { settings: { segment: { split: true } } }));
  const [image] = result.images;
  expect(image.review.corrections.map(({ lapse }) => Boolean(lapse))).toEqual([false, true, true]);
  expect(image.review.checkedBy).toBeUndefined();
  expect(image.warnings).toEqual([expect.stringContaining('1 correction could not be applied')]);
  expect(result.warnings).toContainEqual(expect.stringContaining('old.pgm'));
  expect(space.text('out/report.html')).toContain('Corrections that no longer apply');
  expect(space.text('out/review.json')).toBe(review);
});

it('says at the top of the report that leaving an image out changed a verdict, and keeps the reason as text', async () => {
  const reason = '=1+1 <script>alert(1)</script>';
  const cut = FAULTY.subarray(0, 99);
  const leaveOut = [{ kind: 'leaveOutImage', reason }];
  const files = { ...LOTS, 'in/lot-a/4.pgm': maskOf(discs(4)), 'in/lot-a/cut.pgm': cut };
  const space = workspace({ ...files, 'out/review.json': reviewOf([FAULTY, leaveOut], [cut, leaveOut]) });
  const result = await run(optionsIn(space, { settings: LIMIT }));
  expect(result.qc.lots[0]).toMatchObject({
    verdict: 'pass',
    grainCount: 60,
    reasons: ['The reviewer left out 2 images.'],
  });
  expect(result.review.before).toMatchObject([{ name: 'lot-a', verdict: 'inconclusive', grainCount: 84 }]);
  expect(result.clustering.items).not.toContain('lot-a/1.pgm');
  expect((await cluster({ table: space.at('out/images.csv') })).items).toEqual(result.clustering.items);
  expect((await cluster({ table: space.at('out/result.json') })).items).toEqual(result.clustering.items);
  expect(space.text('out/grains.csv')).not.toContain('lot-a/1.pgm');
  expect(space.text('out/images.csv')).toContain(`'${reason}`);
  expect(space.text('out/report.html')).not.toContain('<script>alert');

  await report({ result: space.at('out'), out: space.at('again'), settings: { report: { pdf: true } } });
  const pages = pagesOf(readFileSync(space.at('again/report.pdf')));
  expect(pages[0].text).toContain(unspaced('changed the verdict of lot-a from inconclusive to pass'));
  expect(pages[0].text).toContain(unspaced('Reviewed by Ann: 2 images left out'));
  expect(pages.map(({ text }) => text).join('')).toContain(unspaced(reason));
});

it('does not pass a lot of which every image is left out', async () => {
  const images = [1, 2, 3].map((n) => [
    LOTS[`in/lot-b/${n}.pgm`],
    [{ kind: 'leaveOutImage', reason: 'Too coarse' }],
  ]);
  const space = workspace({ ...LOTS, 'out/review.json': reviewOf(...images) });
  const { qc } = await run(optionsIn(space, { settings: LIMIT }));
  expect(qc.lots[1]).toMatchObject({ name: 'lot-b', verdict: 'inconclusive', usedImageCount: 0 });
});

it('takes a grain that a region cuts for an edge grain, and the region out of the area', async () => {
  const mask = maskOf([box(100, 100, 20, 20), box(300, 100, 30, 30)]);
  const outline = [
    [110, 50],
    [200, 50],
    [200, 150],
    [110, 150],
  ];
  const space = workspace({
    'in/a.pgm': mask,
    'out/review.json': reviewOf([mask, [{ kind: 'leaveOutRegion', outline }]]),
  });
  const [image] = (await measure(optionsIn(space))).images;
  const fieldArea = WIDTH * HEIGHT - areaOf(box(110, 50, 90, 100));
  expect(image).toMatchObject({ grainCount: 2, edgeGrainCount: 1, fieldArea, coverage: 1100 / fieldArea });
  expect(image.d50).toBeCloseTo(2 * Math.sqrt(900 / Math.PI), 4);
});

it.each([
  ['cut short', reviewOf([FAULTY, [DELETE]]).slice(0, 200), /review\.json is not a whole granulo review/],
  ['of an unknown kind', reviewOf([FAULTY, [{ kind: 'polish' }]]), /left as it is/],
  ['newer', '{ "formatVersion": 2 }', /Update granulo/],
])('refuses a review.json that is %s, and leaves it alone', async (_, text, message) => {
  const space = workspace({ 'in/a.pgm': FAULTY, 'out/review.json': text });
  await expect(run(optionsIn(space))).rejects.toThrow(message);
  expect(space.contents('out')).toEqual({ 'review.json': text });
});

it('refuses a named review that is not there', async () => {
  const space = workspace({ 'in/a.pgm': FAULTY });
  await expect(run(optionsIn(space, { review: space.at('none.json') }))).rejects.toThrow(/none\.json/);
});
