import { readFileSync } from 'node:fs';
import { GranuloError } from '../errors.js';
import { packagePath } from '../package.js';
import type { Mask } from '../raster/types.js';
import { checkMask, LINE_STEPS } from './lines.js';
import type { Direction } from './types.js';

/** The exports of assembly/run-lengths.ts. Arrays are byte addresses in its memory. */
interface Kernel {
  memory: WebAssembly.Memory;
  pack(pixels: number, width: number, rows: number, bits: number): void;
  countAlongRows(bits: number, words: number, counts: number, list: number): void;
  countAcrossRows(
    bits: number,
    wordsPerRow: number,
    firstRow: number,
    rows: number,
    slant: number,
    openedAt: number,
    counts: number,
    list: number,
  ): void;
}

/** A mask is copied in strips that stay in the processor's cache, so its size costs no memory. */
const STRIP_BYTES = 32_768;
const PAGE_BYTES = 65_536;
/** How far the kernel reads past the end of a strip. */
const OVERREAD_BYTES = 64;
/** How far it writes past the end of its scratch list. */
const SPARE_LIST_ENTRIES = 8;

let loaded: Kernel | undefined;

function loadKernel(): Kernel {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const module = new WebAssembly.Module(readFileSync(packagePath('dist/granulometry/run-lengths.wasm')));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { ...(exports as unknown as Kernel), memory };
}

interface MemoryLayout {
  stripRows: number;
  wordsPerRow: number;
  /** The packed row above the strip; the strip's own rows follow it. */
  rowAbove: number;
  tables: { counts: number; openedAt: number }[];
  /** The strip's bytes. All that lies below this address starts as 0. */
  pixels: number;
  list: number;
  end: number;
}

function layOut({ width, height }: Mask, directions: number): MemoryLayout {
  const stripRows = Math.ceil(STRIP_BYTES / Math.max(width, 1));
  const wordsPerRow = (width >> 6) + 1;
  let end = 8;
  const reserve = (bytes: number): number => {
    const address = end;
    end += Math.ceil(bytes / 8) * 8;
    return address;
  };
  const rowAbove = reserve(8 * wordsPerRow * (stripRows + 1));
  const tables = Array.from({ length: directions }, () => ({
    counts: reserve(4 * (Math.max(width, height) + 1)),
    // Slanted lines are numbered from −height to width + height.
    openedAt: reserve(4 * (width + 2 * height + 2)) + 4 * (height + 1),
  }));
  const pixels = reserve(stripRows * width + OVERREAD_BYTES);
  const list = reserve(4 * (stripRows * width + SPARE_LIST_ENTRIES));
  return { stripRows, wordsPerRow, rowAbove, tables, pixels, list, end };
}

function memoryFor({ memory }: Kernel, bytes: number, { width, height }: Mask): Uint8Array {
  const missing = bytes - memory.buffer.byteLength;
  try {
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  } catch {
    throw new GranuloError(`A mask of ${width}×${height} pixels is too long to measure. Cut it into pieces.`);
  }
  return new Uint8Array(memory.buffer);
}

/**
 * For each direction, how many runs of grain there are of each length in pixels, from one bit-packed pass.
 * Outside the frame is background. Element 0 means nothing, and the next call overwrites the arrays.
 */
export function countRuns(mask: Mask, directions: readonly Direction[]): Uint32Array[] {
  checkMask(mask);
  const { width, height, data } = mask;
  const kernel = (loaded ??= loadKernel());
  const { stripRows, wordsPerRow, rowAbove, tables, pixels, list, end } = layOut(mask, directions.length);
  const bytes = memoryFor(kernel, end, mask).fill(0, 0, pixels);
  const rowBytes = 8 * wordsPerRow;
  const bits = rowAbove + rowBytes;

  const countStrip = (firstRow: number, rows: number): void => {
    directions.forEach((direction, index) => {
      const { dx, dy } = LINE_STEPS[direction];
      const { counts, openedAt } = tables[index];
      if (dy === 0) kernel.countAlongRows(bits, wordsPerRow * rows, counts, list);
      else kernel.countAcrossRows(bits, wordsPerRow, firstRow, rows, dx, openedAt, counts, list);
    });
  };
  for (let y = 0; y < height; y += stripRows) {
    const rows = Math.min(stripRows, height - y);
    bytes.set(data.subarray(y * width, (y + rows) * width), pixels);
    kernel.pack(pixels, width, rows, bits);
    countStrip(y, rows);
    bytes.copyWithin(rowAbove, rowAbove + rows * rowBytes, bits + rows * rowBytes);
  }
  // One row of background ends the runs that reach the bottom.
  bytes.fill(0, bits, bits + rowBytes);
  countStrip(height, 1);
  return tables.map(({ counts }) => new Uint32Array(bytes.buffer, counts, Math.max(width, height) + 1));
}
