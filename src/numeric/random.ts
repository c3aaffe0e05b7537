import { createHash } from 'node:crypto';
import { randomGamma, randomNormal } from 'd3-random';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** One seeded stream of random numbers. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Uniform on the whole numbers 0 to `count` − 1. */
  integer(count: number): number;
  /** Standard normal. */
  normal(): number;
  /** Gamma with the given shape and scale 1. */
  gamma(shape: number): number;
  /** Shuffles in place, and returns its argument. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T;
}

/**
 * The stream for one item of work, such as `randomStream(seed, 'image', 7)`.
 * Streams with different paths are independent, so results never depend on the order of the work.
 */
export function randomStream(seed: number, ...path: readonly (string | number)[]): Random {
  const digest = createHash('sha256')
    .update(JSON.stringify([seed, ...path]))
    .digest();
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)));
  const uniform = (): number => uniformFloat64(generator);
  const integer = (count: number): number => Math.floor(uniform() * count);
  const gammaOfShape = randomGamma.source(uniform);
  let lastGamma = { shape: NaN, draw: uniform };
  return {
    uniform,
    integer,
    normal: randomNormal.source(uniform)(0, 1),
    gamma(shape) {
      if (shape !== lastGamma.shape) lastGamma = { shape, draw: gammaOfShape(shape, 1) };
      return lastGamma.draw();
    },
    shuffle(items) {
      for (let i = items.length - 1; i > 0; i--) {
        const j = integer(i + 1);
        [items[i], items[j]] = [items[j], items[i]];
      }
      return items;
    },
  };
}
