/** What the network says of each pixel of one level, put together from tiles and kept as bytes. */
import { bottomOf, intersection, rightOf } from '../../raster/boxes.js';
import type { Box, Mask, Plane, Size } from '../../raster/types.js';
import { type Network, OUTPUTS } from './runtime.js';
import { CELL, tilesOver, withContext } from './tiles.js';

/** A byte holds `ZERO + STEPS × output`. Where the network was not run it is 0, the lowest value. */
export const ZERO = 127.5;
export const STEPS = 16;
/** The breadth output is log2 of a grain's width over this many pixels. */
const MIDDLE_WIDTH = 16;

/** Logits of lying in a grain, of lying on an outline and of the depth in the grain; and the grain's width. */
export type Maps = Size & Record<(typeof OUTPUTS)[number], Uint8Array>;

const outputOf = (byte: number): number => (byte - ZERO) / STEPS;
/** By byte: the share that a logit stands for, and log2 of the width in pixels. */
export const SHARE = Float32Array.from({ length: 256 }, (_, byte) => 1 / (1 + Math.exp(-outputOf(byte))));
export const LOG_WIDTH = Float32Array.from(
  { length: 256 },
  (_, byte) => outputOf(byte) + Math.log2(MIDDLE_WIDTH),
);

const inPixels = ({ x, y, width, height }: Box): Box => ({
  x: x * CELL,
  y: y * CELL,
  width: width * CELL,
  height: height * CELL,
});

/** The pixels of a box, with 0 beyond the frame. */
function cutOut(plane: Plane, box: Box): Plane {
  const data = new Float32Array(box.width * box.height);
  const [left, right] = [Math.max(0, box.x), Math.min(plane.width, rightOf(box))];
  for (let y = Math.max(0, box.y); y < Math.min(plane.height, bottomOf(box)); y++) {
    const row = plane.data.subarray(y * plane.width + left, y * plane.width + right);
    data.set(row, (y - box.y) * box.width + left - box.x);
  }
  return { width: box.width, height: box.height, data };
}

function store(map: Uint8Array, width: number, output: Uint8Array, shown: Box, kept: Box): void {
  for (let y = kept.y; y < bottomOf(kept); y++) {
    const start = (y - shown.y) * shown.width + kept.x - shown.x;
    map.set(output.subarray(start, start + kept.width), y * width + kept.x);
  }
}

/** Runs the network over the wanted cells of a level. */
export async function mapsOf(network: Network, level: Plane, wanted: Mask): Promise<Maps> {
  const { width, height } = level;
  const blank = (): Uint8Array => new Uint8Array(width * height);
  const maps = { width, height, inside: blank(), edge: blank(), depth: blank(), breadth: blank() };
  for (const tile of tilesOver(wanted)) {
    const shown = inPixels(withContext(tile, wanted));
    const kept = intersection(inPixels(tile), { x: 0, y: 0, width, height }) as Box;
    const outputs = await network(cutOut(level, shown));
    OUTPUTS.forEach((name, k) =>
      store(maps[name], width, outputs.subarray(k * shown.width * shown.height), shown, kept),
    );
  }
  return maps;
}
