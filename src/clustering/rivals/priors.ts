/** The rows as the priors of the Gibbs sampler and of informed EM see them. */
import { GranuloError } from '../../errors.js';
import { whiten } from '../../models/conjugate/whitening.js';
import { wishartData, type WishartData } from '../../models/conjugate/wishart.js';
import type { WishartPrior } from '../../models/types.js';
import { dot } from '../../numeric/dense.js';
import type { Points } from './points.js';

/** A member's distance from the rest of its cluster loses about log₁₀|x|² of its sixteen digits. */
const MAX_SQUARED_LENGTH = 1e11;

function bind(rows: Points, { mean, nu, kappa, psi }: WishartPrior): WishartData {
  const whitened = whiten(rows, mean, psi, 'psi');
  if (!whitened.points.every((point) => dot(point, point) < MAX_SQUARED_LENGTH)) {
    throw new GranuloError(
      "The values are far too large for the model's prior. Rescale the table, or set the prior's mean and psi to suit it.",
    );
  }
  return wishartData(whitened, nu, kappa);
}

/** The rows under each cluster's prior; clusters with equal priors share one object. */
export function bindPriors(rows: Points, priors: readonly WishartPrior[]): WishartData[] {
  const known = new Map<string, WishartData>();
  return priors.map((prior) => {
    const key = JSON.stringify(prior);
    const data = known.get(key) ?? bind(rows, prior);
    known.set(key, data);
    return data;
  });
}
