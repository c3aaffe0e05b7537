/**
 * Edge grains and their weights in a field of any shape. A grain's weight is the field's area over the number of
 * places at which that very grain would be seen whole: the field, eroded by the grain (Miles–Lantuéjoul).
 */
import { componentsOfLabels } from '../raster/components.js';
import {
  areaOfRuns,
  forEachRun,
  holdsRun,
  interiorOf,
  rowOf,
  shiftRuns,
  subtractRuns,
} from '../raster/run-sets.js';
import type { Runs } from '../raster/runs.js';
import type { LabelImage } from '../raster/types.js';

/** After this many steps, about a fifth of a second, most of the smaller grains take their weight from a like one. */
const BUDGET = 20_000_000;
/** A grain is then still eroded when it is this much smaller than the last that was. */
const SIZE_STEP = 0.9;

/** A grain as the row, start and end of each of its runs in turn. */
type Pixels = number[];

function pixelsByLabel(labels: LabelImage): Pixels[] {
  const { runs, components } = componentsOfLabels(labels);
  const grains = Array.from({ length: labels.count }, (): Pixels => []);
  forEachRun(runs, (y, from, to, run) => grains[components.ofRun[run]].push(y, from, to));
  return grains;
}

function isWithin(grain: Pixels, interior: Runs): boolean {
  for (let i = 0; i < grain.length; i += 3)
    if (!holdsRun(interior, grain[i], grain[i + 1], grain[i + 2])) return false;
  return true;
}

/** Whether each grain has a side on the edge of the visible pixels. Label n is at n − 1. */
export function grainsOnEdge(labels: LabelImage, visible: Runs): boolean[] {
  const interior = interiorOf(visible);
  return pixelsByLabel(labels).map((grain) => !isWithin(grain, interior));
}

function extentOf(grain: Pixels): { width: number; height: number } {
  let [left, right] = [Infinity, 0];
  for (let i = 0; i < grain.length; i += 3)
    [left, right] = [Math.min(left, grain[i + 1]), Math.max(right, grain[i + 2])];
  return { width: right - left, height: grain[grain.length - 3] - grain[0] + 1 };
}

/** Counts the places at which grains fit in a set of pixels, and the steps that this takes. */
class Eroder {
  steps = 0;
  /** For each row, how many rows just above it are the same as it. */
  readonly #repeats: Int32Array;
  #shifts: Int32Array;
  #spare: Int32Array;

  constructor(private readonly room: Runs) {
    this.#repeats = new Int32Array(room.height);
    for (let y = 1; y < room.height; y++) {
      const [row, above] = [rowOf(room, y), rowOf(room, y - 1)];
      if (row.length === above.length && row.every((x, i) => x === above[i]))
        this.#repeats[y] = this.#repeats[y - 1] + 1;
    }
    [this.#shifts, this.#spare] = [new Int32Array(2 * room.width + 2), new Int32Array(2 * room.width + 2)];
  }

  /** A grain that would take the whole budget alone is tried at evenly spaced rows. */
  placesFor(grain: Pixels): number {
    const { height } = extentOf(grain);
    const rows = this.room.height - height + 1;
    const stride = Math.ceil(((grain.length / 3) * (this.room.spans.length / 2)) / BUDGET) || 1;
    let [places, inRow] = [0, 0];
    for (let top = 0; top < rows; top++) {
      const isLikeLast = this.#repeats[top + height - 1] >= height;
      if (stride > 1 ? top % stride === 0 : !isLikeLast) inRow = this.#placesAt(grain, top - grain[0]);
      places += inRow;
    }
    return places;
  }

  /** The number of sideways shifts at which the grain fits, once it is moved `down`. */
  #placesAt(grain: Pixels, down: number): number {
    const { width, rowStart, spans } = this.room;
    let [shifts, next, length] = [this.#shifts, this.#spare, 2];
    [shifts[0], shifts[1]] = [-width, width];
    for (let run = 0; run < grain.length && length > 0; run += 3) {
      const end = 2 * rowStart[grain[run] + down + 1];
      let kept = 0;
      for (let i = 0, j = 2 * rowStart[grain[run] + down]; i < length && j < end; this.steps++) {
        const from = Math.max(shifts[i], spans[j] - grain[run + 1]);
        const to = Math.min(shifts[i + 1], spans[j + 1] - grain[run + 2] + 1);
        if (from < to) {
          next[kept++] = from;
          next[kept++] = to;
        }
        if (to === shifts[i + 1]) i += 2;
        else j += 2;
      }
      const used = shifts;
      shifts = next;
      next = used;
      length = kept;
    }
    let places = 0;
    for (let i = 0; i < length; i += 2) places += shifts[i + 1] - shifts[i];
    return places;
  }
}

/** Whether each grain is cut, and its weight without a cap, which is infinite if it fits nowhere. Label n is at n − 1. */
export function shapedEdges(labels: LabelImage, visible: Runs): { onEdge: boolean; weight: number }[] {
  const interior = interiorOf(visible);
  const area = areaOfRuns(visible);
  // A small grain loses about its width at each end of a row, and its height at each end of a column.
  const [rowEnds, columnEnds] = [
    visible.spans.length / 2,
    areaOfRuns(subtractRuns(visible, shiftRuns(visible, 0, 1))),
  ];
  const grains = pixelsByLabel(labels).map((pixels) => {
    const { width, height } = extentOf(pixels);
    const size = (width + 1) * rowEnds + (height + 1) * columnEnds;
    return { pixels, size, onEdge: !isWithin(pixels, interior), weight: 1 };
  });
  const eroder = new Eroder(interior);
  let like = { size: Infinity, lost: 0 };
  for (const grain of grains.filter(({ pixels }) => pixels.length > 0).sort((a, b) => b.size - a.size)) {
    const isEroded = eroder.steps < BUDGET || grain.size < SIZE_STEP * like.size;
    if (isEroded) like = { size: grain.size, lost: area - eroder.placesFor(grain.pixels) };
    grain.weight = area / Math.max(0, area - like.lost * (grain.size / like.size));
  }
  return grains.map(({ onEdge, weight }) => ({ onEdge, weight }));
}
