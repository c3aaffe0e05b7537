import jStat from 'jstat';
import { logChoose, logGamma } from '../numeric/log-space.js';

/** Past this many degrees of freedom the F law is its χ² limit to within what a tail probability needs. */
const MOST_DEGREES = 1e5;

/** P(F ≥ ratio) for Fisher's F law, accurate far into the tail. `denominator` may be infinite. */
export function fisherTail(ratio: number, numerator: number, denominator: number): number {
  const degrees = Math.min(denominator, MOST_DEGREES);
  return jStat.beta.cdf(degrees / (degrees + numerator * ratio), degrees / 2, numerator / 2);
}

/** P(|T| ≥ |score|) for Student's law. */
export function studentTails(score: number, degrees: number): number {
  return fisherTail(score * score, 1, degrees);
}

/**
 * The chance that the median of independent squared distances is so large, when each is `dimension` times a
 * Fisher variable. The rth smallest of n uniforms is Beta(r, n + 1 − r).
 */
export function medianTail(distances: Float64Array, dimension: number, degrees: number): number {
  // One or two items are no sample of the typical, and their tails are tested by themselves.
  if (distances.length < 3) return 1;
  const rank = Math.ceil(distances.length / 2);
  const above = fisherTail(distances.toSorted()[rank - 1] / dimension, dimension, degrees);
  return jStat.beta.cdf(above, distances.length + 1 - rank, rank);
}

/** P(N ≥ count) for a Poisson variable, with `count` at least 1. */
export function poissonTail(count: number, mean: number): number {
  return jStat.chisquare.cdf(2 * mean, 2 * count);
}

/** The share of a lot's images that are far out varies from lot to lot as this beta law, with a mean of 1 in 20. */
const FAR_OUT_SHARE = { alpha: 2, beta: 38 };

/** The chance that `count` or more of one lot's `trials` images are far out: a beta-binomial tail. */
export function farOutTail(count: number, trials: number): number {
  const { alpha, beta } = FAR_OUT_SHARE;
  const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);
  let tail = 0;
  for (let k = count; k <= trials; k++)
    tail += Math.exp(logChoose(trials, k) + logBeta(alpha + k, beta + trials - k) - logBeta(alpha, beta));
  return Math.min(1, tail);
}
