import { expect, it } from 'vitest';
import { randomStream } from '../../src/numeric/random.js';
import * as sets from '../../src/raster/run-sets.js';
import { runsOfMask } from '../../src/raster/runs.js';

const [width, height] = [23, 11];
const pixels = (holds) =>
  Uint8Array.from({ length: width * height }, (_, i) => +holds(i % width, Math.floor(i / width)));
const runs = (holds) => runsOfMask({ width, height, data: pixels(holds) });

it.each([0.1, 0.5, 0.9])('does to runs what a loop does to pixels, at a density of %f', (density) => {
  const random = randomStream(1, 'sets');
  const [a, b] = [0, 1].map(() => {
    const data = pixels(() => random.integer(100) < 100 * density);
    return (x, y) => x >= 0 && x < width && data[y * width + x] === 1;
  });
  expect(sets.intersectRuns(runs(a), runs(b))).toEqual(runs((x, y) => a(x, y) && b(x, y)));
  expect(sets.uniteRuns(runs(a), runs(b))).toEqual(runs((x, y) => a(x, y) || b(x, y)));
  expect(sets.subtractRuns(runs(a), runs(b))).toEqual(runs((x, y) => a(x, y) && !b(x, y)));
  expect(sets.shiftRuns(runs(a), -3, 2)).toEqual(runs((x, y) => a(x + 3, y - 2)));
  expect(sets.interiorOf(runs(a))).toEqual(
    runs((x, y) => a(x, y) && a(x - 1, y) && a(x + 1, y) && a(x, y - 1) && a(x, y + 1)),
  );
  expect(pixels((x, y) => sets.holdsRun(runs(a), y, x, x + 2))).toEqual(
    pixels((x, y) => a(x, y) && a(x + 1, y)),
  );
  expect(sets.areaOfRuns(runs(a))).toBe(pixels(a).filter(Boolean).length);
});

it('bounds a set, and gives an empty one no bounds', () => {
  const box = { x: 20, y: -2, width: 9, height: 5 };
  expect(sets.boundsOfRuns(sets.runsOfBox({ width, height }, box))).toEqual({
    x: 20,
    y: 0,
    width: 3,
    height: 3,
  });
  expect(sets.boundsOfRuns(runs(() => false))).toBeNull();
});
