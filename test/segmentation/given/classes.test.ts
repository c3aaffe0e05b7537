import { describe, expect, it } from 'vitest';
import { segmentSettingsSchema } from '../../../src/segmentation/settings.js';
import {
  cover,
  disc,
  discs,
  found,
  greyOf,
  grid,
  HEIGHT,
  maskOf,
  micrograph,
  rod,
  WIDTH,
  worstError,
} from '../pictures.js';

const [GROUND, INTERIOR, BOUNDARY] = [0, 1, 2];
const ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];
const image = (valueAt) =>
  Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) => valueAt(i % WIDTH, Math.floor(i / WIDTH)));
const rimmed = (shapes, rim) =>
  Uint8Array.from(cover(shapes, (depth) => (depth > rim ? INTERIOR : depth > 0 ? BOUNDARY : GROUND)));
const coded = (classes, values) => classes.map((index) => values[index]);

const apart = rimmed(discs(14), 2);
const packed = rimmed(
  Array.from({ length: 42 }, (_, i) =>
    disc(19.3 + 31 * (i % 7) + 15.5 * (Math.floor(i / 7) % 2), 30.6 + 27 * Math.floor(i / 7), 16),
  ),
  3,
);

describe('a mask of ground, interior and boundary', () => {
  it.each(ORDERS)('gives one grain for each interior, when they are %i, %i and %i', async (...order) => {
    for (const values of [
      order,
      order.map((value) => value + 1),
      order.map((value) => [0, 127, 255][value]),
    ]) {
      for (const [classes, count, diameter] of [
        [apart, 12, 24],
        [packed, 42, 26],
      ]) {
        const { diameters, choices } = await found(
          micrograph(coded(classes, values), { infoBar: 'auto', annotations: true }),
        );
        expect(choices).toMatchObject({
          method: 'classes',
          groundClass: values[0],
          boundaryClass: values[2],
        });
        expect(diameters).toHaveLength(count);
        expect(worstError(diameters, diameter)).toBeLessThan(0.02);
      }
    }
  });

  it('may be in colour, and its choices repeat it without a warning', async () => {
    const colour = [
      [255, 0, 0],
      [0, 128, 0],
      [0, 0, 255],
    ].map((plane) => coded(packed, plane));
    const picture = micrograph(coded(packed, [76, 75, 29]), {}, { colour });
    const first = await found(picture);
    expect(first.choices).toMatchObject({ groundClass: '#ff0000', boundaryClass: '#0000ff' });
    const again = await found(picture, first.choices);
    expect([again.diameters, again.warnings, first.warnings]).toEqual([first.diameters, [], []]);
  });

  it('may mark only the borders between touching grains', async () => {
    const pairs = maskOf(
      grid((x, y) => [disc(x - 10, y, 13), disc(x + 10, y, 13)]),
      [0, 1],
    );
    const borders = maskOf(
      grid((x, y) => rod(x, y, 3, 30, 0)),
      [1, 2],
    );
    expect((await found(pairs.map((value, i) => value * borders[i]))).diameters).toHaveLength(24);
  });

  it('gives the boundary to the grains when asked', async () => {
    expect(worstError((await found(apart, { growIntoBoundary: true })).diameters, 28)).toBeLessThan(0.02);
  });

  it('warns when the rim is too thick to be sure of, or could be the blur of a photograph', async () => {
    for (const classes of [rimmed(discs(14), 7), coded(apart, [0, 255, 127])]) {
      const { warnings, diameters } = await found(classes);
      expect([warnings, diameters.length]).toEqual([[expect.stringMatching(/could be read otherwise/)], 12]);
    }
  });

  it('is read as the settings say, and names its values if the ground is not among them', async () => {
    expect((await found(apart, { groundClass: 0, boundaryClass: 'none' })).diameters).toHaveLength(24);
    expect((await found(apart, { groundClass: 9 })).warnings[0]).toMatch(
      /No pixel has the value 9.*holds 0, 2, 1/,
    );
    await expect(found(greyOf(cover(discs(14))), { method: 'classes' })).rejects.toThrow(/like a photograph/);
    expect(() => segmentSettingsSchema.parse({ method: 'mask', groundClass: 0 })).toThrow(/Only class masks/);
  });

  it('stays two labels when the method is frozen', async () => {
    expect((await found(apart, { method: 'labels' })).diameters).toHaveLength(2);
  });
});

it.each(ORDERS)(
  'takes %i for the ground of two kinds of grain, %i and %i, of which one is thin',
  async (...values) => {
    const [round, thin] = [0, 1].map((kind) =>
      maskOf(
        grid((x, y, i) => (i % 2 !== kind ? [] : kind ? rod(x, y, 44, 3, i) : disc(x, y, 15))),
        [0, kind + 1],
      ),
    );
    const { diameters, choices } = await found(
      coded(
        round.map((value, i) => value + thin[i]),
        values,
      ),
    );
    expect([diameters.length, choices.groundClass, choices.boundaryClass]).toEqual([12, values[0], 'none']);
  },
);

describe('lines one pixel wide', () => {
  const seeds = grid((x, y, i) => disc(x + 9 * Math.sin(5 * i), y + 11 * Math.cos(3 * i), 0));
  const cells = image((x, y) =>
    seeds.map((seed) => seed(x, y)).reduce((best, depth, i, all) => (depth > all[best] ? i : best), 0),
  );
  const isLine = (x, y, steps) =>
    steps.some(
      ([right, down]) =>
        x + right < WIDTH &&
        y + down < HEIGHT &&
        cells[y * WIDTH + x] !== cells[(y + down) * WIDTH + x + right],
    );
  const thinnest = [
    [1, 0],
    [0, 1],
  ];

  it.each([
    [0, 255],
    [255, 0],
    [1, 0],
  ])('of value %i part cells of value %i', async (line, cell) => {
    for (const steps of [thinnest, [...thinnest, [1, 1]]])
      expect((await found(image((x, y) => (isLine(x, y, steps) ? line : cell)))).diameters).toHaveLength(12);
  });

  it('part the touching grains of a mask, unless it is to be taken as it is', async () => {
    const pairs = maskOf(grid((x, y) => [disc(x - 7, y - 7, 13), disc(x + 7, y + 7, 13)]));
    const cuts = maskOf(
      grid((x, y) => (u, v) => Math.min(disc(x, y, 14)(u, v), u + v === Math.round(x + y) ? 1 : -1)),
      [1, 0],
    );
    const cut = pairs.map((value, i) => value * cuts[i]);
    expect((await found(cut)).diameters).toHaveLength(24);
    expect((await found(cut, { method: 'mask' })).diameters).toHaveLength(12);
    expect((await found(cut, { method: 'threshold' })).warnings).toEqual([
      expect.stringMatching(/method: classes/),
    ]);
  });

  it('drawn round grains give their insides, and not the ground', async () => {
    const filled = maskOf(discs(14));
    const outlines = filled.map(
      (value, i) => value & ~(filled[i - 1] & filled[i + 1] & filled[i - WIDTH] & filled[i + WIDTH]),
    );
    expect(worstError((await found(outlines)).diameters, 26.2)).toBeLessThan(0.02);
  });
});

describe('no class mask', () => {
  it('is a label image of two grains', async () => {
    const two = image((x, y) => (disc(80, 90, 30)(x, y) > 0 ? 1 : rod(115, 90, 14, 50, 0)(x, y) > 0 ? 2 : 0));
    expect((await found(two)).choices.method).toBe('labels');
  });

  it.each([
    [3, 30],
    [4, 0],
    [6, 5],
    [8, 0],
  ])('is a photograph of %i greys, with noise of %i', async (levels, noise) => {
    const step = 255 / (levels - 1);
    const grey = greyOf(cover(discs(14)), { ground: 15, grain: 240, noise, sigma: 2 }).map(
      (value) => step * Math.round(value / step),
    );
    expect((await found(grey, { split: true })).choices.method).toBe('threshold');
  });
});
