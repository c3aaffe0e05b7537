import { expect, test } from 'vitest';
import { candidatesIn } from '../../../src/segmentation/network/basins.js';
import { STEPS, ZERO } from '../../../src/segmentation/network/maps.js';

const [WIDTH, HEIGHT, ROWS] = [30, 9, 5];
const byteOf = (share) => Math.round(ZERO + STEPS * Math.log(share / (1 - share)));

/** The candidates in a bar of 5 rows, whose depth along its length is given. */
function candidatesAlong(depths) {
  const plane = (valueAt) =>
    Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) => {
      const [x, y] = [(i % WIDTH) - 2, Math.floor(i / WIDTH) - 2];
      return x >= 0 && x < depths.length && y >= 0 && y < ROWS ? valueAt(x) : 0;
    });
  return candidatesIn({
    width: WIDTH,
    height: HEIGHT,
    inside: plane(() => 255),
    edge: plane(() => 0),
    depth: plane((x) => byteOf(depths[x])),
    breadth: plane(() => 1),
  });
}

const columnsOf = ({ region }) => region.area / ROWS;

test.each([
  [0.7, [7]],
  [0.45, [3, 4, 7]],
  [0.2, [3, 4]],
])('a pass at a depth of %d gives regions of %j columns', (pass, columns) => {
  const found = candidatesAlong([0.9, 0.95, 0.92, pass, 0.85, 0.9, 0.85]);
  expect(found.map(columnsOf).sort()).toEqual(columns);
});

test('a union holds only the pieces that high passes join, and the seam between them', () => {
  const found = candidatesAlong([0.95, 0.92, 0.45, 0.85, 0.9, 0.1, 0.8, 0.85]);
  const [union, ...others] = found.filter(({ pieces }) => pieces.length > 0);
  expect(others).toEqual([]);
  expect(union.pieces.map(({ area }) => area / ROWS)).toEqual([3, 3]);
  expect(columnsOf(union)).toBe(6);
  expect(union.seams).toHaveLength(2 * ROWS);
  expect(new Set(union.seams.map((at) => (at % WIDTH) - 2))).toEqual(new Set([2, 3]));
});
