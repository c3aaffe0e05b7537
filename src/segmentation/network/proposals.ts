/** Goes down the pyramid, and gathers from each level the regions that may be grains. */
import { paintRegion } from '../../raster/labels.js';
import type { Region } from '../../raster/regions.js';
import type { Mask, Plane } from '../../raster/types.js';
import { type Evidence, evidenceOf } from '../confidence/evidence.js';
import { slopeNoise } from '../outline/edges.js';
import { regionsIn } from './basins.js';
import { cellsOf, LOG_WIDTH, type Maps, mapsOf, SHARE } from './maps.js';
import type { Level } from './pyramid.js';
import type { Network } from './runtime.js';
import { CELL } from './tiles.js';

/** A region that may be one grain. Most grains are proposed by two or three levels. */
export interface Proposal {
  /** In pixels of its level, each `bin` × `bin` of the image's. */
  region: Region;
  bin: number;
  /** In pixels of the image. */
  area: number;
  evidence: Evidence;
  /** The log-odds that it is a grain, on that evidence alone. */
  merit: number;
  /** Whether a finer level was run where it lies, and so had the chance to agree. */
  isSeenFiner: boolean;
  /** The proposals of other levels that it overlaps, and by how many pixels of the image. */
  overlaps: { other: Proposal; shared: number }[];
}

export interface Survey {
  proposals: Proposal[];
  /** By `bin`. */
  maps: Map<number, Maps>;
  /** The deviation of the step from one pixel to the next, where the finest level is flat. */
  noise: number;
}

/** Outside these widths, in pixels of its level, a region is left to a finer level or a coarser one. */
const NARROWEST = 2.4;
const WIDEST = 96;
const MOST_RUN_WHOLE = 2_000_000;
/** A level looks at whatever the coarser one may see as a grain this narrow, unless it has settled that grain. */
const NARROW = 8;
const FAINT_CHANCE = 0.25;
const SETTLED = { width: 4.4, merit: 1 };

/** One level's proposals, and the number of each pixel's, from 1. */
interface SurveyedLevel {
  bin: number;
  maps: Maps;
  proposals: Proposal[];
  numbers: Int32Array;
}

function numbered(proposals: Proposal[], { width, height }: Plane): Int32Array {
  const data = new Int32Array(width * height);
  proposals.forEach(({ region }, index) => paintRegion({ width, data }, index + 1, region, { x: 0, y: 0 }));
  return data;
}

function linkOverlaps(proposal: Proposal, coarser: SurveyedLevel): void {
  const { region, bin } = proposal;
  const shift = Math.log2(coarser.bin / bin);
  const counts = new Map<number, number>();
  for (let y = 1; y < region.height - 1; y++) {
    const row = ((region.y + y) >> shift) * coarser.maps.width;
    for (let x = 1, last = 0, length = 0; x < region.width; x++, length++) {
      const number = region.data[y * region.width + x] && coarser.numbers[row + ((region.x + x) >> shift)];
      if (number === last) continue;
      if (last !== 0) counts.set(last, (counts.get(last) ?? 0) + length);
      last = number;
      length = 0;
    }
  }
  for (const [number, count] of counts) {
    const [other, shared] = [coarser.proposals[number - 1], count * bin * bin];
    proposal.overlaps.push({ other, shared });
    other.overlaps.push({ other: proposal, shared });
  }
}

/** The cells that are not one flat grey. */
function cellsWithContent(level: Plane): Mask {
  const cells = cellsOf(level);
  const { width, height, data } = level;
  for (let y = 0; y < height; y++) {
    const row = Math.floor(y / CELL) * cells.width;
    for (let x = 0, i = y * width; x < width; x++, i++)
      if (data[i] !== data[x > 0 ? i - 1 : i] || data[i] !== data[y > 0 ? i - width : i])
        cells.data[row + Math.floor(x / CELL)] = 1;
  }
  return cells;
}

/** The cells of a level in which the coarser one saw something narrow that it could not settle. */
function cellsInDoubt(level: Plane, { maps, proposals, numbers }: SurveyedLevel): Mask {
  const cells = cellsOf(level);
  const isSettled = [
    false,
    ...proposals.map(
      ({ evidence, merit }) => 2 ** evidence.logWidth >= SETTLED.width && merit >= SETTLED.merit,
    ),
  ];
  const [narrow, { width, height, inside, breadth }] = [Math.log2(NARROW), maps];
  const mark = (x: number, y: number, reach: number): void => {
    const [left, right] = [
      Math.max(0, (2 * (x - reach)) / CELL) | 0,
      Math.min(cells.width - 1, ((2 * (x + reach)) / CELL) | 0),
    ];
    const [top, bottom] = [
      Math.max(0, (2 * (y - reach)) / CELL) | 0,
      Math.min(cells.height - 1, ((2 * (y + reach)) / CELL) | 0),
    ];
    for (let row = top; row <= bottom; row++)
      for (let column = left; column <= right; column++) cells.data[row * cells.width + column] = 1;
  };
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      if (SHARE[inside[i]] < FAINT_CHANCE || LOG_WIDTH[breadth[i]] > narrow) continue;
      // The fringe of a settled grain is settled too.
      const number =
        numbers[i] || numbers[i - 1] || numbers[i + 1] || numbers[i - width] || numbers[i + width];
      if (!isSettled[number]) mark(x, y, 4);
    }
  }
  return cells;
}

/** Whether the network was run all over a region's box and its margin, in maps that are `scale` times as fine. */
function isCovered({ x, y, width, height }: Region, maps: Maps, scale: number): boolean {
  const [left, right] = [Math.max(0, scale * x), Math.min(maps.width, scale * (x + width)) - 1];
  const [top, bottom] = [Math.max(0, scale * y), Math.min(maps.height, scale * (y + height)) - 1];
  for (let row = top - (top % CELL); row <= bottom; row += CELL) {
    for (let column = left - (left % CELL); column <= right; column += CELL)
      if (maps.breadth[row * maps.width + column] === 0) return false;
  }
  return true;
}

function isCutByTiles(region: Region, maps: Maps): boolean {
  if (isCovered(region, maps, 1)) return false;
  const { width, data } = region;
  return data.some((_, i) => {
    const [x, y] = [region.x + (i % width), region.y + Math.floor(i / width)];
    const isUnseen =
      x >= 0 && y >= 0 && x < maps.width && y < maps.height && maps.breadth[y * maps.width + x] === 0;
    return isUnseen && (data[i - 1] | data[i + 1] | data[i - width] | data[i + width]) === 1;
  });
}

/**
 * A grain 6 pixels wide shows in the first halving, but not in the next. So every coarser level is run whole,
 * and the finest, which has three quarters of all pixels, only where it is needed once it has over `mostRunWhole` pixels.
 */
export async function survey(
  network: Network,
  levels: Level[],
  meritOf: (evidence: Evidence) => number,
  mostRunWhole = MOST_RUN_WHOLE,
): Promise<Survey> {
  const layers: SurveyedLevel[] = [];
  let noise = 0;
  for (const level of levels.toReversed()) {
    const { bin } = level;
    const [coarser, isFinest] = [layers.at(-1), level === levels[0]];
    const isPartial = isFinest && level.data.length > mostRunWhole;
    const wanted = isPartial && coarser ? cellsInDoubt(level, coarser) : cellsWithContent(level);
    const maps = await mapsOf(network, level, wanted);
    noise = slopeNoise(level);
    const sighting = { picture: level, maps, coarser: coarser?.maps ?? null, isFinest, noise };
    const proposals = regionsIn(maps).flatMap((region): Proposal[] => {
      // A region that reaches the end of the tiles is only a piece of a grain, which the coarser level has whole.
      if (isPartial && isCutByTiles(region, maps)) return [];
      const evidence = evidenceOf(region, sighting);
      const width = 2 ** evidence.logWidth;
      if (width < NARROWEST || (width > WIDEST && coarser)) return [];
      return [
        {
          region,
          bin,
          area: region.area * bin * bin,
          evidence,
          merit: meritOf(evidence),
          isSeenFiner: false,
          overlaps: [],
        },
      ];
    });
    for (const proposal of coarser?.proposals ?? [])
      proposal.isSeenFiner = !isPartial || isCovered(proposal.region, maps, 2);
    for (const proposal of proposals) for (const layer of layers) linkOverlaps(proposal, layer);
    layers.push({ bin, maps, proposals, numbers: isFinest ? new Int32Array(0) : numbered(proposals, level) });
  }
  return {
    proposals: layers.flatMap(({ proposals }) => proposals),
    maps: new Map(layers.map(({ bin, maps }) => [bin, maps])),
    noise,
  };
}
