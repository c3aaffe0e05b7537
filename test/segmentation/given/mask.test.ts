import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../src/numeric/random.js';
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
  WIDTH,
  worstError,
} from '../pictures.js';

const flags = (data: ArrayLike<number>): string => Array.from(data, (value) => (value ? 1 : 0)).join('');

describe('a two-valued image', () => {
  const pairs = grid((x, y) => [disc(x - 8, y - 7, 12), disc(x + 8, y + 7, 11)]);
  const ragged = maskOf(pairs);
  ragged[3 * WIDTH + 3] = 255;
  ragged[29 * WIDTH + 23] = 0;

  it.each([
    [0, 255],
    [255, 0],
    [0, 1],
    [90, 40],
  ])(
    'with ground %i and grains %i is taken as it is, specks, holes and clumps included',
    async (ground, grain) => {
      const result = await found(ragged.map((value) => (value ? grain : ground)));
      expect(flags(result.mask().data)).toBe(flags(ragged));
      expect(result.diameters).toHaveLength(13);
      expect(result.choices).toEqual({ method: 'mask', polarity: grain > ground ? 'bright' : 'dark' });
    },
  );

  it('is cleaned up only as far as asked', async () => {
    expect((await found(ragged, { minDiameter: 3 })).diameters).toHaveLength(12);
    expect((await found(ragged, { split: true })).diameters).toHaveLength(25);
    expect((await found(ragged, { fillHoles: true })).mask().data[29 * WIDTH + 23]).toBe(1);
  });

  it('has its grains found by shape when they cover most of it', async () => {
    const packed = Array.from({ length: 63 }, (_, i) => disc(30 * (i % 9), 30 * Math.floor(i / 9) + 9, 14.2));
    expect((await found(maskOf(packed))).choices.polarity).toBe('bright');
    expect((await found(maskOf(packed, [255, 0]))).choices.polarity).toBe('dark');
  });

  it('warns of too few grains, of narrow ones and of clumps', async () => {
    const chains = grid((x, y) => [disc(x - 14, y, 8), disc(x, y, 8), disc(x, y + 14, 8)]);
    expect((await found(maskOf(discs(14)))).warnings).toEqual([]);
    expect((await found(maskOf(discs(14).slice(0, 9)))).warnings).toEqual([
      expect.stringMatching(/^Fewer than 10/),
    ]);
    expect((await found(maskOf(discs(3)))).warnings).toEqual([expect.stringMatching(/under 8 pixels wide/)]);
    expect((await found(maskOf(chains))).warnings).toEqual([
      expect.stringMatching(/Set segment.split to true/),
    ]);
  });

  it.each([0, 255])('has no grains when it is all %i', async (value) => {
    expect((await found(new Uint8Array(WIDTH * HEIGHT).fill(value))).diameters).toEqual([]);
  });

  it('is refused when it is a checkerboard or coin tosses', async () => {
    const random = randomStream(1, 'coins');
    for (const valueAt of [(i: number) => i % 2, () => random.integer(2)]) {
      const grey = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) => 255 * valueAt(i));
      await expect(found(grey)).rejects.toThrow(/noise or a dither pattern/);
    }
  });

  it('is refused when it holds more objects than labels can number', async () => {
    const side = 1100;
    const grey = new Uint8Array(side * side).map((_, i) =>
      i % 4 === 1 && Math.floor(i / side) % 4 === 1 ? 255 : 0,
    );
    await expect(found(micrograph(grey, {}, { width: side, height: side }))).rejects.toThrow(
      /more than 65535 separate objects/,
    );
  });
});

it('cuts a grey image once, between its two phases, when the method is mask', async () => {
  const { diameters, choices } = await found(greyOf(cover(discs(14))), { method: 'mask' });
  expect(diameters).toHaveLength(12);
  expect(worstError(diameters, 28)).toBeLessThan(0.02);
  expect(Math.abs(Number(choices.level) - 120)).toBeLessThan(10);
});

describe('a label image', () => {
  /** Three squares of 30, 20 and 10 pixels a side; the first two share a side. */
  function squares(values: number[]): Uint16Array {
    const data = new Uint16Array(WIDTH * HEIGHT);
    [
      [10, 10, 30],
      [40, 10, 20],
      [100, 120, 10],
    ].forEach(([x, y, side], i) => {
      for (let row = y; row < y + side; row++) data.fill(values[i], row * WIDTH + x, row * WIDTH + x + side);
    });
    return data;
  }
  const sidesOf = ({ diameters }: { diameters: number[] }): number[] =>
    diameters.map((diameter) => Math.round((diameter * Math.sqrt(Math.PI)) / 2));

  it('numbered 1, 2, 3 is known without being told, and its touching grains stay apart', async () => {
    const result = await found(squares([1, 2, 3]));
    expect(result.choices.method).toBe('labels');
    expect(sidesOf(result)).toEqual([10, 20, 30]);
  });

  it('may use any values or colours when the method is labels', async () => {
    expect(sidesOf(await found(squares([60_000, 7, 900]), { method: 'labels' }))).toEqual([10, 20, 30]);
    const colour = [squares([200, 0, 0]), squares([0, 200, 0]), squares([0, 0, 200])] as const;
    expect(
      sidesOf(await found(micrograph(squares([60, 117, 23]), {}, { colour }), { method: 'labels' })),
    ).toEqual([10, 20, 30]);
  });

  it('loses the labels under minDiameter', async () => {
    expect(sidesOf(await found(squares([1, 2, 3]), { minDiameter: 15 }))).toEqual([20, 30]);
  });

  it('warns when one value marks several grains', async () => {
    expect((await found(squares([1, 2, 1]))).warnings).toEqual([
      expect.stringMatching(/^1 of the 2 labels lie in separate pieces/),
    ]);
  });

  it('is refused when it is a photograph', async () => {
    await expect(found(greyOf(cover(discs(14))), { method: 'labels' })).rejects.toThrow(/soft edges/);
  });
});
