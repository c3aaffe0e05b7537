/**
 * Finds the level strokes of a sheet. Each starts from a straight piece of edge and is followed along its own ink,
 * so that a grain or a letter may touch it, and its ground may change.
 */
import { quantile } from '../../numeric/quantiles.js';
import type { Sheet } from '../annotations/ink.js';
import { crossSectionOf, LEAST_STEP } from './cross-section.js';
import { endOf, spineOf } from './ends.js';
import type { CrossSection, Strip } from './types.js';

/** A piece of edge is this many pixels long, and this share of the sheet's width. */
const SHORTEST_EDGE = { pixels: 10, share: 0.012 };
/** Only the longest edges are followed, which bounds the work on a picture full of stripes. */
const MOST_EDGES = 600;
/** Four fifths of a stroke lie within this share of its contrast from its ink. */
const MOST_UNEVENNESS = 0.25;
/** The share of its length along which both edges of a stroke must show. */
const LEAST_CLEAR = 0.5;
const LEAST_ASPECT = 2;

interface LevelEdge {
  y: number;
  start: number;
  end: number;
  /** Down or up, to the side with more ink. */
  direction: 1 | -1;
}

/** An edge of the least length covers one of the columns that are tried, so most pixels are never read. */
function edgesOf({ width, height, data }: Sheet): LevelEdge[] {
  const shortest = Math.max(SHORTEST_EDGE.pixels, Math.round(SHORTEST_EDGE.share * width));
  const edges: LevelEdge[] = [];
  for (let y = 1; y < height - 1; y++) {
    const [upper, lower] = [(y - 1) * width, (y + 1) * width];
    for (let x = 0; x < width; x += shortest) {
      const direction = data[lower + x] > data[upper + x] ? 1 : -1;
      let [start, end] = [x, x];
      while (end < width && direction * (data[lower + end] - data[upper + end]) >= LEAST_STEP) end++;
      if (end === x) continue;
      while (start > 0 && direction * (data[lower + start - 1] - data[upper + start - 1]) >= LEAST_STEP)
        start--;
      if (end - start >= shortest) edges.push({ y, start, end, direction });
      x = Math.max(x, end - shortest);
    }
  }
  return edges.sort((a, b) => b.end - b.start - (a.end - a.start));
}

/** Null unless the stroke is even, and stands out along most of its length. */
function follow(sheet: Sheet, section: CrossSection, start: number, end: number): Strip | null {
  const { width, data } = sheet;
  const spine = spineOf(sheet, section);
  const deviations = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, i) => Math.abs(spine(from + i) - section.ink));
  const slack = MOST_UNEVENNESS * section.contrast;
  const noise = quantile(deviations(start, end), 0.7);
  if (noise > slack) return null;
  let middle = (start + end) >> 1;
  while (middle < end - 1 && spine(middle) < section.ink - noise) middle++;
  const [left, right] = ([-1, 1] as const).map((side) => endOf(sheet, section, middle, side, noise));
  const [first, last] = [Math.ceil(left.x), Math.floor(right.x)];
  if (last - first < LEAST_ASPECT * (section.bottom - section.top)) return null;
  if (quantile(deviations(first, last), 0.8) > slack) return null;
  let clear = 0;
  for (let x = first; x < last; x++) {
    const ground = Math.max(data[section.above * width + x], data[section.below * width + x]);
    if (spine(x) - ground >= Math.max(LEAST_STEP / 2, slack)) clear++;
  }
  const clearShare = clear / (last - first);
  return clearShare >= LEAST_CLEAR ? { ...section, sheet, left, right, clearShare } : null;
}

export function stripsOf(sheet: Sheet, mostEdges = MOST_EDGES): Strip[] {
  const strips: Strip[] = [];
  for (const { y, start, end, direction } of edgesOf(sheet).slice(0, mostEdges)) {
    const section = crossSectionOf(sheet, [start, end], y, direction);
    if (!section || section.contrast < LEAST_STEP) continue;
    const [x, row] = [(start + end) / 2, (section.top + section.bottom) / 2];
    const holdsIt = ({ left, right, top, bottom }: Strip): boolean =>
      left.x <= x && x <= right.x && top <= row && row <= bottom;
    const strip = strips.some(holdsIt) ? null : follow(sheet, section, start, end);
    if (strip) strips.push(strip);
  }
  return strips;
}
