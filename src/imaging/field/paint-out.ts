/** What a segmentation method is shown of a field that has a shape: nothing but bare ground beyond it. */
import { countsOf } from '../../collections.js';
import { median } from '../../numeric/quantiles.js';
import {
  forEachRun,
  holdsRun,
  runsOfBox,
  shiftRuns,
  SIDES,
  subtractRuns,
  uniteRuns,
} from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import { interpolate } from '../../raster/sample.js';
import type { Box, Plane, Samples } from '../../raster/types.js';
import { isMaskLike } from '../drawn.js';
import type { Micrograph } from '../types.js';

/** The ground is the median of cells, of which this many span the field. Each is wider than most grains. */
const CELLS_ACROSS = 8;
const TAPS = 24;
/** A cell with less of the specimen than this share may hold one grain and no ground. */
const LEAST_SEEN = 0.4;
/** The specimen's last pixels are repeated this far, so that the outline of a cut grain reaches the edge. */
const EXTENSION = 4;

/** A grid of the specimen's values in a box. */
function tapsIn(samples: Samples, shape: Runs, box: Box, taps: number): number[] {
  const values: number[] = [];
  for (let i = 0; i < taps * taps; i++) {
    const x = Math.floor(box.x + (((i % taps) + 0.5) * box.width) / taps);
    const y = Math.floor(box.y + ((Math.floor(i / taps) + 0.5) * box.height) / taps);
    if (holdsRun(shape, y, x)) values.push(samples[y * shape.width + x]);
  }
  return values;
}

/** The ground by cell. A cell beyond the specimen takes it from the others, the nearest counting most. */
function groundOf(samples: Samples, shape: Runs, field: Box): Plane {
  const [width, height] = [field.width / CELLS_ACROSS, field.height / CELLS_ACROSS];
  const cells = Array.from({ length: CELLS_ACROSS ** 2 }, (_, i) => {
    const [column, row] = [i % CELLS_ACROSS, Math.floor(i / CELLS_ACROSS)];
    const box = { x: field.x + column * width, y: field.y + row * height, width, height };
    return { column, row, values: tapsIn(samples, shape, box, TAPS) };
  });
  const most = Math.max(...cells.map(({ values }) => values.length));
  const seen = cells
    .filter(({ values }) => values.length > LEAST_SEEN * most)
    .map((cell) => ({ ...cell, level: median(cell.values) }));
  const data = Float32Array.from(cells, ({ column, row }) => {
    let [total, weights] = [0, 0];
    for (const cell of seen) {
      const weight = ((cell.column - column) ** 2 + (cell.row - row) ** 2 + 0.5) ** -3;
      [total, weights] = [total + weight * cell.level, weights + weight];
    }
    return total / weights || 0;
  });
  return { width: CELLS_ACROSS, height: CELLS_ACROSS, data };
}

/** The pixels to copy from a neighbour, in order, with the offset of that neighbour. */
function extensionOf(shape: Runs): { fresh: Runs; offset: number }[] {
  let known = shape;
  return Array.from({ length: EXTENSION }, () => SIDES)
    .flat()
    .map(([right, down]) => {
      const fresh = subtractRuns(shiftRuns(known, right, down), known);
      known = uniteRuns(known, fresh);
      return { fresh, offset: -(down * shape.width + right) };
    });
}

/** A copy of the pixels, painted over outside the field's shape. A mask gets its commoner value there, and no new one. */
export function paintedOut(micrograph: Micrograph): Micrograph {
  const { width, grey, colour, field, shape } = micrograph;
  if (!shape) return micrograph;
  const outside = subtractRuns(runsOfBox(shape, field), shape);
  const extension = isMaskLike(micrograph) ? null : extensionOf(shape);
  const paint = (samples: Samples): Samples => {
    const copy = samples.slice();
    if (!extension) {
      const counts = [...countsOf(tapsIn(samples, shape, field, CELLS_ACROSS * TAPS))];
      const [commonest] = counts.sort((a, b) => b[1] - a[1]).at(0) ?? [0];
      forEachRun(outside, (y, from, to) => copy.fill(commonest, y * width + from, y * width + to));
      return copy;
    }
    const ground = groundOf(samples, shape, field);
    const rounding = copy instanceof Float32Array ? 0 : 0.5;
    forEachRun(outside, (y, from, to) => {
      const row = ((y - field.y) * CELLS_ACROSS) / field.height - 0.5;
      for (let x = from; x < to; x++)
        copy[y * width + x] =
          interpolate(ground, ((x - field.x) * CELLS_ACROSS) / field.width - 0.5, row) + rounding;
    });
    for (const { fresh, offset } of extension)
      forEachRun(fresh, (y, from, to) =>
        copy.copyWithin(y * width + from, y * width + from + offset, y * width + to + offset),
      );
    return copy;
  };
  return {
    ...micrograph,
    grey: paint(grey),
    colour: colour && [paint(colour[0]), paint(colour[1]), paint(colour[2])],
  };
}
