import { describe, expect, it } from 'vitest';
import { visibleArea } from '../../../src/imaging/field/region.js';
import { measure } from '../../../src/index.js';
import { measureImage } from '../../../src/pipeline/measure/image.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';
import { marksOf } from '../../../src/report/overlay/marks.js';
import {
  cover,
  disc,
  discs,
  greyOf,
  HEIGHT,
  maskOf,
  micrograph,
  WIDTH,
} from '../../segmentation/pictures.js';
import { workspace } from '../../support/workspace.js';

const blank = new Uint8Array(WIDTH * HEIGHT);
const pgm = (data, width = WIDTH) =>
  Buffer.concat([Buffer.from(`P5\n${width} ${data.length / width}\n255\n`), data]);

describe('a region that is set', () => {
  it('has the area of its circle or polygon, less the excluded boxes', () => {
    const circle = { x: 120.3, y: 99.6, radius: 80 };
    const exclude = [{ x: 100, y: 90, width: 30, height: 20 }];
    expect(
      visibleArea(micrograph(blank, { region: { circle }, exclude })) / (Math.PI * 6400 - 600),
    ).toBeCloseTo(1, 3);
    const polygon = [
      [10, 20],
      [210, 40],
      [90, 190],
    ];
    expect(visibleArea(micrograph(blank, { region: { polygon } })) / 16_200).toBeCloseTo(1, 2);
  });

  it('is a plain box when it is a rectangle', () => {
    const { field, shape } = micrograph(blank, {
      region: {
        polygon: [
          [5, 7],
          [300, 7],
          [300, 50],
          [5, 50],
        ],
      },
    });
    expect([field, shape]).toEqual([{ x: 5, y: 7, width: WIDTH - 5, height: 43 }, undefined]);
  });

  it('is refused when it misses the picture', () => {
    expect(() => micrograph(blank, { region: { circle: { x: 900, y: 0, radius: 9 } } })).toThrow(
      /Move the region/,
    );
  });

  // Of the twelve discs, this holds two whole, cuts four, and misses six.
  const circle = { x: 121.5, y: 99.8, radius: 72 };
  const inside = disc(circle.x - 0.5, circle.y - 0.5, circle.radius);
  const covered = maskOf(discs(14)).filter(
    (value, i) => value && inside(i % WIDTH, Math.floor(i / WIDTH)) > 0,
  ).length;

  it.each([
    ['mask', maskOf(discs(14))],
    ['threshold', greyOf(cover(discs(14)))],
    ['network', greyOf(cover(discs(14)))],
  ])(
    'hides from the %s all that lies outside, and makes edge grains of those it cuts',
    async (method, grey) => {
      const spoilt = grey.map((value, i) =>
        inside(i % WIDTH, Math.floor(i / WIDTH)) > 0 ? value : (i * 7) % 251,
      );
      const image = micrograph(method === 'mask' ? grey : spoilt, { region: { circle } });
      const { values, segmentation } = await measureImage(
        image,
        await loadPipeline(undefined, { segment: { method } }),
      );
      expect(values).toMatchObject({ grainCount: 6, edgeGrainCount: 4, region: { kind: 'circle', circle } });
      expect(values.d50 / 28).toBeCloseTo(1, 1);
      expect(values.coverage / (covered / (Math.PI * 72 ** 2))).toBeCloseTo(1, 1);
      const marks = marksOf(image, { labels: segmentation.labels(), isDoubtful: () => false }, image);
      expect([marks[30 * WIDTH + 50] > 0, marks[100 * WIDTH + 121] > 0]).toEqual([true, false]);
    },
  );
});

describe('a mask file', () => {
  const ring = maskOf([(x, y) => Math.min(disc(121, 100, 95)(x, y), -disc(121, 100, 12)(x, y))]);
  const files = { 'in/a.pgm': pgm(maskOf(discs(14))), 'set/p.yaml': 'read:\n  region: ring.pgm\n' };
  const measured = ({ at }, settings = {}) =>
    measure({ inputs: [at('in')], out: at('out'), pipeline: at('set/p.yaml'), workers: 1, settings });

  it('is found beside its pipeline, may have holes, and is measured again when it changes', async () => {
    const space = workspace({ ...files, 'set/ring.pgm': pgm(ring) });
    const result = await measured(space);
    expect(result.images[0]).toMatchObject({
      fieldArea: ring.filter(Boolean).length,
      region: { kind: 'mask' },
    });
    expect(result.supportFiles.map(({ path }) => path)).toEqual([space.at('set/ring.pgm')]);
    space.put('set/ring.pgm', pgm(blank.map(() => 255)));
    expect((await measured(space)).images[0].fieldArea).toBe(WIDTH * HEIGHT);
  });

  it('is refused when it is missing, black, of another size or among the images', async () => {
    const space = workspace(files);
    await expect(measured(space)).rejects.toThrow(/ring.pgm, the mask of read.region: there is no such file/);
    space.put('set/ring.pgm', pgm(blank));
    await expect(measured(space)).rejects.toThrow(/all black/);
    space.put('set/ring.pgm', pgm(ring, HEIGHT));
    await expect(measured(space)).rejects.toThrow(/a.pgm: it has 243 × 200 pixels.*200 × 243/);
    await expect(measured(space, { read: { region: space.at('in/a.pgm') } })).rejects.toThrow(
      /among the images/,
    );
  });
});

it('lets a polygon replace an inherited circle, and takes auto and none for words', async () => {
  const { at } = workspace({
    'a.yaml': 'read:\n  region: { circle: { x: 1, y: 2, radius: 3 } }',
    'b.yaml': 'extends: a.yaml\nread:\n  region: { polygon: [[0, 0], [9, 0], [0, 9]] }',
    'c.yaml': 'extends: a.yaml\nread:\n  region: none',
  });
  expect(Object.keys((await loadPipeline(at('b.yaml'))).read.region)).toEqual(['polygon']);
  expect((await loadPipeline(at('c.yaml'))).read.region).toBe('none');
});
