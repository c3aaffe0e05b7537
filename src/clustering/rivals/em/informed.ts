import type { WishartPrior } from '../../../models/types.js';
import { dot, factorInPlace, solveLower } from '../../../numeric/dense.js';
import type { Random } from '../../../numeric/random.js';
import { type ConjugateFrame, conjugateFrames } from '../conjugate.js';
import { kMeans } from '../kmeans.js';
import { indexOfLargest, type Points, scatterMatrix, spanCoordinates, standardised } from '../points.js';
import { fitMixture, type MaximisationStep, type MixtureFit } from './loop.js';
import { startingPartition } from './start.js';

/**
 * One component at its posterior mode, Σ = (Ψ + Ψ*)/(κ + n + d + 2): the points' log densities, and the log prior
 * of the mode up to a constant.
 */
function posteriorMode(frame: ConjugateFrame, weights: Float64Array, count: number): [Float64Array, number] {
  const { points, dimension, nu, kappa } = frame;
  const origin = points[0].map(() => 0);
  const information = scatterMatrix(points, weights, origin);
  information.forEach((row, j) => (row[j] += j === origin.length - 1 ? nu : 1));
  const factor = new Float64Array(origin.length ** 2);
  information.forEach((row, j) => factor.set(row, j * origin.length));
  const logDet = factorInPlace(factor, origin.length);
  const scratch = new Float64Array(origin.length);
  const divisor = kappa + count + dimension + 2;
  const logDetSigma = frame.logDetPsi + logDet - Math.log(nu + count) - dimension * Math.log(divisor);
  const distances = points.map((point) => {
    scratch.set(point);
    return divisor * (solveLower(factor, scratch) - 1 / (nu + count));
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
export function fitInformed(frames: readonly ConjugateFrame[], start: readonly number[]): MixtureFit | null {
  const step: MaximisationStep = (responsibilities, counts) => {
    const modes = frames.map((frame, k) => posteriorMode(frame, responsibilities[k], counts[k]));
    return {
      logDensities: modes.map(([logDensities]) => logDensities),
      logPrior: modes.reduce((total, [, logPrior]) => total + logPrior, 0),
    };
  };
  return fitMixture(start, frames.length, step);
}

/**
 * EM that is told each cluster's normal-inverse-Wishart prior. It starts from the agglomerative partition and from
 * that of k-means, with each rotation of the labels when the priors differ, and keeps the highest posterior mode.
 * Null when a cluster empties from every start.
 */
export function informedEm(rows: Points, priors: readonly WishartPrior[], random: Random): number[] | null {
  const clusters = priors.length;
  const frames = conjugateFrames(rows, priors);
  const shifts = frames.every((frame) => frame === frames[0]) ? [0] : [...frames.keys()];
  const starts = [
    startingPartition(rows, clusters, random),
    kMeans(spanCoordinates(standardised(rows, 'table')), clusters, random),
  ].flatMap((start) =>
    shifts.map((shift) => start.map((label) => (label < 0 ? label : (label + shift) % clusters))),
  );
  const fits = starts.flatMap((start) => fitInformed(frames, start) ?? []);
  return fits.length > 0 ? fits[indexOfLargest(fits.map((fit) => fit.objective))].labels : null;
}
