import type { Polygon } from '../../src/emulsion/primitives.js';
import { type GrainMeasurements, measureGrains } from '../../src/grains/measure.js';
import type { Random } from '../../src/numeric/random.js';
import type { Box, LabelImage } from '../../src/raster/types.js';

export type Inside = (x: number, y: number) => boolean;

/** Digits are labels, and dots are background. */
export function drawnLabels(rows: readonly string[]): LabelImage {
  const data = Uint16Array.from(rows.join(''), (pixel) => Number(pixel) || 0);
  return { width: rows[0].length, height: rows.length, data, count: Math.max(...data) };
}

export function measure(labels: LabelImage, excluded: Box[] = []): GrainMeasurements {
  return measureGrains(labels, {
    field: { x: 0, y: 0, width: labels.width, height: labels.height },
    excluded,
  });
}

/** A shape that lies within `reach` of the origin, turned anticlockwise and shifted off the grid. */
export function sampled(inside: Inside, reach: number, degrees: number, random: Random): LabelImage {
  const side = 2 * Math.ceil(reach) + 4;
  const [centreX, centreY] = [side / 2 - random.uniform(), side / 2 - random.uniform()];
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const data = new Uint16Array(side * side).map((_, at) => {
    const [x, y] = [(at % side) - centreX, Math.floor(at / side) - centreY];
    return Number(inside(x * cos - y * sin, x * sin + y * cos));
  });
  return { width: side, height: side, data, count: 1 };
}

export function ellipse(width: number, height: number): Inside {
  return (x, y) => (x / width) ** 2 + (y / height) ** 2 <= 1 / 4;
}

export function rectangle(width: number, height: number): Inside {
  return (x, y) => Math.abs(x) <= width / 2 && Math.abs(y) <= height / 2;
}

/** A unit-area primitive scaled by r. */
export function scaled(polygon: Polygon, r: number): Inside {
  return (x, y) =>
    polygon.every((from, i) => {
      const to = polygon[(i + 1) % polygon.length];
      return (to.x - from.x) * (y / r - from.y) >= (to.y - from.y) * (x / r - from.x);
    });
}

export function relativeError(value: number, exact: number): number {
  return Math.abs(value / exact - 1);
}
