import { boxBetween } from '../../raster/boxes.js';
import { boundsOf, componentsOfLabels } from '../../raster/components.js';
import type { Box, LabelImage } from '../../raster/types.js';
import { forEachRun, type Patch, patchOf, type Spot } from './patch.js';

/** Why a pixel is not specimen, in `LabelEditor.closed`. */
export const CLOSED = { bySettings: 1, byHand: 2 } as const;

/**
 * A label image that is being corrected, in place. A grain keeps its number while it keeps its outline, and a
 * new outline takes the next number, so the numbers have gaps.
 */
export class LabelEditor {
  /** The grains that the method found have the numbers up to this one. */
  readonly foundCount: number;
  /** By number; 0 for a grain that is gone. */
  readonly areas: number[];
  readonly boxes: Box[];

  /** How to take back each step so far. Null for a region, whose pixels are too many to keep. */
  readonly #undoings: ((() => void) | null)[];

  /** `closed` is 0 for each pixel of specimen. `earlier` is an editor of these very labels, whose work it takes over. */
  constructor(
    readonly labels: LabelImage,
    readonly closed: Uint8Array,
    earlier?: LabelEditor,
  ) {
    this.#undoings = earlier ? earlier.#undoings : [];
    if (earlier) {
      [this.foundCount, this.areas, this.boxes] = [earlier.foundCount, earlier.areas, earlier.boxes];
      return;
    }
    const { runs, components } = componentsOfLabels(labels);
    const boxOf = boundsOf(runs, components);
    this.foundCount = labels.count;
    this.areas = [0, ...components.areas];
    this.boxes = this.areas.map((area, id) => (area > 0 ? boxOf(id - 1) : boxBetween(0, 0, 0, 0)));
  }

  /** How many grains have been removed or added, and regions closed. */
  get stepCount(): number {
    return this.#undoings.length;
  }

  /** An editor in place of this one, as it was at an earlier `stepCount`. Null if a region has been closed since. */
  takenBackTo(stepCount: number): LabelEditor | null {
    if (this.#undoings.includes(null, stepCount)) return null;
    while (this.#undoings.length > stepCount) this.#undoings.pop()?.();
    return new LabelEditor(this.labels, this.closed, this);
  }

  /** The numbers of the grains, in rising order. */
  ids(): number[] {
    return [...this.areas.keys()].filter((id) => this.areas[id] > 0);
  }

  /** Indices, in rising order. */
  pixelsOf(id: number): number[] {
    const { width, data } = this.labels;
    const box = this.boxes[id];
    const pixels: number[] = [];
    for (let y = box.y; y < box.y + box.height; y++)
      for (let i = y * width + box.x, end = i + box.width; i < end; i++) if (data[i] === id) pixels.push(i);
    return pixels;
  }

  patchOf(id: number): Patch {
    return patchOf(this.pixelsOf(id), this.labels.width);
  }

  /** The centre of one of its pixels, near its middle. */
  spotIn(id: number): Spot {
    const { width } = this.labels;
    const { x, y, ...size } = this.boxes[id];
    const spots = this.pixelsOf(id).map((pixel): Spot => [
      (pixel % width) + 0.5,
      Math.floor(pixel / width) + 0.5,
    ]);
    const offCentre = ([u, v]: Spot): number =>
      (u - x - size.width / 2) ** 2 + (v - y - size.height / 2) ** 2;
    return spots.reduce((best, spot) => (offCentre(spot) < offCentre(best) ? spot : best));
  }

  /** How many pixels of a patch are specimen. */
  openIn(patch: Patch): number {
    const { closed } = this;
    let count = 0;
    forEachRun(patch, this.labels, (from, to) => {
      for (let i = from; i < to; i++) if (closed[i] === 0) count++;
    });
    return count;
  }

  /** How many of a patch's pixels each grain has; under 0, how many none has. */
  overlaps(patch: Patch): Map<number, number> {
    const { data } = this.labels;
    const counts = new Map<number, number>();
    forEachRun(patch, this.labels, (from, to) => {
      for (let i = from; i < to;) {
        const [start, id] = [i, data[i]];
        while (i < to && data[i] === id) i++;
        counts.set(id, (counts.get(id) ?? 0) + i - start);
      }
    });
    return counts;
  }

  /** The grain whose intersection with a patch is more than `share` of their union. From a half, there is at most one. */
  matching(patch: Patch, share: number): number | undefined {
    const overlaps = [...this.overlaps(patch)];
    const area = overlaps.reduce((total, [, count]) => total + count, 0);
    return overlaps.find(([id, count]) => id > 0 && count > share * (area + this.areas[id] - count))?.[0];
  }

  /** The grains that lie mostly in a patch. */
  mostlyIn(patch: Patch): number[] {
    return [...this.overlaps(patch)].flatMap(([id, count]) =>
      id > 0 && 2 * count > this.areas[id] ? id : [],
    );
  }

  remove(id: number): void {
    const pixels = this.pixelsOf(id);
    this.#paint(id, pixels, 0);
    this.#undoings.push(() => this.#paint(id, pixels, id));
  }

  /** Makes a grain of pixels that belong to none. */
  add(pixels: readonly number[]): void {
    const { width, height } = this.labels;
    const id = ++this.labels.count;
    let [left, top, right, bottom] = [width, height, 0, 0];
    for (const pixel of pixels) {
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      [left, right] = [Math.min(left, x), Math.max(right, x + 1)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y + 1)];
    }
    this.#paint(id, pixels, id);
    this.boxes[id] = boxBetween(left, top, right, bottom);
    this.#undoings.push(() => {
      this.#paint(id, pixels, 0);
      this.areas.length = this.boxes.length = this.labels.count--;
    });
  }

  /** Takes a patch out of the specimen, and out of the grains in it. */
  close(patch: Patch): void {
    this.#undoings.push(null);
    const { data } = this.labels;
    forEachRun(patch, this.labels, (from, to) => {
      for (let i = from; i < to; i++) {
        if (this.closed[i] !== 0) continue;
        if (data[i] !== 0) this.areas[data[i]]--;
        data[i] = 0;
        this.closed[i] = CLOSED.byHand;
      }
    });
  }

  /** Sets all of a grain's pixels to its number, or to 0. */
  #paint(id: number, pixels: readonly number[], value: number): void {
    for (const pixel of pixels) this.labels.data[pixel] = value;
    this.areas[id] = value === 0 ? 0 : pixels.length;
  }
}

/** Of the editor's numbers, those that are measured, in the order of their labels. `filtered` are places in `ids`, from 1. */
export function keptIds(ids: readonly number[], filtered: readonly number[] = []): number[] {
  const gone = new Set(filtered);
  return ids.filter((_, i) => !gone.has(i + 1));
}
