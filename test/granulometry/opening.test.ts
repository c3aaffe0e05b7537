import fc from 'fast-check';
import { Mask as ImageJsMask } from 'image-js';
import { describe, expect, it } from 'vitest';
import { openByLine } from '../../src/granulometry/opening.js';
import type { Direction } from '../../src/granulometry/types.js';
import type { Mask } from '../../src/raster/types.js';
import { anyMask, drawn, randomMask } from './masks.js';

const STEPS = { vertical: [0, 1], horizontal: [1, 0], diagonal45: [1, -1], diagonal135: [1, 1] } as const;
const DIRECTIONS = Object.keys(STEPS) as Direction[];

/** The definition: the union of every translate of the line that lies inside the grains. */
function unionOfLines({ width, height, data }: Mask, direction: Direction, length: number): Uint8Array {
  const [dx, dy] = STEPS[direction];
  const union = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) {
    const line = Array.from({ length }, (_, i) => [(at % width) + i * dx, Math.floor(at / width) + i * dy]);
    if (!line.every(([x, y]) => x < width && y >= 0 && y < height && data[y * width + x])) continue;
    for (const [x, y] of line) union[y * width + x] = data[y * width + x];
  }
  return union;
}

describe('openByLine', () => {
  it('is the union of the lines that fit', () => {
    const check = (mask: Mask, direction: Direction, length: number): void => {
      expect([...openByLine(mask, direction, length).data]).toEqual([
        ...unionOfLines(mask, direction, length),
      ]);
    };
    fc.assert(fc.property(anyMask, fc.constantFrom(...DIRECTIONS), fc.integer({ min: 1, max: 9 }), check), {
      seed: 1,
    });
  });

  it('takes 45° to rise to the right', () => {
    const cross = drawn(['#.#', '.#.', '#.#']);
    expect(openByLine(cross, 'diagonal45', 3)).toEqual(drawn(['..#', '.#.', '#..']));
  });

  it.each(DIRECTIONS)('agrees with the morphology of image-js for %s lines', (direction) => {
    const mask = randomMask(37, 21, 0.75, 2);
    const [dx, dy] = STEPS[direction];
    // image-js takes odd kernels only, and ignores what lies outside, so it is given a margin of background.
    const margin = 4;
    const padded = new ImageJsMask(mask.width + 2 * margin, mask.height + 2 * margin);
    const place = (at: number): [number, number] => [
      (at % mask.width) + margin,
      Math.floor(at / mask.width) + margin,
    ];
    mask.data.forEach((value, at) => padded.setBit(...place(at), value ? 1 : 0));
    for (const reach of [1, 2, 3]) {
      const offsets = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
      const kernel = offsets.map((y) => offsets.map((x) => Number(x * dy === y * dx)));
      const theirs = padded.open({ kernel });
      const ours = [...openByLine(mask, direction, 2 * reach + 1).data];
      expect(ours.map((value) => Number(value !== 0))).toEqual(
        ours.map((_, at) => theirs.getBit(...place(at))),
      );
    }
  });

  it('refuses a bad length, direction or mask', () => {
    const mask = drawn(['##']);
    expect(() => openByLine(mask, 'vertical', 0)).toThrow(/whole number/);
    expect(() => openByLine(mask, 'vertical', 1.5)).toThrow(/whole number/);
    expect(() => openByLine(mask, 'up' as Direction, 2)).toThrow(/vertical, horizontal/);
    expect(() => openByLine({ ...mask, height: 2 }, 'vertical', 2)).toThrow(/one byte a pixel/);
  });
});
