import { dot, scatterMatrix, weightedMean } from '../../../numeric/dense.js';
import type { Random } from '../../../numeric/random.js';
import { indexOfLargest, sum } from '../../../numeric/statistics.js';
import { type Points, standardised } from '../points.js';
import { type Covariances, fitOwnAxes, fitSharedAxes } from './axes.js';
import {
  axisVariances,
  DIAGONAL_FAMILIES,
  type Family,
  FULL_FAMILIES,
  parameterCount,
  SPHERICAL_FAMILIES,
} from './families.js';
import { fitMixture, type MaximisationStep, type MixtureFit } from './loop.js';
import { allowsFullCovariances, startingPartition } from './start.js';

export interface FamilyFit extends MixtureFit {
  family: Family;
  /** 2 · log likelihood − parameters · log n, of the points scaled to unit variance. Larger is better. */
  bic: number;
}

function columnScatter(points: Points, weights: Float64Array, mean: number[]): number[] {
  const scatter = mean.map(() => 0);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    const weight = weights[i];
    if (weight > 0) for (let j = 0; j < mean.length; j++) scatter[j] += weight * (point[j] - mean[j]) ** 2;
  }
  return scatter;
}

/** Gaussian log densities; `axes` is undefined for the coordinate axes. */
function logDensitiesOf(
  points: Points,
  mean: number[],
  variances: number[],
  axes?: number[][],
): Float64Array {
  const logScale = sum(variances.map((variance) => Math.log(2 * Math.PI * variance)));
  const precisions = variances.map((variance) => 1 / variance);
  const centre = axes?.map((axis) => dot(axis, mean)) ?? mean;
  const logDensities = new Float64Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    let squares = 0;
    for (let j = 0; j < centre.length; j++) {
      const offset = (axes ? dot(axes[j], point) : point[j]) - centre[j];
      squares += offset * offset * precisions[j];
    }
    logDensities[i] = -(logScale + squares) / 2;
  }
  return logDensities;
}

function maximumLikelihoodStep(points: Points, family: Family): MaximisationStep {
  let fitted: Covariances | null = null;
  return (responsibilities, counts) => {
    const means = responsibilities.map((weights) => weightedMean(points, weights));
    if (family[2] === 'I') {
      const scatters = means.map((mean, k) => columnScatter(points, responsibilities[k], mean));
      const variances = axisVariances(family, scatters, counts);
      fitted = variances && { axes: null, variances };
    } else {
      const scatters = means.map((mean, k) => scatterMatrix(points, responsibilities[k], mean));
      fitted =
        family[2] === 'V'
          ? fitOwnAxes(family, scatters, counts)
          : fitSharedAxes(family, scatters, counts, fitted?.axes?.[0]);
    }
    if (!fitted) return null;
    const { axes, variances } = fitted;
    return {
      logDensities: means.map((mean, k) => logDensitiesOf(points, mean, variances[k], axes?.[k])),
      logPrior: 0,
    };
  };
}

function familiesFor(points: Points): readonly Family[] {
  if (points[0].length === 1) return SPHERICAL_FAMILIES;
  return [
    ...SPHERICAL_FAMILIES,
    ...DIAGONAL_FAMILIES,
    ...(allowsFullCovariances(points) ? FULL_FAMILIES : []),
  ];
}

/** The maximum-likelihood mixture, from one starting partition, of every family that does not degenerate. */
export function fitFamilies(rows: Points, clusters: number, start: readonly number[]): FamilyFit[] {
  const points = standardised(rows, 'table');
  return familiesFor(points).flatMap((family) => {
    const fit = fitMixture(start, clusters, maximumLikelihoodStep(points, family));
    if (!fit) return [];
    const penalty = parameterCount(family, clusters, points[0].length) * Math.log(points.length);
    return [{ ...fit, family, bic: 2 * fit.objective - penalty }];
  });
}

/**
 * A Gaussian mixture fitted by EM, with the covariance family chosen by BIC, after R's `Mclust(x, G = clusters)`.
 * Null when every family is singular, as when each cluster is one repeated point.
 */
export function expectationMaximisation(rows: Points, clusters: number, random: Random): number[] | null {
  const fits = fitFamilies(rows, clusters, startingPartition(rows, clusters, random));
  return fits.length > 0 ? fits[indexOfLargest(fits.map((fit) => fit.bic))].labels : null;
}
