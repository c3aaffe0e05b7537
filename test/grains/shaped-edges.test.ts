import { expect, it } from 'vitest';
import { shapedEdges } from '../../src/grains/shaped-edges.js';
import { runsOfCircle } from '../../src/imaging/field/shapes.js';
import { labelComponents } from '../../src/raster/labels.js';
import { forEachRun } from '../../src/raster/run-sets.js';
import { runsOfMask } from '../../src/raster/runs.js';

const [width, height] = [71, 58];
const points = Array.from({ length: width * height }, (_, i) => [i % width, Math.floor(i / width)]);
const mask = (holds) => ({ width, height, data: Uint8Array.from(points, ([x, y]) => +holds(x, y)) });

const FIELDS = {
  'a disc with a hole': (x, y) => Math.hypot(x - 35.2, y - 28.7) < 31 && Math.hypot(x - 44, y - 20) > 4,
  'a staircase': (x, y) => x > 2 && (y > 14 || x < 40) && (y < 50 || x > 22),
  'two islands': (x, y) => Math.abs(x + 0.3 * y - 56) > 2,
};

it.each(Object.keys(FIELDS))('weighs a grain in %s by the places where it would be whole', (name) => {
  const sees = (x, y) => x >= 0 && y >= 0 && x < width && y < height && FIELDS[name](x, y);
  const isClear = ([x, y]) =>
    sees(x, y) && sees(x - 1, y) && sees(x + 1, y) && sees(x, y - 1) && sees(x, y + 1);
  const ring = (x, y) => Math.abs(Math.hypot(x - 24, y - 22) - 7) < 1.5;
  const rod = (x, y) => Math.abs(x - y + 10) < 2 && x > 24 && x < 37;
  const labels = labelComponents(
    mask((x, y) => sees(x, y) && (ring(x, y) || rod(x, y) || Math.hypot(x - 66, y - 30) < 6)),
  );
  const edges = shapedEdges(labels, runsOfMask(mask(sees)));
  expect(edges.map(({ onEdge }) => onEdge).sort()).toEqual([false, false, true]);
  edges.forEach(({ onEdge, weight }, i) => {
    const own = points.filter((_, at) => labels.data[at] === i + 1);
    const fitsAt = ([x, y]) => own.every(([a, b]) => isClear([a - own[0][0] + x, b - own[0][1] + y]));
    expect(onEdge).toBe(!own.every(isClear));
    expect(weight).toBeCloseTo(
      points.filter(([x, y]) => sees(x, y)).length / points.filter(fitsAt).length,
      10,
    );
  });
});

it('keeps to the law of discs in a circle when the grains are too many to erode one by one', () => {
  const size = { width: 1500, height: 1500 };
  const data = new Uint16Array(size.width * size.height);
  const radii = Array.from({ length: 1600 }, (_, i) => 5 + ((i * 0.618) % 1) * 7);
  radii.forEach((radius, i) => {
    const [left, top] = [240 + 26 * (i % 40), 240 + 26 * Math.floor(i / 40)];
    forEachRun(runsOfCircle({ width: 26, height: 26 }, { x: 13.2, y: 12.9, radius }), (y, from, to) =>
      data.fill(i + 1, (top + y) * size.width + left + from, (top + y) * size.width + left + to),
    );
  });
  const field = runsOfCircle(size, { x: 750, y: 750, radius: 749 });
  const errors = shapedEdges({ ...size, data, count: radii.length }, field).map(
    ({ weight }, i) => weight / (749 / (749 - radii[i] - 0.5)) ** 2 - 1,
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.003);
});
