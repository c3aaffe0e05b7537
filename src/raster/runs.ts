import type { Mask, Samples, Size } from './types.js';

/** A binary image as horizontal runs, in raster order. Run i covers columns `spans[2i]` up to, but not including, `spans[2i + 1]`. */
export interface Runs extends Size {
  /** Row y holds the runs from `rowStart[y]` up to `rowStart[y + 1]`. */
  rowStart: Int32Array;
  spans: Int32Array;
}

/** Collects runs, asking `scanRow` to write each row's starts and ends from `at` on, and to say where it stopped. */
export function collectRuns(
  width: number,
  height: number,
  scanRow: (y: number, spans: Int32Array, at: number) => number,
): Runs {
  const rowStart = new Int32Array(height + 1);
  let spans = new Int32Array(8 * (width + height));
  let at = 0;
  for (let y = 0; y < height; y++) {
    if (at + 2 * width + 2 > spans.length) {
      const larger = new Int32Array(2 * spans.length);
      larger.set(spans);
      spans = larger;
    }
    at = scanRow(y, spans, at);
    rowStart[y + 1] = at >> 1;
  }
  return { width, height, rowStart, spans: spans.subarray(0, at) };
}

/** The runs of a mask's grain pixels. Background is skipped four pixels at a time. */
export function runsOfMask({ width, height, data }: Mask): Runs {
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  return collectRuns(width, height, (y, spans, at) => {
    const start = y * width;
    const end = start + width;
    for (let i = start; ;) {
      while (i + 4 <= end && words.getInt32(i, true) === 0) i += 4;
      while (i < end && data[i] === 0) i++;
      if (i === end) return at;
      spans[at++] = i - start;
      while (i < end && data[i] !== 0) i++;
      spans[at++] = i - start;
    }
  });
}

/** The runs of the pixels above a level. */
export function runsAbove({ width, height, data }: Size & { data: Samples }, level: number): Runs {
  return collectRuns(width, height, (y, spans, at) => {
    const start = y * width;
    const end = start + width;
    for (let i = start; ;) {
      while (i < end && !(data[i] > level)) i++;
      if (i === end) return at;
      spans[at++] = i - start;
      while (i < end && data[i] > level) i++;
      spans[at++] = i - start;
    }
  });
}

/** Row-major grain numbers in any integer type, with 0 for background. */
export type Numbered = Size & { data: Uint16Array | Int32Array; count: number };

/** The runs of equal numbers. Those of touching grains follow each other with no gap. */
export function runsOfLabels({ width, height, data }: Numbered): Runs {
  return collectRuns(width, height, (y, spans, at) => {
    const start = y * width;
    const end = start + width;
    for (let i = start; ;) {
      while (i < end && data[i] === 0) i++;
      if (i === end) return at;
      const label = data[i];
      spans[at++] = i - start;
      while (i < end && data[i] === label) i++;
      spans[at++] = i - start;
    }
  });
}

/** The runs of every other pixel. */
export function complementOf(runs: Runs): Runs {
  return collectRuns(runs.width, runs.height, (y, spans, at) => {
    let from = 0;
    for (let run = runs.rowStart[y]; run < runs.rowStart[y + 1]; run++) {
      if (runs.spans[2 * run] > from) {
        spans[at++] = from;
        spans[at++] = runs.spans[2 * run];
      }
      from = runs.spans[2 * run + 1];
    }
    if (from < runs.width) {
      spans[at++] = from;
      spans[at++] = runs.width;
    }
    return at;
  });
}
