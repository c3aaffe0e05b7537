/** Goes down the pyramid, and gathers from each level the regions that may be grains. */
import { paintRegion } from '../../raster/labels.js';
import type { Region } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { Size } from '../../raster/types.js';
import { type Evidence, evidenceOf, type Sighting } from '../confidence/evidence.js';
import { slopeNoise } from '../outline/edges.js';
import { type BasinRegion, candidatesIn } from './basins.js';
import { cellsInDoubt, cellsWithContent, isCovered, isCutByTiles } from './cells.js';
import { type Maps, mapsOf } from './maps.js';
import type { Level } from './pyramid.js';
import type { Network } from './runtime.js';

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
  /** The proposals that it overlaps, and by how many pixels of the image. In its own level, only a union and its pieces do. */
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
const SETTLED = { width: 4.4, merit: 1 };

/** Proposals of one level that do not overlap, and the number of each pixel's, from 1. */
interface NumberedProposals {
  bin: number;
  maps: Maps;
  proposals: Proposal[];
  numbers: Int32Array;
}

function numbered(proposals: Proposal[], { width, height }: Size): Int32Array {
  const data = new Int32Array(width * height);
  proposals.forEach(({ region }, index) => paintRegion({ width, data }, index + 1, region, { x: 0, y: 0 }));
  return data;
}

function link(a: Proposal, b: Proposal, shared: number): void {
  a.overlaps.push({ other: b, shared });
  b.overlaps.push({ other: a, shared });
}

/** Links a proposal to those of coarser levels that it overlaps. */
function linkOverlaps(proposal: Proposal, layers: NumberedProposals[]): void {
  const { region, bin } = proposal;
  const { rowStart, spans } = runsOfMask(region);
  const shared = new Map<Proposal, number>();
  for (const { bin: coarseBin, maps, proposals, numbers } of layers) {
    const shift = Math.log2(coarseBin / bin);
    for (let y = 1; y < region.height - 1; y++) {
      const row = ((region.y + y) >> shift) * maps.width;
      for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
        const end = region.x + spans[2 * run + 1];
        for (let x = region.x + spans[2 * run], next = x; x < end; x = next) {
          const number = numbers[row + (x >> shift)];
          while (next < end && numbers[row + (next >> shift)] === number)
            next = ((next >> shift) + 1) << shift;
          if (number === 0) continue;
          const other = proposals[number - 1];
          shared.set(other, (shared.get(other) ?? 0) + (Math.min(next, end) - x) * bin * bin);
        }
      }
    }
  }
  for (const [other, area] of shared) link(proposal, other, area);
}

/** By number, whether a proposal is so wide and sure that the finest level need not look at it. */
function settledOf({ proposals }: NumberedProposals): boolean[] {
  const isSettled = ({ evidence, merit }: Proposal): boolean =>
    2 ** evidence.logWidth >= SETTLED.width && merit >= SETTLED.merit;
  return [false, ...proposals.map(isSettled)];
}

/** The proposals of one level. Each union is linked to its pieces. */
function proposalsOf(
  candidates: BasinRegion[],
  sighting: Sighting,
  bin: number,
  meritOf: (evidence: Evidence) => number,
): { singles: Proposal[]; unions: Proposal[] } {
  const singles = new Map<Region, Proposal>();
  const unions: Proposal[] = [];
  for (const candidate of candidates) {
    const { region, pieces } = candidate;
    const evidence = evidenceOf(candidate, sighting);
    const width = 2 ** evidence.logWidth;
    if (width < NARROWEST || (width > WIDEST && sighting.coarser)) continue;
    const area = region.area * bin * bin;
    const proposal = {
      region,
      bin,
      area,
      evidence,
      merit: meritOf(evidence),
      isSeenFiner: false,
      overlaps: [],
    };
    if (pieces.length === 0) singles.set(region, proposal);
    else unions.push(proposal);
    for (const piece of pieces.flatMap((each) => singles.get(each) ?? [])) link(proposal, piece, piece.area);
  }
  return { singles: [...singles.values()], unions };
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
  const found: Survey = { proposals: [], maps: new Map(), noise: 0 };
  // For each level so far, its unions and then its singles.
  const layers: NumberedProposals[] = [];
  for (const level of levels.toReversed()) {
    const { bin } = level;
    const [coarser, isFinest] = [layers.at(-1), level === levels[0]];
    const isPartial = isFinest && level.data.length > mostRunWhole;
    const wanted =
      isPartial && coarser
        ? cellsInDoubt(level, coarser.maps, coarser.numbers, settledOf(coarser))
        : cellsWithContent(level);
    const maps = await mapsOf(network, level, wanted);
    const noise = slopeNoise(level);
    const sighting = { picture: level, maps, coarser: coarser?.maps ?? null, isFinest, noise };
    const candidates = candidatesIn(maps).filter(({ region }) => !isPartial || !isCutByTiles(region, maps));
    const { singles, unions } = proposalsOf(candidates, sighting, bin, meritOf);
    for (const proposal of layers.slice(-2).flatMap(({ proposals }) => proposals))
      proposal.isSeenFiner = !isPartial || isCovered(proposal.region, maps, 2);
    for (const proposal of [...singles, ...unions]) {
      linkOverlaps(proposal, layers);
      found.proposals.push(proposal);
    }
    for (const proposals of isFinest ? [] : [unions, singles])
      layers.push({ bin, maps, proposals, numbers: numbered(proposals, level) });
    found.maps.set(bin, maps);
    found.noise = noise;
  }
  return found;
}
