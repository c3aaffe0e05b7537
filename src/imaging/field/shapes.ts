/** The pixels whose centres lie in a shape. The top left pixel spans 0 to 1. */
import { runsOfRows } from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Size } from '../../raster/types.js';

export interface Circle {
  x: number;
  y: number;
  radius: number;
}

/** The first column whose centre is at or past `x`. */
const columnAt = (x: number): number => Math.ceil(x - 0.5);

export function runsOfCircle(size: Size, { x, y, radius }: Circle): Runs {
  return runsOfRows(size, (row) => {
    const reach = Math.sqrt(radius ** 2 - (row + 0.5 - y) ** 2);
    return reach > 0 ? [columnAt(x - reach), columnAt(x + reach)] : [];
  });
}

/** Where the outline crosses itself, what it encloses twice is a hole. */
export function runsOfPolygon(size: Size, corners: readonly (readonly number[])[]): Runs {
  const crossings = Array.from({ length: size.height }, (): number[] => []);
  corners.forEach(([x0, y0], i) => {
    const [x1, y1] = corners[(i + 1) % corners.length];
    const end = Math.min(size.height, columnAt(Math.max(y0, y1)));
    for (let row = Math.max(0, columnAt(Math.min(y0, y1))); row < end; row++)
      crossings[row].push(columnAt(x0 + ((row + 0.5 - y0) / (y1 - y0)) * (x1 - x0)));
  });
  return runsOfRows(size, (row) => crossings[row].sort((a, b) => a - b));
}
