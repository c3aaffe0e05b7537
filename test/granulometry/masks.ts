import fc from 'fast-check';
import { randomStream } from '../../src/numeric/random.js';
import type { Mask } from '../../src/raster/types.js';

export function drawn(rows: readonly string[]): Mask {
  const data = Uint8Array.from(rows.join(''), (pixel) => Number(pixel === '#'));
  return { width: rows[0].length, height: rows.length, data };
}

/** Grain pixels take every value from 1 to 255. */
export function randomMask(width: number, height: number, cover: number, seed: number): Mask {
  const random = randomStream(seed, 'mask');
  const data = new Uint8Array(width * height).map(() =>
    random.uniform() < cover ? 1 + random.integer(255) : 0,
  );
  return { width, height, data };
}

/** Masks from empty to full, with widths on both sides of each word boundary. */
export const anyMask = fc
  .tuple(
    fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constantFrom(63, 64, 65, 127, 128, 129)),
    fc.integer({ min: 1, max: 14 }),
    fc.constantFrom(0, 0.2, 0.5, 0.8, 0.98, 1),
    fc.nat(),
  )
  .map((parameters) => randomMask(...parameters));

export function areaOf({ data }: Mask): number {
  return data.reduce((area, value) => area + Number(value !== 0), 0);
}
