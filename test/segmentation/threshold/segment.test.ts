import { describe, expect, it } from 'vitest';
import {
  cover,
  disc,
  discs,
  expectDiscs,
  found as foundBy,
  greyOf,
  grid,
  HEIGHT,
  micrograph,
  rod,
  WIDTH,
  worstError,
} from '../pictures.js';

const found = (image, settings = {}) => foundBy(image, { method: 'threshold', ...settings });

const DISCS = cover(discs(14));

describe('with no other settings', () => {
  it.each([
    ['bright', { ground: 60, grain: 180 }],
    ['dark', { ground: 200, grain: 90 }],
  ])('finds %s grains at their true size, with no warning', async (polarity, look) => {
    const result = await found(greyOf(DISCS, look));
    expectDiscs(result);
    expect(result.choices).toMatchObject({ polarity, outline: 0.5 });
    expect(result.warnings).toEqual([]);
  });

  it('takes packed grains for the grains, though they cover most of the field', async () => {
    const packed = Array.from({ length: 80 }, (_, i) => {
      const row = Math.floor(i / 10);
      return disc(30 * (i % 10) - 15 * (row % 2), 26 * row + 9, 14);
    });
    const { choices, diameters } = await found(greyOf(cover(packed)));
    expect(choices).toMatchObject({ polarity: 'bright', outline: 0.5 });
    expect(worstError(diameters.slice(-35), 28)).toBeLessThan(0.04);
  });

  it('flattens light so uneven that grains on one side are darker than the ground on the other', async () => {
    const result = await found(greyOf(DISCS, { ground: 150, grain: 230, lightAtLeft: 0.4, noise: 2 }));
    expectDiscs(result, 0.03);
    expect(result.choices.background).toBeTypeOf('number');
  });

  it('smooths more when there is more noise', async () => {
    const noisy = await found(greyOf(DISCS, { ground: 90, grain: 160, noise: 25 }));
    expectDiscs(noisy, 0.05);
    expect(noisy.choices.smoothing).toBeGreaterThan(Number((await found(greyOf(DISCS))).choices.smoothing));
  });

  it('gives faint and strong grains of one size the same size', async () => {
    const faint = cover(discs(14).filter((_, i) => i % 3 === 0));
    expectDiscs(
      await found(
        greyOf(
          DISCS.map((share, i) => share - 0.5 * faint[i]),
          { noise: 3 },
        ),
      ),
    );
  });

  it.each([
    [
      '16-bit values on a large offset',
      (grey: Uint8Array) => Uint16Array.from(grey, (value) => 30_000 + value),
    ],
    ['small floats', (grey: Uint8Array) => Float32Array.from(grey, (value) => 1e-6 * (value - 100))],
  ])('reads %s', async (_, convert) => {
    expectDiscs(await found(convert(greyOf(DISCS))));
  });

  it('uses colour where grey has no contrast', async () => {
    const colour = [
      greyOf(DISCS, { ground: 80, grain: 198, seed: 1 }),
      greyOf(DISCS, { ground: 140, grain: 80, seed: 2 }),
      greyOf(DISCS, { ground: 100, grain: 100, seed: 3 }),
    ] as const;
    const grey = colour[0].map((red, i) => 0.299 * red + 0.587 * colour[1][i] + 0.114 * colour[2][i]);
    const result = await found(micrograph(grey, {}, { colour }));
    expectDiscs(result);
    expect(result.choices.channel).not.toBe('grey');
  });

  it('outlines spheres seen in transmission nearer their true rim than half height does', async () => {
    const spheres = greyOf(
      cover(discs(20), (depth) => Math.sqrt(Math.max(0, 1 - (1 - depth / 20) ** 2))),
      { noise: 2 },
    );
    const [automatic, halfHeight] = [await found(spheres), await found(spheres, { outline: 0.5 })];
    expect(automatic.diameters).toHaveLength(12);
    expect(worstError(automatic.diameters, 40)).toBeLessThan(worstError(halfHeight.diameters, 40));
    expect(worstError(automatic.diameters, 40)).toBeLessThan(0.04);
  });

  it('leaves nothing outside the field or in an excluded box', async () => {
    const read = { infoBar: 60, exclude: [{ x: 0, y: 0, width: 62, height: HEIGHT }] };
    const { data, count } = (await found(micrograph(greyOf(DISCS), read))).labels();
    expect(count).toBe(6);
    expect(data.some((label, i) => label > 0 && (i % WIDTH < 62 || i >= 140 * WIDTH))).toBe(false);
  });
});

describe('touching grains', () => {
  const pairs = greyOf(cover(grid((x, y) => [disc(x - 8, y - 7, 12), disc(x + 8, y + 7, 11)])));

  it('are split at their necks, unless that is turned off', async () => {
    expect((await found(pairs)).diameters).toHaveLength(24);
    expect((await found(pairs, { split: false })).diameters).toHaveLength(12);
  });

  it.each([5, 7, 10])('rods %i pixels wide stay whole at every angle', async (width) => {
    const { diameters } = await found(
      greyOf(cover(grid((x, y, i) => rod(x, y, 52, width, 0.05 + 0.131 * i))), { noise: 8 }),
    );
    expect(diameters).toHaveLength(12);
    expect(worstError(diameters, 2 * Math.sqrt((52 * width) / Math.PI))).toBeLessThan(0.06);
  });

  it('rods side by side are parted along the dim line between them', async () => {
    const rafts = grid((x, y) => [rod(x - 5, y - 5.5, 40, 10, 0), rod(x + 5, y + 5.5, 40, 10, 0)]);
    expect((await found(greyOf(cover(rafts)))).diameters).toHaveLength(24);
  });

  it('keep the gap between them open, while a hollow grain is filled', async () => {
    const corners = [-12, 12].flatMap((dx) => [-12, 12].map((dy) => disc(60 + dx, 100 + dy, 12.5)));
    const ring = (x: number, y: number): number => 5 - Math.abs(disc(170, 100, 20)(x, y));
    const grey = greyOf(cover([...corners, ring]));
    const { data, count } = (await found(grey)).labels();
    expect([count, data[100 * WIDTH + 60], data[100 * WIDTH + 170] > 0]).toEqual([5, 0, true]);
    expect(
      (await found(grey, { fillHoles: false, polarity: 'bright' })).labels().data[100 * WIDTH + 170],
    ).toBe(0);
  });
});

describe('small objects', () => {
  const specked = greyOf(
    cover(grid((x, y) => [disc(x, y, 16), disc(x + 24, y + 22, 2.6), disc(x - 22, y + 24, 2.6)])),
  );

  it('are dropped as specks though they outnumber the grains, and a warning says so', async () => {
    const { diameters, warnings } = await found(specked);
    expect(diameters).toHaveLength(12);
    expect(warnings).toEqual([expect.stringMatching(/^24 objects .* dropped as specks, and 12 kept/)]);
  });

  it('are kept when minDiameter asks for them, in pixels or as a length', async () => {
    expect((await found(specked, { minDiameter: 3 })).diameters).toHaveLength(36);
    expect(
      (await found(micrograph(specked, { pixelSize: '2nm' }), { minDiameter: '6nm' })).diameters,
    ).toHaveLength(36);
    await expect(found(specked, { minDiameter: '6nm' })).rejects.toThrow(/pixel size is unknown/);
  });

  it('are kept when they are the tail of a broad distribution', async () => {
    expect((await found(greyOf(cover(grid((x, y, i) => disc(x, y, 3 * 1.21 ** i)))))).diameters).toHaveLength(
      12,
    );
  });

  it('are kept when they are a second population of plain grains', async () => {
    const mixed = grid((x, y, i) => disc(x, y, i % 3 === 0 ? 26 : 6));
    expect((await found(greyOf(cover(mixed)))).diameters).toHaveLength(12);
  });

  it('do not make a second grain of one mote beside a seed', async () => {
    expect((await found(greyOf(cover([disc(110, 100, 80), disc(225, 20, 6)])))).diameters).toHaveLength(1);
  });
});

describe('settings', () => {
  it.each([
    ['an even field', {}],
    ['dark grains in uneven light', { ground: 230, grain: 150, lightAtLeft: 0.4 }],
    ['heavy noise', { ground: 110, grain: 150, noise: 30 }],
  ])('copied from the record repeat the result exactly: %s', async (_, look) => {
    const grey = greyOf(DISCS, look);
    const first = await found(grey);
    // Format 1 recorded this method as `auto`.
    const again = await found(grey, { ...first.choices, method: 'auto' });
    expect(Object.entries(first.choices).filter(([, value]) => value === 'auto')).toEqual([]);
    expect(again.choices).toEqual(first.choices);
    expect(first.diameters.length).toBeGreaterThan(0);
    expect(Buffer.compare(Buffer.from(again.labels().data), Buffer.from(first.labels().data))).toBe(0);
  });

  it('move sizes with the level only when outlines are left at the level', async () => {
    const grey = greyOf(DISCS, { noise: 2 });
    for (const level of [90, 150]) expectDiscs(await found(grey, { level }));
    const [low, high] = await Promise.all(
      [90, 150].map(async (level) => (await found(grey, { level, outline: 'level' })).diameters[6]),
    );
    expect(low - high).toBeGreaterThan(2);
  });

  it('take a level by the name of its method, and record the number', async () => {
    const result = await found(greyOf(DISCS), { level: 'otsu', background: 'none' });
    expectDiscs(result);
    expect(Math.abs(Number(result.choices.level) - 120)).toBeLessThan(15);
  });
});

describe('warnings', () => {
  const cross = (x: number, y: number) => [rod(x, y, 50, 9, 0.3), rod(x, y, 50, 9, 1.9)];
  const withFine = (x: number, y: number) => [disc(x, y, 26), disc(x + 22.7, y + 22.7, 6)];
  it.each([
    ['too few grains', () => greyOf(cover(discs(14).slice(0, 4))), /^Fewer than 10 grains/],
    ['grains a few pixels wide', () => greyOf(cover(discs(3))), /under 8 pixels wide/],
    [
      'grains lost in blur',
      () => greyOf(cover(discs(4)), { sigma: 4, noise: 1 }),
      /hardly wider than the blur/,
    ],
    ['clumps', () => greyOf(cover(grid(cross))), /in clumps/],
    ['fines that lean on coarse grains', () => greyOf(cover(grid(withFine))), /^Coarse and fine grains/],
    ['weak edges', () => greyOf(DISCS, { ground: 120, grain: 140, noise: 25 }), /^Edges are weak/],
  ])('tell of %s', async (_, draw, text) => {
    expect((await found(draw())).warnings).toContainEqual(expect.stringMatching(text));
  });
});

describe('pictures with no grains', () => {
  const nothing = new Float32Array(WIDTH * HEIGHT);

  it.each([1, 2, 3])('pure noise gives none (seed %i)', async (seed) => {
    expect((await found(greyOf(nothing, { ground: 120, noise: 20, seed }))).diameters).toEqual([]);
  });

  it('a smooth ramp gives none', async () => {
    expect((await found(greyOf(nothing, { ground: 200, noise: 0, lightAtLeft: 0.3 }))).diameters).toEqual([]);
  });

  it.each([
    [1, 1],
    [1, 50],
    [50, 1],
    [3, 3],
  ])('one of %i × %i pixels gives none', async (width, height) => {
    const grey = Uint8Array.from({ length: width * height }, (_, i) => 100 + ((i * 7) % 5));
    expect((await found(micrograph(grey, {}, { width, height }))).diameters).toEqual([]);
  });
});
