import { inChunks } from '../collections.js';
import type { DiscretePrior } from '../models/types.js';
import { dot } from '../numeric/dense.js';
import { discreteQuantile } from '../numeric/quantiles.js';
import { sum } from '../numeric/statistics.js';
import type { ParameterPosterior } from './schema.js';

/** A finer grid is pooled into this many points for the result; its summaries come from the whole grid. */
const MOST_VALUES = 50;

/** The marginal posterior of each parameter of a discrete prior. */
export function parameterPosteriors(
  prior: DiscretePrior,
  stateProbabilities: Float64Array,
): ParameterPosterior[] {
  return prior.parameterNames.map((name, index) => {
    const masses = new Map<number, number>();
    prior.states.forEach(({ parameters }, state) => {
      masses.set(parameters[index], (masses.get(parameters[index]) ?? 0) + stateProbabilities[state]);
    });
    const values = [...masses.keys()].sort((a, b) => a - b);
    const probabilities = values.map((value) => masses.get(value) ?? 0);
    const mean = dot(values, probabilities);
    const width = Math.ceil(values.length / MOST_VALUES);
    const squares = values.map((value) => (value - mean) ** 2);
    return {
      name,
      mean,
      sd: Math.sqrt(dot(squares, probabilities)),
      low: discreteQuantile(values, probabilities, 0.025),
      high: discreteQuantile(values, probabilities, 0.975),
      values: inChunks(values, width).map((run) => sum(run) / run.length),
      probabilities: inChunks(probabilities, width).map(sum),
    };
  });
}
