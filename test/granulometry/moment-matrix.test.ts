import { describe, expect, it } from 'vitest';
import { DISC, HEXAGON, ROD, TRIANGLE } from '../../src/emulsion/primitives.js';
import { momentMatrix, solverOf } from '../../src/granulometry/moment-matrix.js';
import { moment, PAPER_M } from '../../src/granulometry/moments.js';
import { diagonalSpectra, patternSpectra } from '../../src/granulometry/spectra.js';
import { randomStream } from '../../src/numeric/random.js';
import { relativeError, sampled, scaled } from '../grains/shapes.js';

const pointsOf = (...pairs: number[][]): { x: number; y: number }[] => pairs.map(([x, y]) => ({ x, y }));

describe('momentMatrix', () => {
  it("gives the paper's M from chord integrals, at any scale and in either sense", () => {
    const bigRod = ROD.map(({ x, y }) => ({ x: 7 * x + 3, y: 7 * y })).reverse();
    expect(momentMatrix([TRIANGLE, bigRod], [90, 0])).toEqual(
      PAPER_M.map((row) => row.map((value) => expect.closeTo(value, 10))),
    );
  });

  it('gives a disc μ¹ = 8d/3π and μ² = 3d²/4', () => {
    const diameter = 2 / Math.sqrt(Math.PI);
    const [[first], [, second]] = momentMatrix([DISC], [17]);
    expect(first).toBeCloseTo((8 * diameter) / (3 * Math.PI), 5);
    expect(second).toBeCloseTo((3 * diameter ** 2) / 4, 5);
  });

  it('takes 45° to rise to the right, as the spectra do', () => {
    const rising = pointsOf([0, 0], [5, -5], [6, -4], [1, 1]);
    expect(momentMatrix([rising], [45])[0][0]).toBeCloseTo(Math.sqrt(5));
  });

  it.each([
    ['concave', pointsOf([0, 0], [4, 0], [1, 1], [0, 4])],
    ['crossed', pointsOf([0, 0], [1, 1], [1, 0], [0, 1])],
    ['flat', pointsOf([0, 0], [1, 1], [2, 2])],
    ['empty', []],
    ['not numeric', pointsOf([0, 0], [NaN, 1], [2, 0])],
  ])('refuses a polygon that is %s', (_, polygon) => {
    expect(() => momentMatrix([polygon], [0])).toThrow(/not a convex polygon/);
  });
});

describe('solverOf', () => {
  const names = ['triangle', 'hexagon', 'rod'];
  const polygons = [TRIANGLE, HEXAGON, ROD];

  it('recovers x of three upright primitives from the spectra of their pixels', () => {
    const radii = [200, 180, 220];
    const grains = polygons.map((polygon, i) => scaled(polygon, radii[i]));
    const inside = (x: number, y: number): boolean =>
      grains[0](x + 120, y + 120) || grains[1](x + 120, y - 130) || grains[2](x - 150, y);
    const labels = sampled(inside, 310, 0, randomStream(1, 'three'));
    const mask = { ...labels, data: Uint8Array.from(labels.data) };
    const spectra = Object.values({ ...patternSpectra(mask), ...diagonalSpectra(mask) });
    const z = [1, 2].flatMap((order) => spectra.map((spectrum) => moment(spectrum, order)));
    const x = solverOf(momentMatrix(polygons, [90, 0, 45, 135]), names)(z);
    const area = radii.reduce((sum, r) => sum + r * r, 0);
    const exact = [3, 4].flatMap((power) => radii.map((r) => r ** power / area));
    x.forEach((value, i) => expect(relativeError(value, exact[i])).toBeLessThan(0.05));
  });

  it('inverts M exactly', () => {
    const matrix = momentMatrix(polygons, [0, 30, 90]);
    const x = [1, 2, 3, 4, 5, 6];
    const z = matrix.map((row) => row.reduce((sum, value, i) => sum + value * x[i], 0));
    expect(solverOf(matrix, names)(z)).toEqual(x.map((value) => expect.closeTo(value, 9)));
  });

  it('refuses too few directions, and directions that symmetry makes alike', () => {
    expect(() => solverOf(momentMatrix(polygons, [0, 90]), names)).toThrow(/at least 3 directions/);
    expect(() => solverOf(momentMatrix(polygons, [0, 45, 135]), names)).toThrow(/ill-conditioned/);
  });

  it('names the primitives that cannot be told apart', () => {
    const matrix = momentMatrix([HEXAGON, DISC, ROD], [0, 30, 60, 90]);
    expect(() => solverOf(matrix, ['hexagon', 'disc', 'rod'])).toThrow(/directions, hexagon, disc cannot/);
  });
});
