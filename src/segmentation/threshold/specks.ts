/** Tells grains from specks, stains and noise, by the spread of the objects that are surely grains. */
import { medianItem } from '../../numeric/quantiles.js';
import { mean, sum } from '../../numeric/statistics.js';
import { convexityOf } from '../../raster/regions.js';
import { LEAST_DIAMETER } from '../min-diameter.js';
import type { Edge } from '../outline/edges.js';
import type { Outlined } from '../outline/refine.js';

/** An outlined object that may be a grain. Lengths and slopes are by the image's own pixels. */
export interface Candidate extends Outlined, Pick<Edge, 'length' | 'slope' | 'cutShare'> {
  diameter: number;
}

type Measure = 'slope' | 'diameter';
/** The least edge slope and diameter of a grain. */
export type Floors = Record<Measure, number>;

/** An object above these shares of the typical one is surely a grain. */
const SURE: Floors = { slope: 0.33, diameter: 0.4 };
/** An object below either of these shares is a stain or a speck, however broad the grains' spread. */
const LEAST: Floors = { slope: 0.15, diameter: 0.08 };
/** Grains reach this many standard deviations below the mean of their logarithms; a skewed tail needs more than three. */
const TAIL = 3.5;
/** Fewer grains say nothing of their spread. */
const FEWEST_FOR_SPREAD = 5;
/** Texture makes many small objects, so one of this diameter in pixels weighs half in what is typical. */
const HALF_WEIGHT_DIAMETER = 15;
/** A well-formed object is this convex, and has no more than this share of cuts in its outline. */
const WELL_FORMED = { convexity: 0.93, cutShare: 0.2 };
/** A small, well-formed object is plainly a grain when it is this sharp beside the typical one, and this many pixels wide. */
const PLAIN_GRAIN = { slopeShare: 0.8, diameter: 10 };
/** Under this share of the typical diameter, up to this many such objects are motes of dust, and no population. */
const MOTES = { share: 0.12, count: 2 };

function isWellFormed({ region, cutShare }: Candidate): boolean {
  return cutShare <= WELL_FORMED.cutShare && convexityOf(region) >= WELL_FORMED.convexity;
}

function reaches({ slope, diameter }: Candidate, floors: Floors): boolean {
  return slope >= floors.slope && diameter >= floors.diameter;
}

/** The median of a measure, weighted by the amount of edge above the noise, so that specks hardly count however many they are. */
export function typical(candidates: Candidate[], key: Measure, noiseSlope = 0): number {
  if (candidates.length === 0) return 0;
  return medianItem(
    candidates,
    (item) => item[key],
    ({ length, slope, cutShare, diameter }) =>
      (length * (slope - noiseSlope) * (1 - cutShare) ** 2) / (1 + (HALF_WEIGHT_DIAMETER / diameter) ** 2),
  )[key];
}

function lowerTail(grains: Candidate[], key: Measure): number {
  if (grains.length < FEWEST_FOR_SPREAD) return Infinity;
  const logs = grains.map((grain) => Math.log(grain[key]));
  const centre = mean(logs);
  return Math.exp(centre - TAIL * Math.sqrt(sum(logs.map((log) => (log - centre) ** 2)) / logs.length));
}

/** Lowers the least diameter over a separate population of fines, when most of them are plainly grains. */
function withFines(candidates: Candidate[], floors: Floors, middle: Floors): number {
  const smaller = candidates
    .filter(({ slope, diameter }) => slope >= floors.slope && diameter < floors.diameter)
    .sort((a, b) => b.diameter - a.diameter);
  let least = floors.diameter;
  let lead = 0;
  for (const item of smaller) {
    if (item.diameter < PLAIN_GRAIN.diameter) break;
    lead += item.slope >= PLAIN_GRAIN.slopeShare * middle.slope && isWellFormed(item) ? 1 : -1;
    const needed = item.diameter < MOTES.share * middle.diameter ? MOTES.count : 0;
    if (lead > needed) [least, lead] = [item.diameter, 0];
  }
  return least;
}

/**
 * The floors start from the sure grains, and follow a broad distribution down its tail for as long as that takes in more.
 * `noiseSlope` is the slope that noise can reach.
 */
export function automaticFloors(candidates: Candidate[], noiseSlope: number): Floors {
  const absolute = { slope: noiseSlope, diameter: LEAST_DIAMETER };
  const clear = candidates.filter((item) => reaches(item, absolute));
  const wellFormed = clear.filter(isWellFormed);
  const floorsBy = (floorOf: (key: Measure) => number): Floors => ({
    slope: Math.max(absolute.slope, floorOf('slope')),
    diameter: Math.max(absolute.diameter, floorOf('diameter')),
  });
  const middle = floorsBy((key) => typical(clear, key, noiseSlope));
  let floors = floorsBy((key) => SURE[key] * middle[key]);
  for (let count = 0; ;) {
    const last = floors;
    const grains = wellFormed.filter((item) => reaches(item, last));
    if (grains.length === count) break;
    count = grains.length;
    floors = floorsBy((key) =>
      Math.max(LEAST[key] * middle[key], Math.min(last[key], lowerTail(grains, key))),
    );
  }
  return { ...floors, diameter: withFines(clear, floors, middle) };
}
