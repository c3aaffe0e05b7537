/** Which cells of a level the network must be run on, and whether a region lies wholly on those that it was. */
import type { Region } from '../../raster/regions.js';
import type { Mask, Plane, Size } from '../../raster/types.js';
import { LOG_WIDTH, type Maps, SHARE } from './maps.js';
import { CELL } from './tiles.js';

/** A level looks at whatever the coarser one may see as a grain this narrow, unless it has settled that grain. */
const NARROW = 8;
const FAINT_CHANCE = 0.25;

/** No cell of a level is wanted yet. */
export function cellsOf({ width, height }: Size): Mask {
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  return { width: columns, height: rows, data: new Uint8Array(columns * rows) };
}

/** The cells that are not one flat grey. */
export function cellsWithContent(level: Plane): Mask {
  const cells = cellsOf(level);
  const { width, height, data } = level;
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / CELL) * cells.width;
    for (let x = 0, i = y * width; x < width; x++, i++)
      if (data[i] !== data[x > 0 ? i - 1 : i] || data[i] !== data[y > 0 ? i - width : i])
        cells.data[row + Math.floor(x / CELL)] = 1;
  }
  return cells;
}

/**
 * The cells of a level in which the coarser one saw something narrow that it could not settle.
 * `maps` and `numbers` are the coarser level's, and `isSettled` goes by those numbers.
 */
export function cellsInDoubt(level: Plane, maps: Maps, numbers: Int32Array, isSettled: boolean[]): Mask {
  const cells = cellsOf(level);
  const [narrow, { width, height, inside, breadth }] = [Math.log2(NARROW), maps];
  const mark = (x: number, y: number, reach: number): void => {
    const left = Math.max(0, (2 * (x - reach)) / CELL) | 0;
    const right = Math.min(cells.width - 1, ((2 * (x + reach)) / CELL) | 0);
    const top = Math.max(0, (2 * (y - reach)) / CELL) | 0;
    const bottom = Math.min(cells.height - 1, ((2 * (y + reach)) / CELL) | 0);
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= right; column++) cells.data[row * cells.width + column] = 1;
  };
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      if (SHARE[inside[i]] < FAINT_CHANCE || LOG_WIDTH[breadth[i]] > narrow) continue;
      // The fringe of a settled grain is settled too.
      const number =
        numbers[i] || numbers[i - 1] || numbers[i + 1] || numbers[i - width] || numbers[i + width];
      if (!isSettled[number]) mark(x, y, 4);
    }
  }
  return cells;
}

/** Whether the network was run all over a region's box and its margin, in maps that are `scale` times as fine. */
export function isCovered({ x, y, width, height }: Region, maps: Maps, scale: number): boolean {
  const [left, right] = [Math.max(0, scale * x), Math.min(maps.width, scale * (x + width)) - 1];
  const [top, bottom] = [Math.max(0, scale * y), Math.min(maps.height, scale * (y + height)) - 1];
  for (let row = top - (top % CELL); row <= bottom; row += CELL) {
    for (let column = left - (left % CELL); column <= right; column += CELL)
      if (maps.breadth[row * maps.width + column] === 0) return false;
  }
  return true;
}

/** Such a region is only a piece of a grain, which the coarser level has whole. */
export function isCutByTiles(region: Region, maps: Maps): boolean {
  if (isCovered(region, maps, 1)) return false;
  const { width, data } = region;
  return data.some((_, i) => {
    const [x, y] = [region.x + (i % width), region.y + Math.floor(i / width)];
    const isUnseen =
      x >= 0 && y >= 0 && x < maps.width && y < maps.height && maps.breadth[y * maps.width + x] === 0;
    return isUnseen && (data[i - 1] | data[i + 1] | data[i - width] | data[i + width]) === 1;
  });
}
