import type { Edge } from './edges.js';
import { medianItem } from './merit.js';
import type { Outlined } from './outline.js';
import { convexityOf } from './regions.js';
import { T } from './tune.js';

/** An outlined object that may be a grain. Lengths and slopes are by the image's own pixels. */
export interface Candidate extends Outlined, Edge {
  diameter: number;
}

/** An edge under this share of the typical grain's is a stain, or out of focus. */
const FAINT_SHARE = T.edge ?? 0.33;
/** Nothing narrower than this many pixels can be told from noise. */
const LEAST_DIAMETER = 4;
/** Objects above the first share of the typical diameter are grains; those below the second are specks. */
const DOUBTFUL_SIZES = [T.size ?? 0.4, T.fl ?? 0.08] as const;
/** A jump by this factor between one size and the next parts the grains from the specks. */
const SIZE_GAP = T.g ?? 1.2;
/** A well-formed object is this convex, and has no more than this share of cuts in its outline. */
const WELL_FORMED = { convexity: 0.93, cutShare: T.wc ?? 0.2 };
/** A small, well-formed object is plainly a grain when it is this sharp beside the typical one, and this many pixels wide. */
const PLAIN_GRAIN = { slopeShare: 0.8, diameter: 10 };

function isWellFormed({ region, cutShare }: Candidate): boolean {
  return cutShare <= WELL_FORMED.cutShare && convexityOf(region) >= WELL_FORMED.convexity;
}

/** The median of a measure, weighted by the amount of edge, so that specks hardly count however many they are. */
export function typical(candidates: Candidate[], key: 'slope' | 'diameter'): number {
  if (candidates.length === 0) return 0;
  return medianItem(
    candidates,
    (item) => item[key],
    ({ length, slope, cutShare }) => length * slope * (1 - cutShare) ** 2,
  )[key];
}

/** The faintest edge that counts as a grain's, given the slope that noise can reach. */
export function automaticMinEdge(candidates: Candidate[], noiseSlope: number): number {
  return Math.max(
    noiseSlope,
    FAINT_SHARE *
      typical(
        candidates.filter(({ slope }) => slope > noiseSlope),
        'slope',
      ),
  );
}

/**
 * The smallest diameter that counts as a grain's. A broad distribution is followed down for as long as it runs on without
 * a gap, and a separate population of fines is kept when most of them are plainly grains.
 */
export function automaticMinDiameter(candidates: Candidate[]): number {
  const sorted = candidates
    .filter(({ diameter }) => diameter >= LEAST_DIAMETER)
    .sort((a, b) => a.diameter - b.diameter);
  if (sorted.length === 0) return LEAST_DIAMETER;
  const [sure, least] = DOUBTFUL_SIZES.map((share) => share * typical(sorted, 'diameter'));
  let first = sorted.findIndex(({ diameter }) => diameter >= sure);
  for (
    let index = first - 1;
    index >= 0 && sorted[index].diameter > Math.max(least, sorted[first].diameter / SIZE_GAP);
    index--
  ) {
    if (isWellFormed(sorted[index])) first = index;
  }
  const plainSlope = PLAIN_GRAIN.slopeShare * typical(sorted, 'slope');
  const isPlain = (item: Candidate): boolean =>
    item.slope >= plainSlope && item.diameter >= PLAIN_GRAIN.diameter && isWellFormed(item);
  for (let index = first - 1, lead = 0; index >= 0; index--) {
    lead += isPlain(sorted[index]) ? 1 : -1;
    if (lead > 0) [first, lead] = [index, 0];
  }
  // Midway to the largest speck, so that the figure also suits other images of the same sample.
  return first > 0
    ? Math.sqrt(sorted[first - 1].diameter * sorted[first].diameter)
    : Math.min(sorted[0].diameter, Math.max(LEAST_DIAMETER, least));
}
