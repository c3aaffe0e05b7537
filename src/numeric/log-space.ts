import jStat from 'jstat';
import type { Random } from './random.js';

/** Terms this far below the largest cannot change a double-precision sum. */
const NEGLIGIBLE_LOG_RATIO = -45;

function largest(values: ArrayLike<number>): number {
  let top = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > top) top = values[i];
  return top;
}

/** log Σ exp(values), without overflow; −∞ for an empty sum. */
export function logSumExp(values: ArrayLike<number>): number {
  const top = largest(values);
  if (top === -Infinity) return top;
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const logRatio = values[i] - top;
    if (logRatio > NEGLIGIBLE_LOG_RATIO) total += Math.exp(logRatio);
  }
  return top + Math.log(total);
}

/** Turns log weights into probabilities, in place. */
export function normaliseLogs(values: Float64Array): Float64Array {
  const top = largest(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const logRatio = values[i] - top;
    total += values[i] = logRatio > NEGLIGIBLE_LOG_RATIO ? Math.exp(logRatio) : 0;
  }
  for (let i = 0; i < values.length; i++) values[i] /= total;
  return values;
}

/** An index drawn with probability proportional to exp(logWeights), which are overwritten. */
export function drawByLogWeight(logWeights: Float64Array, random: Random): number {
  const probabilities = normaliseLogs(logWeights);
  let left = random.uniform();
  let drawn = 0;
  for (let i = 0; i < probabilities.length && left >= 0; i++) {
    if (probabilities[i] > 0) drawn = i;
    left -= probabilities[i];
  }
  return drawn;
}

export function logGamma(x: number): number {
  return jStat.gammaln(x);
}

/** The log of the binomial coefficient, for 0 ≤ k ≤ n. */
export function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}
