import { dot } from '../numeric/dense.js';
import { precisionOf } from './law-table.js';
import { fisherTail, medianTail } from './tails.js';
import type { Fit, GaussianLaw, Labelling } from './types.js';

/** Features are sums over grains and only nearly Gaussian, so an item is judged by a Student law's tails. */
export const DEFAULT_TAIL_DEGREES = 20;

/** The typical squared distance may be this many times the model's: no model fits to the last digit. */
const ALLOWED_INFLATION = 1.25;

/** The fit of items to the laws of one state, by their Mahalanobis distances. */
export function discreteFit(
  laws: readonly GaussianLaw[],
  rows: readonly (readonly number[])[],
  labels: Labelling,
  tailDegrees: number,
): Fit {
  const dimension = laws[0].mean.length;
  const precisions = laws.map((law) => precisionOf(law.covariance).rows);
  const distances = new Float64Array(rows.length);
  const items = rows.map((row, item) => {
    const { mean, covariance } = laws[labels[item]];
    const residual = row.map((value, i) => value - mean[i]);
    const pulls = precisions[labels[item]].map((weights) => dot(weights, residual));
    distances[item] = Math.max(0, dot(pulls, residual));
    const alone = residual.map((value, i) => value / Math.sqrt(covariance[i][i]));
    const givenOthers = pulls.map((pull, i) => pull / Math.sqrt(precisions[labels[item]][i][i]));
    // When no feature is far out by itself, the fault lies in how the features go together.
    const scores = dot(alone, alone) > distances[item] / 4 ? alone : givenOthers;
    return { pValue: fisherTail(distances[item] / dimension, dimension, tailDegrees), scores };
  });
  return {
    items,
    typicalPValue: medianTail(
      distances.map((distance) => distance / ALLOWED_INFLATION),
      dimension,
      Infinity,
    ),
  };
}
