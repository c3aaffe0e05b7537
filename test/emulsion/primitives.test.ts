import { describe, expect, it } from 'vitest';
import {
  DISC,
  HEXAGON,
  hexagon,
  type Polygon,
  randomBlob,
  ROD,
  TRIANGLE,
} from '../../src/emulsion/primitives.js';
import { randomStream } from '../../src/numeric/random.js';

const extent = (polygon: Polygon, axis: 'x' | 'y') =>
  Math.max(...polygon.map((point) => point[axis])) - Math.min(...polygon.map((point) => point[axis]));
const edges = (polygon: Polygon) =>
  polygon.map((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    return { from, x: to.x - from.x, y: to.y - from.y };
  });

describe('primitives', () => {
  it("has the paper's triangle, apex up, and its rod", () => {
    expect(extent(TRIANGLE, 'x')).toBeCloseTo(2 * 3 ** -0.25, 12);
    expect(extent(TRIANGLE, 'y')).toBeCloseTo(3 ** 0.25, 12);
    expect(TRIANGLE[0].y).toBeCloseTo((-2 / 3) * 3 ** 0.25, 12);
    expect(extent(ROD, 'x')).toBeCloseTo(1 / Math.sqrt(5), 12);
    expect(extent(ROD, 'y')).toBeCloseTo(Math.sqrt(5), 12);
  });

  it('cuts a triangle to a regular hexagon by default, and to alternating sides otherwise', () => {
    for (const { x, y } of edges(HEXAGON)) expect(Math.hypot(x, y)).toBeCloseTo(Math.sqrt(2 / 27 ** 0.5), 12);
    const [long, short] = edges(hexagon(0.2)).map(({ x, y }) => Math.hypot(x, y));
    expect(long / short).toBeCloseTo(0.6 / 0.2, 10);
  });

  it('makes every outline convex and of unit area', () => {
    const random = randomStream(1);
    const blobs = Array.from({ length: 50 }, () => randomBlob(random));
    for (const polygon of [TRIANGLE, ROD, HEXAGON, DISC, ...blobs]) {
      const sides = edges(polygon);
      expect(sides.reduce((area, { from, x, y }) => area + (from.x + x / 2) * y, 0)).toBeCloseTo(1, 10);
      const turns = sides.map(
        (side, i) => side.x * sides[(i + 1) % sides.length].y - side.y * sides[(i + 1) % sides.length].x,
      );
      expect(Math.min(...turns)).toBeGreaterThan(0);
    }
  });
});
