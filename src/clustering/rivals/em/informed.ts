import { type WishartData, wishartPosterior } from '../../../models/conjugate/wishart.js';
import type { WishartPrior } from '../../../models/types.js';
import { choleskyOf, dot, solveLower } from '../../../numeric/dense.js';
import type { Random } from '../../../numeric/random.js';
import { indexOfLargest } from '../../../numeric/statistics.js';
import { kMeans } from '../kmeans.js';
import { type Points, spanCoordinates, standardised } from '../points.js';
import { bindPriors } from '../priors.js';
import { fitMixture, type MaximisationStep, type MixtureFit } from './loop.js';
import { startingPartition } from './start.js';

/**
 * One component at its posterior mode, Σ = (Ψ + Ψ*)/(κ + n + d + 2): the points' log densities, and the log prior
 * of the mode up to a constant.
 */
function posteriorMode(data: WishartData, weights: Float64Array, count: number): [Float64Array, number] {
  const { points, dimension, kappa } = data;
  const { mean, scale } = wishartPosterior(data, weights);
  const { factor, logDeterminant } = choleskyOf(scale);
  const offset = new Float64Array(mean.length);
  const divisor = kappa + count + dimension + 2;
  const logDetSigma = data.logDeterminant + logDeterminant - dimension * Math.log(divisor);
  const distances = points.map((point) => {
    for (let i = 0; i < offset.length; i++) offset[i] = point[i] - mean[i];
    return divisor * solveLower(factor, offset);
  });
  const logScale = dimension * Math.log(2 * Math.PI) + logDetSigma;
  // The prior's quadratic terms and the points' distances add up to tr(Σ⁻¹(Ψ + Ψ*)) = d · divisor.
  const priorSquares = dimension * divisor - dot(weights, distances);
  return [
    Float64Array.from(distances.map((distance) => -(logScale + distance) / 2)),
    -((kappa + dimension + 2) * logDetSigma + priorSquares) / 2,
  ];
}

/** EM for the posterior mode of a mixture with a full covariance in each cluster, from one starting partition. */
export function fitInformed(bound: readonly WishartData[], start: readonly number[]): MixtureFit | null {
  const step: MaximisationStep = (responsibilities, counts) => {
    const modes = bound.map((data, k) => posteriorMode(data, responsibilities[k], counts[k]));
    return {
      logDensities: modes.map(([logDensities]) => logDensities),
      logPrior: modes.reduce((total, [, logPrior]) => total + logPrior, 0),
    };
  };
  return fitMixture(start, bound.length, step);
}

/**
 * EM that is told each cluster's normal-inverse-Wishart prior. It starts from the agglomerative partition and from
 * that of k-means, with each rotation of the labels when the priors differ, and keeps the highest posterior mode.
 * Null when a cluster empties from every start.
 */
export function informedEm(rows: Points, priors: readonly WishartPrior[], random: Random): number[] | null {
  const clusters = priors.length;
  const bound = bindPriors(rows, priors);
  const shifts = bound.every((data) => data === bound[0]) ? [0] : [...bound.keys()];
  const starts = [
    startingPartition(rows, clusters, random),
    kMeans(spanCoordinates(standardised(rows, 'table')), clusters, random),
  ].flatMap((start) =>
    shifts.map((shift) => start.map((label) => (label < 0 ? label : (label + shift) % clusters))),
  );
  const fits = starts.flatMap((start) => fitInformed(bound, start) ?? []);
  return fits.length > 0 ? fits[indexOfLargest(fits.map((fit) => fit.objective))].labels : null;
}
