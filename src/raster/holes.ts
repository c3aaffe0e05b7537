import { connectRuns } from './components.js';
import { convexityOf, regionsOf, type Region } from './regions.js';
import { complementOf, runsOfMask } from './runs.js';

/** A filled object at least this convex is one grain, so all of its holes are inside it. */
const SINGLE_GRAIN_CONVEXITY = 0.93;
/** A gap between convex grains has hollow sides. A hole this convex is the inside of a ring. */
const RING_CONVEXITY = 0.92;
/** Below this area, in pixels, any shape looks convex. */
const MIN_RING_AREA = 40;

/** True of most regions, and quicker to see than their runs are to list. */
function hasOneRunARow({ height, data }: Region): boolean {
  let runs = 0;
  for (let i = 1; i < data.length; i++) runs += data[i] & ~data[i - 1];
  return runs === height - 2;
}

/** The parts of the background that a region encloses. */
function holesOf(region: Region): Region[] {
  if (hasOneRunARow(region)) return [];
  const outside = complementOf(runsOfMask(region));
  const parts = connectRuns(outside, 4);
  parts.areas[0] = 0; // The margin makes the surroundings the first part.
  return regionsOf(outside, 1, region, parts);
}

function fill(region: Region, hole: Region): void {
  for (let y = 1; y < hole.height - 1; y++) {
    const start = (hole.y + y - region.y) * region.width + hole.x - region.x;
    for (let x = 1; x < hole.width - 1; x++) region.data[start + x] |= hole.data[y * hole.width + x];
  }
  region.area += hole.area;
}

/**
 * Fills, in place, the holes that lie inside grains, and leaves the gaps between touching grains.
 * A gap lies in a clump, has hollow sides, and shows the background. `frame` is the size of the whole image,
 * because a clump that fills the frame is convex too.
 */
export function fillHoles(
  region: Region,
  frame: { width: number; height: number },
  showsBackground: (hole: Region) => boolean,
): void {
  const holes = holesOf(region);
  if (holes.length === 0) return;
  const area = holes.reduce((total, hole) => total + hole.area, region.area);
  const spansFrame = region.width > frame.width || region.height > frame.height;
  const isSingle = !spansFrame && convexityOf({ ...region, area }) >= SINGLE_GRAIN_CONVEXITY;
  for (const hole of holes) {
    const isRing = hole.area >= MIN_RING_AREA && convexityOf(hole) >= RING_CONVEXITY;
    if (isSingle || isRing || !showsBackground(hole)) fill(region, hole);
  }
}
