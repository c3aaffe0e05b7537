/** Covers the wanted parts of a level with as few pixels of tile as it can. */
import { bottomOf, boxBetween, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box, Mask } from '../../raster/types.js';
import { STRIDE } from './runtime.js';

/** The side of a cell, in pixels. Tiles start on the network's stride, so each pixel meets the same weights in any tile. */
export const CELL = STRIDE;
/** Cells of surroundings that a tile is shown with. Farther pixels hardly count, so tiles join without seams. */
export const CONTEXT = 4;
/** In cells. It bounds the runtime's memory. */
const LONGEST_SIDE = 64;
/** What a call to the network costs beyond its pixels, in cells. */
const CALL_COST = 8;

/** The smallest box that holds the wanted cells of a box; null when there are none. */
function trimmed({ width, data }: Mask, box: Box): Box | null {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let y = box.y; y < bottomOf(box); y++) {
    for (let x = box.x; x < rightOf(box); x++) {
      if (data[y * width + x] === 0) continue;
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
    }
  }
  return right < 0 ? null : boxBetween(left, top, right + 1, bottom + 1);
}

/** Near the middle of a side, but so that a long one ends up in the fewest tiles. */
function cutOf(side: number): number {
  const parts = Math.max(2, Math.ceil(side / LONGEST_SIDE));
  return Math.round((side * (parts >> 1)) / parts);
}

function halvesOf(box: Box): Box[] {
  const [x, y] = [box.x + cutOf(box.width), box.y + cutOf(box.height)];
  return box.width >= box.height
    ? [boxBetween(box.x, box.y, x, bottomOf(box)), boxBetween(x, box.y, rightOf(box), bottomOf(box))]
    : [boxBetween(box.x, box.y, rightOf(box), y), boxBetween(box.x, y, rightOf(box), bottomOf(box))];
}

/** A tile with its surroundings, which end one cell beyond the frame. */
export function withContext(tile: Box, cells: Mask): Box {
  const frame = grown({ x: 0, y: 0, width: cells.width, height: cells.height }, 1);
  return intersection(grown(tile, CONTEXT), frame) ?? tile;
}

function cheapestCover(cells: Mask, within: Box): { tiles: Box[]; cost: number } {
  const box = trimmed(cells, within);
  if (!box) return { tiles: [], cost: 0 };
  const shown = withContext(box, cells);
  const side = Math.max(box.width, box.height);
  const cost = side > LONGEST_SIDE ? Infinity : shown.width * shown.height + CALL_COST;
  if (side <= 2 * CONTEXT) return { tiles: [box], cost };
  const [a, b] = halvesOf(box).map((half) => cheapestCover(cells, half));
  return a.cost + b.cost < cost
    ? { tiles: [...a.tiles, ...b.tiles], cost: a.cost + b.cost }
    : { tiles: [box], cost };
}

/** Boxes of cells that do not overlap, and hold every wanted cell. */
export function tilesOver(cells: Mask): Box[] {
  return cheapestCover(cells, { x: 0, y: 0, width: cells.width, height: cells.height }).tiles;
}
