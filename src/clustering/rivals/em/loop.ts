import { indexOfLargest, sum } from '../../../numeric/statistics.js';

/** EM stops when a step gains less than this share of the log likelihood, as in R's mclust. */
const TOLERANCE = 1e-5;
const MAX_ITERATIONS = 1000;
/** A component that holds less than this much of a point has vanished. */
const LEAST_COUNT = 1e-8;

/** Values by component and then by point. */
export type ByComponent = Float64Array[];

/**
 * Fits the components to the responsibilities, whose sums are `counts`. Gives each point's log density under
 * each, and the log prior of the parameters (0 for maximum likelihood); null when a covariance is singular.
 */
export type MaximisationStep = (
  responsibilities: ByComponent,
  counts: number[],
) => { logDensities: ByComponent; logPrior: number } | null;

export interface MixtureFit {
  /** Each point's most responsible component, from 0. */
  labels: number[];
  /** The log likelihood plus the log prior. */
  objective: number;
}

/** The E step: turns log densities into responsibilities in place, and returns the log likelihood. */
function expect(values: ByComponent, counts: number[]): number {
  const logShares = counts.map((count) => Math.log(count / sum(counts)));
  let logLikelihood = 0;
  for (let i = 0; i < values[0].length; i++) {
    let largest = -Infinity;
    let total = 0;
    for (let k = 0; k < values.length; k++) largest = Math.max(largest, (values[k][i] += logShares[k]));
    for (let k = 0; k < values.length; k++) total += values[k][i] = Math.exp(values[k][i] - largest);
    for (let k = 0; k < values.length; k++) values[k][i] /= total;
    logLikelihood += largest + Math.log(total);
  }
  return logLikelihood;
}

/** EM from a hard partition, in which a label of −1 leaves a point out. Null when the fit degenerates. */
export function fitMixture(
  start: readonly number[],
  clusters: number,
  maximise: MaximisationStep,
): MixtureFit | null {
  let responsibilities: ByComponent = Array.from({ length: clusters }, (_, k) =>
    Float64Array.from(start.map((label) => Number(label === k))),
  );
  let objective = -Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const counts = responsibilities.map(sum);
    const step = counts.every((count) => count > LEAST_COUNT) ? maximise(responsibilities, counts) : null;
    if (!step) return null;
    const before = objective;
    responsibilities = step.logDensities;
    const logLikelihood = expect(responsibilities, counts);
    objective = logLikelihood + step.logPrior;
    if (!Number.isFinite(objective)) return null;
    if (Math.abs(objective - before) < TOLERANCE * (1 + Math.abs(logLikelihood))) break;
  }
  const labels = start.map((_, i) => indexOfLargest(responsibilities.map((values) => values[i])));
  return { labels, objective };
}
