import { expect, it } from 'vitest';
import { randomStream } from '../../src/numeric/random.js';
import { blur } from '../../src/raster/blur.js';
import { distanceTransform } from '../../src/raster/distance.js';
import { extremesWithin } from '../../src/raster/morphology.js';

const [width, height] = [23, 17];
const points = Array.from({ length: width * height }, (_, i) => ({ x: i % width, y: Math.floor(i / width) }));

it('gives the distance to the nearest background pixel, as a search of them all does', () => {
  const random = randomStream(1, 'distance');
  const data = Uint8Array.from(points, ({ x, y }) =>
    x > 0 && y > 0 && x < width - 1 && y < height - 1 && random.uniform() < 0.96 ? 1 : 0,
  );
  const ground = points.filter((_, i) => data[i] === 0);
  const exact = Float32Array.from(points, (a) =>
    Math.min(...ground.map((b) => Math.hypot(a.x - b.x, a.y - b.y))),
  );
  expect(distanceTransform({ width, height, data })).toEqual(exact);
});

it.each([1, 4, 30])('finds the largest value within %i pixels, as a search does', (reach) => {
  const random = randomStream(reach, 'extremes');
  const data = Float32Array.from(points, () => random.normal());
  const exact = Float32Array.from(points, (a) =>
    Math.max(
      ...data.filter((_, i) => Math.max(Math.abs(points[i].x - a.x), Math.abs(points[i].y - a.y)) <= reach),
    ),
  );
  expect(extremesWithin({ width, height, data }, reach, 1).data).toEqual(exact);
});

it('blurs a point into a spot of the same sum and the stated variance', () => {
  const data = new Float32Array(width * height);
  data[8 * width + 11] = 1;
  blur({ width, height, data }, 2);
  const total = (weight: (point: { x: number; y: number }) => number): number =>
    data.reduce((sum, value, i) => sum + value * weight(points[i]), 0);
  expect(total(() => 1)).toBeCloseTo(1, 5);
  expect(total(({ x }) => (x - 11) ** 2)).toBeCloseTo(4, 0);
  expect(total(({ y }) => (y - 8) ** 2)).toBeCloseTo(4, 0);
});
