/**
 * The normal-inverse-Wishart algebra of the Gibbs sampler and of informed EM, in a form that stays small when
 * d ≫ n. Each point becomes u = [Ψ^(−½)(x − m), 1], written in the span of the points. With A = diag(I, ν) + Σ uuᵀ
 * over a cluster's n points, |A| = (ν + n)·|Ψ + Ψ*| / |Ψ|, and every density follows from the leverage uᵀA⁻¹u.
 */
import { GranuloError } from '../../errors.js';
import { whiten } from '../../models/conjugate/whitening.js';
import type { WishartPrior } from '../../models/types.js';
import { dot } from '../../numeric/dense.js';
import type { Points } from './points.js';

/** A leverage loses about log₁₀|u|² of its sixteen digits. */
const MAX_SQUARED_LENGTH = 1e11;

/** The points as one cluster's prior sees them. */
export interface ConjugateFrame {
  /** Each point's u. */
  points: Points;
  /** The dimension of the original points. */
  dimension: number;
  nu: number;
  kappa: number;
  logDetPsi: number;
}

function frameOf(rows: Points, { mean, nu, kappa, psi }: WishartPrior): ConjugateFrame {
  const whitened = whiten(rows, mean, psi, 'psi');
  const points = whitened.points.map((point) => [...point, 1]);
  if (!points.every((point) => dot(point, point) < MAX_SQUARED_LENGTH)) {
    throw new GranuloError(
      "The values are far too large for the model's prior. Rescale the table, or set the prior's mean and psi to suit it.",
    );
  }
  return { points, dimension: mean.length, nu, kappa, logDetPsi: whitened.logDeterminant };
}

/** A frame for each cluster; clusters with equal priors share one. */
export function conjugateFrames(rows: Points, priors: readonly WishartPrior[]): ConjugateFrame[] {
  const frames = new Map<string, ConjugateFrame>();
  return priors.map((prior) => {
    const key = JSON.stringify(prior);
    const frame = frames.get(key) ?? frameOf(rows, prior);
    frames.set(key, frame);
    return frame;
  });
}
