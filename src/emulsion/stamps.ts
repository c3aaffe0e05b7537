/** Grains as rows of pixels. A pixel is set when its centre lies in the grain. */
import type { Polygon } from './primitives.js';

/** Numbers for each span in `Stamps.spans`. */
export const SPAN = 3;
const INITIAL_SPANS_A_GRAIN = 6;

/**
 * The pixels of many convex grains, in flat arrays because the studies draw hundreds of millions of them.
 * Coordinates are relative to the pixel that holds the grain's centroid, so a stamp can move by whole pixels.
 */
export class Stamps {
  /** Row, first column and last column of each span; a grain's spans run from top to bottom. */
  spans: Int32Array;
  /** Grain g has the spans from index `starts[g]` up to `starts[g + 1]` of `spans`. */
  readonly starts: Int32Array;
  private count = 0;
  private lefts = new Float64Array(64);
  private rights = new Float64Array(64);
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];

  constructor(grains: number) {
    this.spans = new Int32Array(SPAN * INITIAL_SPANS_A_GRAIN * grains);
    this.starts = new Int32Array(grains + 1);
  }

  isVisible(grain: number): boolean {
    return this.starts[grain + 1] > this.starts[grain];
  }

  /**
   * Adds the outline scaled by `size`, turned anticlockwise by `angle` radians, with its centroid at
   * (offsetX, offsetY) from the top left corner of its pixel. False when it reaches further than `reach`.
   */
  add(
    outline: Polygon,
    size: number,
    angle: number,
    offsetX: number,
    offsetY: number,
    reach: number,
  ): boolean {
    const { xs, ys } = this;
    const cos = angle === 0 ? size : size * Math.cos(angle);
    const sin = angle === 0 ? 0 : size * Math.sin(angle);
    let top = Infinity;
    let bottom = -Infinity;
    for (let v = 0; v < outline.length; v++) {
      const { x, y } = outline[v];
      // Less a half, so that pixel centres fall on whole numbers.
      xs[v] = x * cos + y * sin + offsetX - 0.5;
      ys[v] = y * cos - x * sin + offsetY - 0.5;
      if (!(Math.abs(xs[v]) <= reach && Math.abs(ys[v]) <= reach)) return false;
      if (ys[v] < top) top = ys[v];
      if (ys[v] > bottom) bottom = ys[v];
    }
    const firstRow = Math.ceil(top) | 0;
    const rows = (Math.ceil(bottom) | 0) - firstRow;
    this.reserve(rows);
    this.traceEdges(outline.length, firstRow);
    this.appendSpans(firstRow, rows);
    return true;
  }

  private reserve(rows: number): void {
    if (rows > this.lefts.length) {
      this.lefts = new Float64Array(rows);
      this.rights = new Float64Array(rows);
    }
    const needed = this.starts[this.count] + SPAN * rows;
    if (needed > this.spans.length) {
      const grown = new Int32Array(2 * needed);
      grown.set(this.spans);
      this.spans = grown;
    }
  }

  /** Clockwise, the edges that go down bound each row on the right, and those that go up on the left. */
  private traceEdges(vertices: number, firstRow: number): void {
    const { xs, ys } = this;
    for (let from = vertices - 1, to = 0; to < vertices; from = to++) {
      const goesDown = ys[to] > ys[from];
      const side = goesDown ? this.rights : this.lefts;
      const upper = goesDown ? from : to;
      const end = Math.ceil(ys[goesDown ? to : from]) | 0;
      const slope = (xs[to] - xs[from]) / (ys[to] - ys[from]);
      for (let row = Math.ceil(ys[upper]) | 0; row < end; row++) {
        side[row - firstRow] = xs[upper] + (row - ys[upper]) * slope;
      }
    }
  }

  private appendSpans(firstRow: number, rows: number): void {
    const { spans, lefts, rights } = this;
    let at = this.starts[this.count];
    for (let i = 0; i < rows; i++) {
      const first = Math.ceil(lefts[i]) | 0;
      const last = (Math.ceil(rights[i]) | 0) - 1;
      if (last < first) continue;
      spans[at] = firstRow + i;
      spans[at + 1] = first;
      spans[at + 2] = last;
      at += SPAN;
    }
    this.starts[++this.count] = at;
  }
}
