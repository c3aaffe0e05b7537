import type { Spectrum } from '../granulometry/types.js';
import { extentAlong, type Ring } from '../raster/ring.js';

/** Scan lines are at most a pixel apart, and closer on a narrow grain, up to this many lines. */
const LINES_ON_NARROW_GRAIN = 32;
const MOST_LINES_PER_PIXEL = 3;

/** The chords of many grains along one axis of their own frames. */
export interface ChordTally {
  /** ∫ chord^(k+1) across the grains, for k = 0, 1, 2: the area, and the area times μ¹ and μ². */
  integrals: [number, number, number];
  spectrum: Spectrum;
}

export function newChordTally(): ChordTally {
  return { integrals: [0, 0, 0], spectrum: { step: 1, area: [] } };
}

/** A chord's area is shared between the whole lengths on either side, which keeps the spectrum's mean. */
function addChord({ integrals, spectrum }: ChordTally, length: number, spacing: number): void {
  const area = length * spacing;
  integrals[0] += area;
  integrals[1] += area * length;
  integrals[2] += area * length * length;
  const position = Math.max(length - 1, 0);
  const below = Math.floor(position);
  while (spectrum.area.length < below + 2) spectrum.area.push(0);
  spectrum.area[below] += area * (below + 1 - position);
  spectrum.area[below + 1] += area * (position - below);
}

function scanBand(tally: ChordTally, rings: readonly Ring[], ux: number, uy: number): void {
  const { low, high } = extentAlong(rings, -uy, ux);
  const extent = high - low;
  const lines = Math.ceil(Math.max(extent, Math.min(LINES_ON_NARROW_GRAIN, MOST_LINES_PER_PIXEL * extent)));
  const spacing = extent / lines;
  // The crossings of each scan line are a linked list, since nearly every line has just two.
  const lastOnLine = new Array<number>(lines + 1).fill(-1);
  const earlier: number[] = [];
  const positions: number[] = [];
  for (const { x, y } of rings) {
    const last = x.length - 1;
    let fromLine = (y[last] * ux - x[last] * uy - low) / spacing - 0.5;
    let fromAlong = x[last] * ux + y[last] * uy;
    for (let i = 0; i <= last; i++) {
      const toLine = (y[i] * ux - x[i] * uy - low) / spacing - 0.5;
      const toAlong = x[i] * ux + y[i] * uy;
      const end = Math.max(fromLine, toLine);
      for (let line = Math.floor(Math.min(fromLine, toLine) + 1); line <= end; line++) {
        earlier.push(lastOnLine[line]);
        lastOnLine[line] = positions.length;
        positions.push(fromAlong + ((toAlong - fromAlong) * (line - fromLine)) / (toLine - fromLine));
      }
      fromLine = toLine;
      fromAlong = toAlong;
    }
  }
  for (const last of lastOnLine) {
    if (last < 0) continue;
    if (earlier[earlier[last]] < 0) {
      addChord(tally, Math.abs(positions[last] - positions[earlier[last]]), spacing);
      continue;
    }
    const crossings: number[] = [];
    for (let i = last; i >= 0; i = earlier[i]) crossings.push(positions[i]);
    crossings.sort((a, b) => a - b);
    for (let i = 1; i < crossings.length; i += 2) addChord(tally, crossings[i] - crossings[i - 1], spacing);
  }
}

/** Adds the chords of one grain, given as its pieces and holes, along the unit vector (ux, uy). */
export function addChords(tally: ChordTally, rings: readonly Ring[], ux: number, uy: number): void {
  if (rings.length === 1) return scanBand(tally, rings, ux, uy);
  // Rings that share no scan line are scanned apart, so the gaps between scattered pieces cost nothing.
  const spans = rings
    .map((ring) => ({ ring, ...extentAlong([ring], -uy, ux) }))
    .sort((a, b) => a.low - b.low);
  const bands: Ring[][] = [];
  let reached = -Infinity;
  for (const { ring, low, high } of spans) {
    if (low > reached) bands.push([]);
    bands[bands.length - 1].push(ring);
    reached = Math.max(reached, high);
  }
  for (const band of bands) scanBand(tally, band, ux, uy);
}
