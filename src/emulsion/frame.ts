/** The frame that grains are placed in: which pixels are still free, a bit a pixel. */
import type { Random } from '../numeric/random.js';
import { SPAN } from './stamps.js';

/** Random places tried before every place is searched. Only a nearly jammed frame needs more. */
const RANDOM_TRIES = 5000;

export class Frame {
  /** Where the last call to `place` put its spans' origin. */
  x = 0;
  y = 0;
  private readonly wordsPerRow: number;
  /** Set on every grain and on its 8-neighbours. */
  private readonly blocked: Int32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.wordsPerRow = (width + 31) >> 5;
    this.blocked = new Int32Array(this.wordsPerRow * height);
  }

  /**
   * Puts the spans from index `start` up to `end` at a random place, clear of the frame's outer pixels and
   * not 8-adjacent to anything placed before. False when there is no such place.
   */
  place(spans: Int32Array, start: number, end: number, random: Random): boolean {
    let left = start < end ? spans[start + 1] : 0;
    let top = start < end ? spans[start] : 0;
    let right = left;
    let bottom = top;
    for (let at = start; at < end; at += SPAN) {
      if (spans[at] < top) top = spans[at];
      if (spans[at] > bottom) bottom = spans[at];
      if (spans[at + 1] < left) left = spans[at + 1];
      if (spans[at + 2] > right) right = spans[at + 2];
    }
    const columns = this.width - 2 - (right - left);
    const rows = this.height - 2 - (bottom - top);
    if (columns < 1 || rows < 1) return false;
    const places = columns * rows;
    for (let tries = 0, place = 0; tries < RANDOM_TRIES + places; tries++) {
      place = tries < RANDOM_TRIES ? random.integer(places) | 0 : (place + 1) % places;
      this.x = 1 - left + (place % columns);
      this.y = 1 - top + ((place / columns) | 0);
      if (this.isFree(spans, start, end)) {
        this.block(spans, start, end);
        return true;
      }
    }
    return false;
  }

  private isFree(spans: Int32Array, start: number, end: number): boolean {
    const { blocked, wordsPerRow, x, y } = this;
    for (let at = start; at < end; at += SPAN) {
      const row = (spans[at] + y) * wordsPerRow;
      const first = spans[at + 1] + x;
      const last = spans[at + 2] + x;
      let bits = -1 << (first & 31);
      for (let word = first >> 5; word < last >> 5; word++, bits = -1) {
        if (blocked[row + word] & bits) return false;
      }
      if (blocked[row + (last >> 5)] & bits & ~(-2 << (last & 31))) return false;
    }
    return true;
  }

  private block(spans: Int32Array, start: number, end: number): void {
    const { blocked, wordsPerRow, x, y } = this;
    for (let at = start; at < end; at += SPAN) {
      const row = (spans[at] + y) * wordsPerRow;
      const first = spans[at + 1] + x - 1;
      const last = spans[at + 2] + x + 1;
      for (let word = first >> 5, bits = -1 << (first & 31); word <= last >> 5; word++, bits = -1) {
        if (word === last >> 5) bits &= ~(-2 << (last & 31));
        blocked[row + word - wordsPerRow] |= bits;
        blocked[row + word] |= bits;
        blocked[row + word + wordsPerRow] |= bits;
      }
    }
  }
}
