import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { moment, sizeDistribution, xOf, zOf } from '../../src/granulometry/moments.js';
import { openByLine } from '../../src/granulometry/opening.js';
import { diagonalSpectra, patternSpectra } from '../../src/granulometry/spectra.js';
import type { Direction } from '../../src/granulometry/types.js';
import type { Mask } from '../../src/raster/types.js';
import { anyMask, areaOf, drawn, randomMask } from './masks.js';

interface Reference {
  rows: string[];
  areaAfterVerticalOpening: number[];
  areaAfterHorizontalOpening: number[];
  z: number[];
  x: number[];
}
const references: Reference[] = JSON.parse(
  readFileSync(new URL('../fixtures/reference/spectra.json', import.meta.url), 'utf8'),
);
const closeTo = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 9));

function expectAgreesWithOpenings(mask: Mask): void {
  for (const [direction, spectrum] of Object.entries({ ...patternSpectra(mask), ...diagonalSpectra(mask) })) {
    const left = sizeDistribution(spectrum);
    expect(left).toEqual(left.map((_, i) => areaOf(openByLine(mask, direction as Direction, i + 1))));
  }
}

describe('pattern spectra', () => {
  it.each(references)("match SciPy's openings, and give their z and x (mask %#)", (reference) => {
    const spectra = patternSpectra(drawn(reference.rows));
    const untilEmpty = (areas: number[]): number[] => areas.slice(0, areas.indexOf(0) + 1);
    expect(sizeDistribution(spectra.vertical)).toEqual(untilEmpty(reference.areaAfterVerticalOpening));
    expect(sizeDistribution(spectra.horizontal)).toEqual(untilEmpty(reference.areaAfterHorizontalOpening));
    expect(zOf(spectra)).toEqual(closeTo(reference.z));
    expect(xOf(zOf(spectra))).toEqual(closeTo(reference.x));
  });

  it("agree with the openings in all four directions, at any width and on the frame's edge", () => {
    fc.assert(fc.property(anyMask, expectAgreesWithOpenings), { seed: 1, numRuns: 200 });
  });

  it.each([
    [551, 131],
    [33_001, 3],
    [1, 70_001],
  ])('agree with the openings across the strips of a %i×%i mask', (width, height) => {
    expectAgreesWithOpenings(randomMask(width, height, 0.5, 3));
  });

  it('count runs longer than 65,535 pixels', () => {
    const data = new Uint8Array(70_000).fill(128);
    expect(zOf(patternSpectra({ width: 1, height: 70_000, data }))).toEqual([70_000, 1, 70_000 ** 2, 1]);
    expect(zOf(patternSpectra({ width: 70_000, height: 1, data }))).toEqual([1, 70_000, 1, 70_000 ** 2]);
  });

  it('are empty, with undefined moments, when there are no grains', () => {
    for (const mask of [drawn(['...']), { width: 0, height: 0, data: new Uint8Array() }]) {
      expect(patternSpectra(mask).vertical.area).toEqual([]);
      expect(zOf(patternSpectra(mask))).toEqual([NaN, NaN, NaN, NaN]);
    }
  });

  it('refuse samples wider than a byte, which would lose their high bits', () => {
    const data = Uint16Array.of(256) as unknown as Uint8Array;
    expect(() => patternSpectra({ width: 1, height: 1, data })).toThrow(/Uint8Array/);
  });
});

describe('moment', () => {
  it('takes any order', () => {
    const { horizontal } = patternSpectra(drawn(['####.#']));
    expect([-1, 0, 0.5, 3].map((order) => moment(horizontal, order))).toEqual(
      closeTo([2 / 5, 1, 9 / 5, 257 / 5]),
    );
  });

  it('refuses an order that is no number, as xOf does a z of the wrong length', () => {
    expect(() => moment({ step: 1, area: [1] }, NaN)).toThrow(/must be a number/);
    expect(() => xOf([1, 2, 3, 4, 5, 6])).toThrow(/four moments/);
  });

  it('counts a diagonal step as √2', () => {
    const { diagonal45, diagonal135 } = diagonalSpectra(drawn(['..#', '.#.', '#..']));
    expect([moment(diagonal45, 1), moment(diagonal135, 1)]).toEqual(closeTo([3 * Math.SQRT2, Math.SQRT2]));
  });
});
