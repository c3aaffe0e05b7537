import { weightedMean } from '../../numeric/dense.js';
import type { Random } from '../../numeric/random.js';
import { indexOfLargest } from '../../numeric/statistics.js';
import { type Points, squaredDistance } from './points.js';
import { seedCentres } from './seeding.js';

/** The objective is smoother than that of k-means, so fewer starts find its minimum. */
const STARTS = 3;
const MAX_ITERATIONS = 300;
/** The relative fall in the objective at which to stop. */
const TOLERANCE = 1e-9;
/** Keeps a membership finite when a point lies on a centre; the points have unit variance. */
const LEAST_SQUARED_DISTANCE = 1e-30;

interface FuzzyFit {
  /** Squared memberships, by cluster and then by point. */
  weights: Float64Array[];
  objective: number;
}

/** The best memberships for these centres: u ∝ 1/d². Then Σ u²d² over the clusters is 1 / Σ (1/d²). */
function fitMemberships(points: Points, centres: Points): FuzzyFit {
  const weights = centres.map(() => new Float64Array(points.length));
  let objective = 0;
  for (let i = 0; i < points.length; i++) {
    let total = 0;
    for (let k = 0; k < centres.length; k++) {
      weights[k][i] = 1 / Math.max(squaredDistance(points[i], centres[k]), LEAST_SQUARED_DISTANCE);
      total += weights[k][i];
    }
    for (const weight of weights) weight[i] = (weight[i] / total) ** 2;
    objective += 1 / total;
  }
  return { weights, objective };
}

function descend(points: Points, centres: Points): FuzzyFit {
  let fit = fitMemberships(points, centres);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const before = fit.objective;
    const means = fit.weights.map((weights) => weightedMean(points, weights));
    fit = fitMemberships(points, means);
    if (before - fit.objective <= TOLERANCE * before) break;
  }
  return fit;
}

/**
 * Fuzzy c-means with the usual exponent 2: minimises Σ u²d² over centres and memberships u, then gives each
 * point to the cluster of its largest membership.
 */
export function fuzzyCMeans(points: Points, clusters: number, random: Random): number[] {
  const fits = Array.from({ length: STARTS }, () => descend(points, seedCentres(points, clusters, random)));
  const { weights } = fits[indexOfLargest(fits.map((fit) => -fit.objective))];
  return points.map((_, i) => indexOfLargest(weights.map((weight) => weight[i])));
}
