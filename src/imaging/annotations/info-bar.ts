/**
 * Finds an instrument's info bar in the pixels. A bar is drawn, so one grey level fills most of its rows,
 * from a sharp top edge down to the bottom of the picture or nearly so. Specimen has no such level.
 */
import { median } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import type { Picture } from '../types.js';
import { displayRange } from '../view.js';

const LEVELS = 256;
const SAMPLED_COLUMNS = 1024;
/** Shares of the picture's height. */
const TALLEST_BAR = 0.3;
const SHORTEST_BAR = 0.015;
const SHORTEST_BLANK_BAR = 0.03;
/** Zeiss shows a few rows of picture again under its bar. */
const TALLEST_REMNANT = 0.045;
const THICKEST_FRAME = 0.008;
/** Grey levels either side of the fill that count as fill: none in a lossless file, more after JPEG or resizing. */
const TOLERANCES = [0, 2, 6];
/** The rows compared on either side of a bar's top edge. */
const EDGE_ROWS = 5;
/** How much more of a row the fill must own below that edge than above it. */
const LEAST_STEP = 0.4;
/** Lettering lies this many grey levels or more from the fill, and covers at least this share of a bar. */
const INK_CONTRAST = 60;
const LEAST_INK = 0.001;
/** A frame line, or a blurred edge, lies this many grey levels from the specimen above it. */
const FRAME_CONTRAST = 15;

/** For each row, how many of its sampled pixels lie below each level, as a share. */
type RowHistograms = Float32Array[];

interface Band {
  top: number;
  step: number;
}

/** The rows from `first` down, on a scale of 256 levels. */
function histogramsOf({ width, height, grey }: Picture, first: number): RowHistograms {
  const [low, high] = displayRange(grey.subarray(first * width));
  const gain = (LEVELS - 1) / (high - low);
  const step = Math.ceil(width / SAMPLED_COLUMNS);
  const share = 1 / Math.ceil(width / step);
  return Array.from({ length: height - first }, (_, y) => {
    const below = new Float32Array(LEVELS + 1);
    for (let i = (first + y) * width, end = i + width; i < end; i += step) {
      below[1 + Math.max(0, Math.min(LEVELS - 1, Math.round((grey[i] - low) * gain)))] += share;
    }
    for (let level = 1; level <= LEVELS; level++) below[level] += below[level - 1];
    return below;
  });
}

function shareNear(row: Float32Array, level: number, tolerance: number): number {
  return row[Math.min(LEVELS, level + tolerance + 1)] - row[Math.max(0, level - tolerance)];
}

function medianLevel(row: Float32Array): number {
  return row.findIndex((share) => share > 0.5) - 1;
}

/** The run of rows, ending near the bottom, in which `shares` most exceeds `floor`. */
function strongestRun(shares: number[], floor: number, remnant: number): { top: number; end: number } {
  let best = { top: 0, end: 0, total: 0 };
  for (let y = 0, top = 0, total = 0; y < shares.length; y++) {
    if (total <= 0) [top, total] = [y, 0];
    total += shares[y] - floor;
    if (y + 1 >= shares.length - remnant && total > best.total) best = { top, end: y + 1, total };
  }
  return best;
}

function bandOf(rows: RowHistograms, fill: number, tolerance: number, height: number): Band | null {
  const shares = rows.map((row) => shareNear(row, fill, tolerance));
  const inSpecimen = median(shares.slice(0, Math.ceil(shares.length / 3)));
  const { top, end } = strongestRun(shares, inSpecimen + (1 - inSpecimen) / 3, TALLEST_REMNANT * height);
  if (top < EDGE_ROWS || end - top < Math.max(EDGE_ROWS, SHORTEST_BAR * height)) return null;
  const above = Math.max(inSpecimen, mean(shares.slice(top - EDGE_ROWS, top)));
  const step = mean(shares.slice(top, top + EDGE_ROWS)) - above;
  // Smooth shading with no noise also passes through one level after another, but never leaves it abruptly.
  const leaves = 1 - shareNear(rows[top - EDGE_ROWS], fill, tolerance + 2) > LEAST_STEP;
  const band = rows.slice(top, end);
  const isLettered = 1 - mean(band.map((row) => shareNear(row, fill, INK_CONTRAST))) >= LEAST_INK;
  const isBlank =
    end - top >= SHORTEST_BLANK_BAR * height &&
    end === rows.length &&
    shareNear(rows[top - 2], fill, FRAME_CONTRAST) < LEAST_STEP;
  const isDrawnFlat = median(band.map((row) => shareNear(row, fill, 2))) > LEAST_STEP;
  return step >= LEAST_STEP && leaves && isDrawnFlat && (isLettered || isBlank) ? { top, step } : null;
}

/** Moves a bar's top up past its frame line or blurred edge. */
function aboveFrame(rows: RowHistograms, top: number, height: number): number {
  const reach = Math.max(3, Math.round(THICKEST_FRAME * height));
  const specimen = rows[Math.max(0, top - reach - 1)];
  const specimenLevel = medianLevel(specimen);
  const isFrame = (row: Float32Array): boolean => {
    const level = medianLevel(row);
    const isFlatter = shareNear(row, level, 2) - shareNear(specimen, level, 2) > LEAST_STEP;
    return (
      isFlatter ||
      (Math.abs(level - specimenLevel) > FRAME_CONTRAST && shareNear(row, level, FRAME_CONTRAST) > 0.8)
    );
  };
  for (let y = Math.max(0, top - reach); y < top; y++)
    if (isFrame(rows[y]) && rows.slice(y, top - 1).every(isFrame)) return y;
  return top;
}

/** The top of the lowest bar among `rows`; their number when there is none. */
function topOfBar(rows: RowHistograms, height: number): number {
  const fills = new Set<number>();
  for (const row of rows) {
    const level = medianLevel(row);
    if (shareNear(row, level, 2) > 0.5) fills.add(level);
  }
  const bands = [...fills].flatMap((fill) =>
    TOLERANCES.flatMap((tolerance) => bandOf(rows, fill, tolerance, height) ?? []),
  );
  const sharpest = bands.sort((a, b) => b.step - a.step).at(0);
  return sharpest ? aboveFrame(rows, sharpest.top, height) : rows.length;
}

/** The rows that the bar takes at the bottom of the picture; 0 when there is none. */
export function findInfoBar(picture: Picture): number {
  const rows = histogramsOf(picture, Math.floor(picture.height * (1 - TALLEST_BAR)));
  const top = topOfBar(rows, picture.height);
  // A bar may have an upper part in another colour.
  return rows.length - (top < rows.length ? topOfBar(rows.slice(0, top), picture.height) : top);
}
