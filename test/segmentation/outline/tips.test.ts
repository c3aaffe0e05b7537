import { expect, it } from 'vitest';
import { regionsOf } from '../../../src/raster/regions.js';
import { runsOfMask } from '../../../src/raster/runs.js';
import { withLostTips } from '../../../src/segmentation/outline/tips.js';
import { disc, HEIGHT, maskOf, WIDTH } from '../pictures.js';

const SIZE = { width: WIDTH, height: HEIGHT };
const regionOf = (...shapes) => regionsOf(runsOfMask({ ...SIZE, data: maskOf(shapes, [0, 1]) }), 1)[0];
const completed = (draft, ...shapes) =>
  withLostTips(
    { region: regionOf(draft), levelAt: () => 0.5 },
    { ...SIZE, data: Float32Array.from(maskOf(shapes, [0, 1])) },
  ).region.area;
const triangle = (x, y) => Math.min(x - 50.2, (90 - x) * 0.57 - Math.abs(y - 100.3));

it('gives a triangle back the tip that its outline cut off', () => {
  const blunt = (x, y) => Math.min(triangle(x, y), 82.5 - x);
  expect(regionOf(blunt).area).toBeLessThan(regionOf(triangle).area - 20);
  expect(completed(blunt, triangle)).toBe(regionOf(triangle).area);
});

it('leaves out a speck that touches the grain', () => {
  expect(completed(triangle, triangle, disc(47, 100, 4))).toBe(regionOf(triangle).area);
});
