/** From the network's maps to regions: a watershed of the depth, flooded from the middles of the grains. */
import { rootOf } from '../../raster/components.js';
import { highestFirst, joinedBasins } from '../../raster/flooding.js';
import { type Region, regionsOf, regionsOfLabels } from '../../raster/regions.js';
import { runsAbove } from '../../raster/runs.js';
import { scratch } from '../../raster/scratch.js';
import { type Maps, SHARE, ZERO } from './maps.js';

/** Two basins are one grain when the pass between them is at least this share of the lower peak. */
const PASS_RATIO = 0.6;
/** A basin whose peak is lower is a ripple on another grain's rim. The middle of a grain has a depth of 1. */
const LEAST_PEAK = 0.25;
/** A sure outline lowers the depth by this share. */
const EDGE_WEIGHT = 0.5;
const HEIGHTS = 256;
const LEAST_AREA = 6;

const SCRATCH = {
  heights: scratch(Float32Array),
  basins: scratch(Int32Array),
  parent: scratch(Int32Array),
};

/** The depth under a region, lowered along outlines, from 1 up to `HEIGHTS` − 1; 0 outside. */
function heightsOf({ x, y, width, data }: Region, maps: Maps): Float32Array {
  const heights = SCRATCH.heights(data.length);
  const { depth, edge } = maps;
  for (let row = 0, i = 0; i < data.length; row++) {
    for (let at = (y + row) * maps.width + x, end = i + width; i < end; i++, at++)
      if (data[i] !== 0)
        heights[i] = (1 + (HEIGHTS - 2) * SHARE[depth[at]] * (1 - EDGE_WEIGHT * SHARE[edge[at]])) | 0;
  }
  return heights;
}

function basinsOf(clump: Region, maps: Maps): Region[] {
  const { width } = clump;
  const heights = heightsOf(clump, maps);
  const order = highestFirst(heights, HEIGHTS, 1);
  const steps = Int32Array.of(-1, 1, -width, width);
  const basins = SCRATCH.basins(heights.length);
  const parent = SCRATCH.parent(clump.area + 1);
  const peaks = [0];
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    let basin = 0;
    let highest = 0;
    for (let k = 0; k < 4; k++) {
      const at = i + steps[k];
      if (basins[at] === 0) continue;
      let other = rootOf(parent, basins[at]);
      // Basins are numbered from the highest peak down.
      const lower = basin > other ? basin : other;
      if (
        basin !== 0 &&
        other !== basin &&
        (heights[i] >= PASS_RATIO * peaks[lower] || peaks[lower] < LEAST_PEAK * HEIGHTS)
      )
        basin = other = parent[lower] = basin + other - lower;
      if (heights[at] > highest) {
        highest = heights[at];
        basin = other;
      }
    }
    if (basin === 0) basin = parent[peaks.length] = peaks.push(heights[i]) - 1;
    basins[i] = basin;
  }
  const joined = joinedBasins(clump, basins, parent.subarray(0, peaks.length), order);
  return joined.count === 1 ? [clump] : regionsOfLabels(joined, clump);
}

/** The regions that the network takes for single grains at one level. They do not overlap. */
export function regionsIn(maps: Maps): Region[] {
  const clumps = regionsOf(
    runsAbove({ width: maps.width, height: maps.height, data: maps.inside }, ZERO),
    LEAST_AREA,
  );
  return clumps.flatMap((clump) => basinsOf(clump, maps)).filter(({ area }) => area >= LEAST_AREA);
}
