import { describe, expect, it } from 'vitest';
import { DISC, HEXAGON, hexagon, randomBlob, ROD, rod, TRIANGLE } from '../../src/emulsion/primitives.js';
import { calipers, convexHull } from '../../src/raster/hull.js';
import { moment, PAPER_M } from '../../src/granulometry/moments.js';
import { randomStream } from '../../src/numeric/random.js';
import { mean, sum } from '../../src/numeric/statistics.js';
import { ellipse, measure, rectangle, relativeError, sampled, scaled } from './shapes.js';
import type { Inside } from './shapes.js';

const ANGLES = Array.from({ length: 36 }, (_, i) => 5 * i);

function measureAtEachAngle(inside: Inside, reach: number): ReturnType<typeof measure>[] {
  const random = randomStream(1, 'geometry');
  return ANGLES.map((angle) => measure(sampled(inside, reach, angle, random)));
}

describe('grain geometry', () => {
  it.each([36, 51.3, 90])('measures a disc of diameter %d', (diameter) => {
    for (const { grains } of measureAtEachAngle(ellipse(diameter, diameter), diameter / 2)) {
      const [disc] = grains;
      expect(relativeError(disc.area, (Math.PI * diameter ** 2) / 4)).toBeLessThan(0.01);
      expect(relativeError(disc.diameter, diameter)).toBeLessThan(0.005);
      expect(relativeError(disc.perimeter, Math.PI * diameter)).toBeLessThan(0.01);
      expect(relativeError(disc.feretMax, diameter)).toBeLessThan(0.02);
      expect(relativeError(disc.feretMin, diameter)).toBeLessThan(0.02);
      expect(Math.min(disc.circularity, disc.solidity)).toBeGreaterThan(0.99);
    }
  });

  // Sides are whole, since an upright side of 50.4 pixels and one of 50 can give the very same pixels.
  it.each([
    [60, 60],
    [100, 51],
    [155, 53],
  ])('measures a %i×%i rectangle at every angle', (length, width) => {
    const diagonal = Math.hypot(length, width);
    measureAtEachAngle(rectangle(length, width), diagonal / 2).forEach(({ grains: [grain] }, i) => {
      expect(relativeError(grain.area, length * width)).toBeLessThan(0.01);
      expect(relativeError(grain.perimeter, 2 * (length + width))).toBeLessThan(0.01);
      expect(relativeError(grain.feretMax, diagonal)).toBeLessThan(0.02);
      expect(relativeError(grain.feretMin, width)).toBeLessThan(0.02);
      expect(relativeError(grain.aspect, length / width)).toBeLessThan(0.02);
      if (length > width)
        expect(Math.abs(((grain.orientation - ANGLES[i] + 270) % 180) - 90)).toBeLessThan(1);
    });
  });

  it('has no bias in the perimeter of discs only 12 pixels wide', () => {
    const perimeters = measureAtEachAngle(ellipse(12, 12), 6).map(({ grains }) => grains[0].perimeter);
    expect(relativeError(mean(perimeters), 12 * Math.PI)).toBeLessThan(0.01);
  });

  it('keeps the notches of a cross in its perimeter and solidity', () => {
    const cross: Inside = (x, y) => rectangle(90, 30)(x, y) || rectangle(30, 90)(x, y);
    for (const { grains } of measureAtEachAngle(cross, 48)) {
      expect(relativeError(grains[0].perimeter, 360)).toBeLessThan(0.02);
      expect(relativeError(grains[0].solidity, 5 / 7)).toBeLessThan(0.02);
    }
  });

  it('reads the same Feret diameters as trying every pair of points', () => {
    const random = randomStream(1, 'calipers');
    for (let trial = 0; trial < 200; trial++) {
      // Whole coordinates give parallel sides, repeated points and points in line.
      const points = [
        [0, 0],
        [3, 1],
        [1, 3],
        ...Array.from({ length: trial % 12 }, () => [random.integer(6), random.integer(6)]),
      ];
      const pairs = points.flatMap(([ax, ay]) => points.map(([bx, by]) => [bx - ax, by - ay]));
      const widths = pairs
        .filter(([dx, dy]) => dx || dy)
        .map(([dx, dy]) => Math.max(...pairs.map(([x, y]) => x * dy - y * dx)) / Math.hypot(dx, dy));
      const reading = calipers(convexHull([{ x: points.map(([x]) => x), y: points.map(([, y]) => y) }]));
      expect(reading.feretMax).toBeCloseTo(Math.max(...pairs.map(([dx, dy]) => Math.hypot(dx, dy))), 9);
      expect(reading.feretMin).toBeCloseTo(Math.min(...widths), 9);
    }
  });
});

describe("a grain's own frame", () => {
  it.each([
    ['triangle', TRIANGLE, 0],
    ['rod', ROD, 1],
  ] as const)("gives a turned %s the paper's moments", (_, polygon, column) => {
    const r = 50;
    const exact = PAPER_M.map((row, i) => (i < 2 ? row[column] * r : row[column + 2] * r * r));
    const zs = measureAtEachAngle(scaled(polygon, r), 1.2 * r).map(({ ownFrame }) => ownFrame.z);
    exact.forEach((value, i) => expect(relativeError(mean(zs.map((z) => z[i])), value)).toBeLessThan(0.005));
  });

  it('gives spectra that hold the area and the mean chord', () => {
    for (const { grains, ownFrame } of measureAtEachAngle(ellipse(70, 30), 35)) {
      expect(relativeError(sum(ownFrame.spectra.vertical.area), grains[0].area)).toBeLessThan(0.005);
      expect(moment(ownFrame.spectra.vertical, 1)).toBeCloseTo(ownFrame.z[0], 3);
      expect(relativeError(ownFrame.z[0], (8 * 70) / (3 * Math.PI))).toBeLessThan(0.02);
    }
  });

  it('breaks chords at a hole', () => {
    const frame: Inside = (x, y) => rectangle(60, 120)(x, y) && !rectangle(20, 40)(x, y);
    const vertical = (40 * 120 ** 2 + 2 * 20 * 40 ** 2) / 6400;
    const horizontal = (80 * 60 ** 2 + 2 * 40 * 20 ** 2) / 6400;
    for (const { grains, ownFrame } of measureAtEachAngle(frame, 68)) {
      expect(relativeError(ownFrame.z[0], vertical)).toBeLessThan(0.02);
      expect(relativeError(ownFrame.z[1], horizontal)).toBeLessThan(0.02);
      expect(relativeError(grains[0].perimeter, 360)).toBeLessThan(0.01);
    }
  });
});

describe('shape classes', () => {
  const r = 16;
  it.each([
    ['a triangle', 'triangle', scaled(TRIANGLE, r)],
    ['a right-angled triangle', 'triangle', (x, y) => x > -10 && y > -10 && x + y < 4],
    ['a regular hexagon', 'hexagon', scaled(HEXAGON, r)],
    ['a triangle with a quarter cut off', 'hexagon', scaled(hexagon(0.25), r)],
    ['a rod', 'rod', scaled(ROD, r)],
    ['a stubby rod', 'rod', scaled(rod(2.5), r)],
    ['a disc', 'round', scaled(DISC, r)],
    ['a pebble', 'round', scaled(randomBlob(randomStream(1, 'blob')), r)],
    ['a square', 'other', rectangle(r, r)],
    ['an oval', 'other', ellipse(24, 14)],
    ['a bent rod', 'other', (x, y) => y > 0 && Math.abs(Math.hypot(x, y) - 15) < 3],
  ] as [string, string, Inside][])('calls %s of some 250 pixels %s', (_, shape, inside) => {
    const shapes = measureAtEachAngle(inside, 20).map(({ grains }) => grains[0].shape);
    expect(shapes.filter((found) => found === shape).length).toBeGreaterThanOrEqual(0.95 * shapes.length);
  });
});
