/** From the network's maps to regions: a watershed of the depth, flooded from the middles of the grains. */
import { scratch } from '../../numeric/scratch.js';
import { rootOf } from '../../raster/components.js';
import { highestFirst, joinedBasins } from '../../raster/flooding.js';
import { type Region, regionsOf, regionsOfLabels } from '../../raster/regions.js';
import { runsAbove } from '../../raster/runs.js';
import { type Maps, SHARE, ZERO } from './maps.js';

/**
 * Two basins are one region when the pass between them is at least the first share of the lower peak. From the second
 * they may still be one grain, as the beads of a thin rod or the lobes of a chip are, and their union is offered too.
 */
const PASS_RATIO = { single: 0.6, union: 0.3 };
/** A basin whose peak is lower is a ripple on another grain's rim. The middle of a grain has a depth of 1. */
const LEAST_PEAK = 0.25;
/** A sure outline lowers the depth by this share. */
const EDGE_WEIGHT = 0.5;
const HEIGHTS = 256;
const LEAST_AREA = 6;

/** A region that may be one grain. */
export interface BasinRegion {
  region: Region;
  /** For a union, the single regions that it is made of. */
  pieces: Region[];
  /** The pixel sides between those, as pairs of places in the maps. */
  seams: number[];
}

/** A flooded clump. Its basins are numbered from 1, from the highest peak down. */
interface Flood {
  heights: Float32Array;
  /** Its pixels, from the highest down. */
  order: Int32Array;
  basins: Int32Array;
  peaks: number[];
  /** The union-find forest of the basins, in which a parent precedes its child. */
  parent: Int32Array;
  /** The pixel sides between basins that were not joined, as pairs: the lower pixel, then the higher. */
  passes: number[];
}

const SCRATCH = {
  heights: scratch(Float32Array),
  basins: scratch(Int32Array),
  joined: scratch(Int32Array),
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

/** Joins the basins at the two sides of a pass, if it is high enough. Says whether they are now one. */
function join({ heights, basins, peaks, parent }: Flood, low: number, high: number, ratio: number): boolean {
  const first = rootOf(parent, basins[low]);
  const second = rootOf(parent, basins[high]);
  if (first === second) return true;
  const lesser = Math.max(first, second);
  if (heights[low] < ratio * peaks[lesser] && peaks[lesser] >= LEAST_PEAK * HEIGHTS) return false;
  parent[lesser] = Math.min(first, second);
  return true;
}

function flooded(clump: Region, maps: Maps): Flood {
  const heights = heightsOf(clump, maps);
  const flood: Flood = {
    heights,
    order: highestFirst(heights, HEIGHTS, 1),
    basins: SCRATCH.basins(heights.length),
    peaks: [0],
    parent: SCRATCH.parent(clump.area + 1),
    passes: [],
  };
  const { order, basins, peaks, parent, passes } = flood;
  const steps = Int32Array.of(-1, 1, -clump.width, clump.width);
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    let highest = 0;
    for (let k = 0; k < 4; k++) {
      const at = i + steps[k];
      if (basins[at] === 0 || heights[at] <= highest) continue;
      highest = heights[at];
      basins[i] = basins[at];
    }
    if (highest === 0) basins[i] = parent[peaks.length] = peaks.push(heights[i]) - 1;
    for (let k = 0; k < 4; k++) {
      const at = i + steps[k];
      if (basins[at] !== 0 && basins[at] !== basins[i] && !join(flood, i, at, PASS_RATIO.single))
        passes.push(i, at);
    }
  }
  return flood;
}

/** The regions of the basins as they are now joined, and the index of each basin's region. The flood is left as it is. */
function joinedRegions(clump: Region, flood: Flood): { regions: Region[]; indexOf: Int32Array } {
  const numbers = flood.parent.slice(0, flood.peaks.length);
  const basins = SCRATCH.joined(flood.basins.length);
  basins.set(flood.basins);
  const joined = joinedBasins(clump, basins, numbers, flood.order);
  return {
    regions: joined.count === 1 ? [clump] : regionsOfLabels(joined, clump),
    indexOf: numbers.map((number) => number - 1),
  };
}

function candidatesOf(clump: Region, maps: Maps): BasinRegion[] {
  const flood = flooded(clump, maps);
  const { basins, passes } = flood;
  const alone = (region: Region): BasinRegion => ({ region, pieces: [], seams: [] });
  if (passes.length === 0) return [alone(clump)];
  const singles = joinedRegions(clump, flood);
  let hasUnion = false;
  for (let k = 0; k < passes.length; k += 2) {
    const isParted = singles.indexOf[basins[passes[k]]] !== singles.indexOf[basins[passes[k + 1]]];
    if (isParted && join(flood, passes[k], passes[k + 1], PASS_RATIO.union)) hasUnion = true;
  }
  if (!hasUnion) return singles.regions.filter(({ area }) => area >= LEAST_AREA).map(alone);
  const joined = joinedRegions(clump, flood);

  const unionOf: number[] = [];
  for (let basin = 1; basin < flood.peaks.length; basin++)
    unionOf[singles.indexOf[basin]] = joined.indexOf[basin];
  const unions = joined.regions.map(alone);
  singles.regions.forEach((region, i) => {
    if (region.area >= LEAST_AREA) unions[unionOf[i]].pieces.push(region);
  });
  const inMaps = (i: number): number =>
    (clump.y + Math.floor(i / clump.width)) * maps.width + clump.x + (i % clump.width);
  for (let k = 0; k < passes.length; k += 2) {
    const low = basins[passes[k]];
    const high = basins[passes[k + 1]];
    if (singles.indexOf[low] !== singles.indexOf[high] && joined.indexOf[low] === joined.indexOf[high])
      unions[joined.indexOf[low]].seams.push(inMaps(passes[k]), inMaps(passes[k + 1]));
  }
  return [
    ...unions.flatMap(({ pieces }) => pieces.map(alone)),
    ...unions.filter(({ pieces }) => pieces.length > 1),
  ];
}

/** What the network may take for grains at one level. Only a union overlaps others, which are its pieces. */
export function candidatesIn(maps: Maps): BasinRegion[] {
  const inside = { width: maps.width, height: maps.height, data: maps.inside };
  return regionsOf(runsAbove(inside, ZERO), LEAST_AREA).flatMap((clump) => candidatesOf(clump, maps));
}
