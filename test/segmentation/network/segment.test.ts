import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../src/numeric/random.js';
import {
  cover,
  disc,
  discs,
  expectDiscs,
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

const DISCS = cover(discs(14));
const NOTHING = new Float32Array(WIDTH * HEIGHT);

describe('with no settings', () => {
  it.each([
    ['bright', { ground: 60, grain: 180 }],
    ['dark', { ground: 200, grain: 90 }],
    ['unevenly lit', { ground: 150, grain: 230, lightAtLeft: 0.4, noise: 2 }],
  ])('finds %s grains at their true size, surely and with no warning', async (_, look) => {
    const result = await found(greyOf(DISCS, look));
    expectDiscs(result);
    expect(result.choices.method).toBe('network');
    expect(result.warnings).toEqual([]);
    expect(Math.min(result.learnt.outlineConfidence, ...result.learnt.confidences)).toBeGreaterThan(0.8);
  });

  it.each([
    ['16-bit values on a large offset', (grey) => Uint16Array.from(grey, (value: number) => 30_000 + value)],
    ['small floats', (grey) => Float32Array.from(grey, (value: number) => 1e-6 * (value - 100))],
  ])('reads %s', async (_, convert) => {
    expectDiscs(await found(convert(greyOf(DISCS))));
  });

  it('measures noisy grains', async () => {
    expectDiscs(await found(greyOf(DISCS, { ground: 90, grain: 160, noise: 25 })), 0.05);
  });

  it('uses colour where grey has no contrast', async () => {
    const colour = [
      greyOf(DISCS, { ground: 80, grain: 198, seed: 1 }),
      greyOf(DISCS, { ground: 140, grain: 80, seed: 2 }),
      greyOf(DISCS, { ground: 100, grain: 100, seed: 3 }),
    ] as const;
    const grey = colour[0].map((red, i) => 0.299 * red + 0.587 * colour[1][i] + 0.114 * colour[2][i]);
    expectDiscs(await found(micrograph(grey, {}, { colour })));
  });

  it('keeps sharp fines of 7 pixels beside a grain that fills most of the frame', async () => {
    const fines = [20, 60, 100, 140, 180].map((y) => disc(222.3, y + 0.4, 3.5));
    const { diameters } = await found(greyOf(cover([disc(100, 100, 85), ...fines])));
    expect(diameters).toHaveLength(6);
    expect(worstError(diameters.slice(0, 5), 7)).toBeLessThan(0.1);
    expect(worstError(diameters.slice(5), 170)).toBeLessThan(0.01);
  });

  it('measures grains truly when each row of the scan has a height of its own', async () => {
    const random = randomStream(1, 'rows');
    const offsets = Array.from({ length: HEIGHT }, () => 50 * random.normal());
    const grey = Float32Array.from(greyOf(DISCS), (value, i) => value + offsets[Math.floor(i / WIDTH)]);
    expectDiscs(await found(grey));
  });

  it('keeps a giant among many fines, and takes it for no support', async () => {
    const giant = rod(121, 100, 90, 80, 0.4);
    const places = Array.from({ length: 99 }, (_, i) => [
      11.3 + 22 * (i % 11),
      12.4 + 22 * Math.floor(i / 11),
    ]);
    const fines = places.filter(([x, y]) => giant(x, y) < -8).map(([x, y], i) => disc(x, y, 3.5 + (i % 3)));
    const { diameters } = await found(greyOf(cover([giant, ...fines])));
    expect(diameters).toHaveLength(fines.length + 1);
    expect(worstError(diameters.slice(-1), 2 * Math.sqrt((90 * 80) / Math.PI))).toBeLessThan(0.01);
  });

  it('splits touching grains', async () => {
    const pairs = grid((x, y) => [disc(x - 8, y - 7, 12), disc(x + 8, y + 7, 11)]);
    expect((await found(greyOf(cover(pairs)))).diameters).toHaveLength(24);
  });

  it.each([6, 10])('keeps rods %i pixels wide whole at every angle', async (width) => {
    const { diameters } = await found(
      greyOf(cover(grid((x, y, i) => rod(x, y, 52, width, 0.05 + 0.131 * i)))),
    );
    expect(diameters).toHaveLength(12);
    expect(worstError(diameters, 2 * Math.sqrt((52 * width) / Math.PI))).toBeLessThan(0.06);
  });

  it.each([3.5, 4, 4.5, 5])('does not break rods %d pixels wide into beads', async (width) => {
    const rods = grid((x, y, i) =>
      [-1, 1].map((side) => rod(x + 14 * side, y + 13 * side, 5 * width, width, 0.4 * side + 0.262 * i)),
    );
    const { diameters } = await found(greyOf(cover(rods), { noise: 8, sigma: 1 }));
    expect(diameters).toHaveLength(24);
    expect(worstError(diameters, 2 * width * Math.sqrt(5 / Math.PI))).toBeLessThan(0.15);
  });

  const sideBySide = (width: number, count: number): Float32Array =>
    cover(
      Array.from({ length: count }, (_, i) =>
        rod(115 + 6 * (i % 3), 100 + 2.5 * width * (i - (count - 1) / 2), 200, width, 0.08 + 0.02 * (i % 2)),
      ),
    );

  it.each([
    [7, 9],
    [5, 12],
  ])('keeps %i fibres of %i pixels whole when they lie side by side', async (count, width) => {
    const { diameters } = await found(greyOf(sideBySide(width, count)));
    expect(diameters).toHaveLength(count);
    expect(worstError(diameters, 2 * Math.sqrt((200 * width) / Math.PI))).toBeLessThan(0.06);
  });

  it('never loses still thinner fibres without a warning', async () => {
    const { diameters, warnings } = await found(greyOf(sideBySide(6, 11)));
    expect(diameters.length === 11 || warnings.length > 0).toBe(true);
  });

  it('splits rows of touching beads 6 pixels wide', async () => {
    const rows = grid((x, y, i) =>
      [-1.5, -0.5, 0.5, 1.5].map((k) =>
        disc(x + 6 * k * Math.cos(0.262 * i), y + 6 * k * Math.sin(0.262 * i), 3),
      ),
    );
    expect((await found(greyOf(cover(rows)))).diameters).toHaveLength(48);
  });

  it.each([
    [16, 1.3],
    [24, 1.6],
    [10, 2],
  ])('gives no shell to discs of %i pixels in an array, %d widths apart', async (width, spacing) => {
    const places = (side: number): number[] => {
      const count = Math.floor((side - 8) / (width * spacing));
      return Array.from({ length: count }, (_, i) => side / 2 + (i - (count - 1) / 2) * width * spacing);
    };
    const array = places(HEIGHT).flatMap((y) => places(WIDTH).map((x) => disc(x, y, width / 2)));
    const { diameters } = await found(greyOf(cover(array)));
    expect(diameters).toHaveLength(array.length);
    expect(worstError(diameters, width)).toBeLessThan(0.06);
  });

  it('outlines the outside of a ring', async () => {
    const rings = cover(discs(18), (depth) => Math.max(0, Math.min(1, depth + 0.5, 5.5 - depth)));
    const { diameters } = await found(greyOf(rings, { ground: 190, grain: 50 }));
    expect(diameters).toHaveLength(12);
    expect(worstError(diameters, 36)).toBeLessThan(0.04);
  });

  it('measures the grains in a dish, and not the dish', async () => {
    const colonies = Array.from({ length: 24 }, (_, i) =>
      disc(121 + 16 * Math.sqrt(i) * Math.cos(2.4 * i), 100 + 16 * Math.sqrt(i) * Math.sin(2.4 * i), 5),
    );
    const [dish, grains] = [cover([disc(121, 100, 94)]), cover(colonies)];
    const { diameters } = await found(greyOf(dish.map((share, i) => 0.6 * share + 0.8 * grains[i])));
    expect(diameters).toHaveLength(24);
    expect(worstError(diameters, 10)).toBeLessThan(0.08);
  });

  it('numbers grains in reading order, and leaves nothing outside the field or in an excluded box', async () => {
    const read = { infoBar: 60, exclude: [{ x: 0, y: 0, width: 62, height: HEIGHT }] };
    const { data } = (await found(micrograph(greyOf(DISCS), read))).labels();
    expect([...new Set(data)]).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect(data.some((label, i) => label > 0 && (i % WIDTH < 62 || i >= 140 * WIDTH))).toBe(false);
  });

  it('measures every grain of an image that needs several tiles', async () => {
    const [across, down, tile] = [7, 6, greyOf(cover(discs(5)))];
    const [width, height] = [across * WIDTH, down * HEIGHT];
    const grey = Uint8Array.from(
      { length: width * height },
      (_, i) => tile[(Math.floor(i / width) % HEIGHT) * WIDTH + (i % WIDTH)],
    );
    const { diameters } = await found(micrograph(grey, {}, { width, height }));
    expect(diameters).toHaveLength(12 * across * down);
    expect(worstError(diameters, 10)).toBeLessThan(0.06);
  });
});

describe('what is dropped', () => {
  it('is recorded, with its size and the reason', async () => {
    const mixed = greyOf(cover(grid((x, y, i) => disc(x, y, i % 3 === 0 ? 5 : 14))));
    const { diameters, dropped } = await found(mixed, { minDiameter: 15 });
    const set = dropped.filter(({ reason }) => reason === 'setting').map(({ diameter }) => diameter);
    expect([diameters.length, set.length]).toEqual([8, 4]);
    expect(worstError(set, 10)).toBeLessThan(0.06);
  });
});

describe('confidence', () => {
  it('falls with the contrast, until a warning says so', async () => {
    const varied = cover(grid((x, y, i) => [disc(x - 9, y - 8, 4 + i), disc(x + 14, y + 14, 3 + (i % 4))]));
    const [clear, faint] = [
      await found(greyOf(varied)),
      await found(greyOf(varied, { ground: 120, grain: 138, noise: 22 })),
    ];
    expect(faint.learnt.outlineConfidence ?? 0).toBeLessThan(clear.learnt.outlineConfidence);
    expect([clear.warnings, faint.warnings]).toEqual([
      [],
      [expect.stringMatching(/Check the overlay.*segment\.method/)],
    ]);
  });
});

describe('annotations', () => {
  const row = Array.from({ length: 8 }, (_, i) => disc(40 + 22 * i, 100, 9));
  const box = { x: 28, y: 88, width: 180, height: 24 };

  it('are taken back when they are a row of grains, but a box of the user’s stays', async () => {
    const image = micrograph(greyOf(cover(row)));
    const [annotated, excluded] = await Promise.all(
      ['annotation', 'user'].map((reason) => found({ ...image, excluded: [{ ...box, reason }] })),
    );
    expect([annotated.diameters.length, annotated.learnt.excluded.length]).toEqual([8, 0]);
    expect([excluded.diameters.length, excluded.learnt.excluded.length]).toEqual([0, 1]);
  });
});

describe('pictures with no grains', () => {
  it.each([1, 2, 3])('pure noise gives none (seed %i)', async (seed) => {
    expect((await found(greyOf(NOTHING, { ground: 120, noise: 20, seed }))).diameters).toEqual([]);
  });

  it('nor do a smooth ramp, or hot pixels', async () => {
    const random = randomStream(1, 'hot pixels');
    const spiked = greyOf(NOTHING).map((value) => (random.uniform() < 0.002 ? 255 : value));
    for (const grey of [greyOf(NOTHING, { ground: 200, noise: 0, lightAtLeft: 0.3 }), spiked])
      expect((await found(grey)).diameters).toEqual([]);
  });

  it.each([
    [1, 50],
    [50, 1],
    [3, 3],
  ])('one of %i × %i pixels gives none', async (width, height) => {
    const grey = Uint8Array.from({ length: width * height }, (_, i) => 100 + ((i * 7) % 5));
    expect((await found(micrograph(grey, {}, { width, height }))).diameters).toEqual([]);
  });
});

describe('the choice of method', () => {
  it.each([
    [{}, 'network'],
    [{ minDiameter: 5, channel: 'grey', outline: 0.5 }, 'network'],
    [{ level: 120 }, 'threshold'],
    [{ polarity: 'bright' }, 'threshold'],
    [{ outline: 'level' }, 'threshold'],
    [{ method: 'threshold' }, 'threshold'],
  ])('under %j is %s', async (settings, method) => {
    expect((await found(greyOf(DISCS), settings)).choices.method).toBe(method);
  });

  it('never gives a mask to the network', async () => {
    const { choices, learnt } = await found(maskOf(discs(14)), { method: 'network' });
    expect([choices.method, learnt]).toEqual(['mask', undefined]);
  });

  it('is repeated by its record', async () => {
    const first = await found(greyOf(DISCS));
    expect((await found(greyOf(DISCS), first.choices)).labels()).toEqual(first.labels());
  });
});
