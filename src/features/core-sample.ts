/**
 * Statistics of an image's core: the single, well-outlined grains about the size that holds most of the area. Fines,
 * specks and clumps are what changes most with magnification and outlining, and the core leaves them out.
 */
import type { Grain } from '../grains/types.js';
import { sum } from '../numeric/statistics.js';

/** Outlines fade out about this solidity, as clumps. They keep `least` of their weight, for grains that are all concave. */
const SINGLE = { solidity: 0.86, softness: 0.025, least: 0.05 };
/** Touching grains hide each other's shape. One with this share of its outline in contact counts about half. */
const TOUCHING = { contact: 0.08, least: 0.1 };
/** A grain cut by the frame shows only that it is large. It counts where there is little else. */
const CUT_WEIGHT = 0.03;
/** Its area still says which sizes hold the material, or a field that cuts all its large grains would seem all fines. */
const CUT_AREA = 0.5;
/** In ln d below the area-weighted middle size: grains fade out of the core at 0.43 of that size, and fines at 0.17. */
export const REACH = { core: 0.85, fines: 1.75, softness: 0.12 };
/** The share of the weight that is left out at each end of a mean. */
const TRIM = { anchor: 0.25, size: 0.1, shape: 0.2 };
/** A spread is never taken as less than this before its logarithm is taken. */
const LEAST_SPREAD = 0.04;

/** A value for each grain, and the grains in its rising order. */
interface Ranked {
  values: Float64Array;
  order: number[];
}

export interface CoreSample {
  /** Each grain's edge weight times the chance that it is one real grain. */
  weights: Float64Array;
  /** The share of each grain's outline that is believed. */
  trust: Float64Array;
  /** A further weight for shapes. */
  freedom: Float64Array;
  /** The further weight for the middle size. */
  areas: Float64Array;
  size: Ranked;
  shapes: Ranked[];
}

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

function ranked(values: Float64Array): Ranked {
  return { values, order: [...values.keys()].sort((a, b) => values[a] - values[b]) };
}

/** `confidences` has label n at n − 1. An outline without one, from a mask or a person, is believed. */
export function coreSampleOf(
  grains: readonly Grain[],
  confidences: Float32Array | undefined,
  shapes: readonly ((grain: Grain) => number)[],
): CoreSample {
  const column = (value: (grain: Grain, i: number) => number): Float64Array =>
    Float64Array.from(grains, value);
  const trust = column(({ label, solidity, weight }) => {
    const single = Math.max(SINGLE.least, logistic((solidity - SINGLE.solidity) / SINGLE.softness));
    const confidence = confidences?.[label - 1] ?? NaN;
    return (
      Math.max(SINGLE.least, Number.isNaN(confidence) ? 1 : confidence) *
      single *
      (weight > 0 ? 1 : CUT_WEIGHT)
    );
  });
  return {
    trust: column(({ contact }, i) => trust[i] * (1 - contact)),
    weights: column(({ weight }, i) => trust[i] * (weight || 1)),
    freedom: column(({ contact }) => TOUCHING.least + 1 / (1 + (contact / TOUCHING.contact) ** 2)),
    areas: column(({ area, weight }) => (weight > 0 ? area : (area * CUT_AREA) / CUT_WEIGHT)),
    size: ranked(column(({ diameter }) => Math.log(diameter))),
    shapes: shapes.map((shape) => ranked(column(shape))),
  };
}

/** The mean of the values between two weighted percentiles. Unlike a median, it moves smoothly with the weights. */
function meanBetween({ values, order }: Ranked, weights: Float64Array, from: number, to: number): number {
  const total = sum(weights);
  let [passed, moment] = [0, 0];
  for (const i of order) {
    const inside = Math.min(passed + weights[i], to * total) - Math.max(passed, from * total);
    if (inside > 0) moment += inside * values[i];
    passed += weights[i];
  }
  return moment / ((to - from) * total);
}

/** The gap between the means of a Gaussian's 10th to 50th and 50th to 90th percentiles, in standard deviations. */
const GAUSSIAN_GAP = 1.117;

export interface Core {
  /** The area-weighted middle of ln d, in pixels. */
  anchor: number;
  /** How far each grain is in the core by its size, from 0 to 1. */
  membership: Float64Array;
  /** ln d in pixels, the logarithm of its spread, the fines, and then each shape. */
  statistics: number[];
}

/** `weights` stand in for the sample's own, so that part of it can be left out. */
export function coreOf({ areas, freedom, size, shapes }: CoreSample, weights: Float64Array): Core {
  const byArea = weights.map((weight, i) => weight * areas[i]);
  const anchor = meanBetween(size, byArea, TRIM.anchor, 1 - TRIM.anchor);
  const above = (reach: number): Float64Array =>
    size.values.map((value) => logistic((value - anchor + reach) / REACH.softness));
  const membership = above(REACH.core);
  const core = membership.map((share, i) => share * weights[i]);
  const withFines = sum(above(REACH.fines).map((share, i) => share * weights[i]));
  const [lower, upper] = [
    meanBetween(size, core, TRIM.size, 0.5),
    meanBetween(size, core, 0.5, 1 - TRIM.size),
  ];
  const free = core.map((weight, i) => weight * freedom[i]);
  const statistics = [
    (lower + upper) / 2,
    Math.log(LEAST_SPREAD + (upper - lower) / GAUSSIAN_GAP),
    1 - sum(core) / withFines,
    ...shapes.map((shape) => meanBetween(shape, free, TRIM.shape, 1 - TRIM.shape)),
  ];
  return { anchor, membership, statistics };
}

/** Grains are left out in this many groups, and singly when they are fewer. */
const JACKKNIFE_GROUPS = 24;

/** The standard error of each statistic, by the jackknife. It takes in the chance that one large grain decides the core. */
export function coreErrors(sample: CoreSample): number[] {
  const groups = Math.min(JACKKNIFE_GROUPS, sample.weights.length);
  const replicates = Array.from({ length: groups }, (_, group) => {
    const rest = sample.weights.map((weight, i) => (groups > 1 && i % groups === group ? 0 : weight));
    return coreOf(sample, rest).statistics;
  });
  return replicates[0].map((_, j) => {
    const centre = sum(replicates.map((own) => own[j])) / groups;
    return Math.sqrt((1 - 1 / groups) * sum(replicates.map((own) => (own[j] - centre) ** 2)));
  });
}
