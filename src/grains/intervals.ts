/** 95% intervals for summaries of weighted grains, taken as independent draws from their lot. */
import { createRequire } from 'node:module';
import type JStat from 'jstat';
import { dot } from '../numeric/dense.js';
import { sum, variance } from '../numeric/statistics.js';

/** An estimate with its 95% interval. What the grains are too few to give is NaN. */
export interface IntervalEstimate {
  value: number;
  low: number;
  high: number;
}

const UPPER_TAIL = 0.975;

let loaded: typeof JStat | undefined;

/** Loaded when first needed, since every command and worker reads the feature registry, which leads here. */
function jStat(): typeof JStat {
  return (loaded ??= createRequire(import.meta.url)('jstat') as typeof JStat);
}

/** How many equally weighted grains would tell as much (Kish). */
function effectiveCount(weights: readonly number[]): number {
  return sum(weights) ** 2 / dot(weights, weights);
}

/** The share of all the weight that a part has, with Wilson's interval. */
export function shareEstimate(part: readonly number[], all: readonly number[]): IntervalEstimate {
  const value = sum(part) / sum(all);
  const pull = jStat().normal.inv(UPPER_TAIL, 0, 1) ** 2 / effectiveCount(all);
  const centre = (value + pull / 2) / (1 + pull);
  const half = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4) / (1 + pull);
  return { value, low: Math.max(centre - half, 0), high: Math.min(centre + half, 1) };
}

/** The mean of positive values, with a t interval on the log scale, which follows their skew. */
export function meanEstimate(values: readonly number[], weights: readonly number[]): IntervalEstimate {
  const total = sum(weights);
  const value = dot(values, weights) / total;
  if (values.length < 2) return { value, low: NaN, high: NaN };
  const squares = values.map((one, i) => ((weights[i] * (one - value)) / total) ** 2);
  const error = Math.sqrt((sum(squares) * values.length) / (values.length - 1));
  if (error === 0) return { value, low: value, high: value };
  // Satterthwaite: long tails make the standard error itself less sure, as fewer values would.
  const freedom = Math.min(values.length - 1, (2 * sum(squares) ** 2) / (values.length * variance(squares)));
  const factor = Math.exp((jStat().studentt.inv(UPPER_TAIL, freedom) * error) / value);
  return { value, low: value / factor, high: value * factor };
}

/** The standard deviation, with an interval from the mean of the squared deviations. */
export function sdEstimate(values: readonly number[], weights: readonly number[]): IntervalEstimate {
  if (values.length < 2) return { value: NaN, low: NaN, high: NaN };
  const centre = dot(values, weights) / sum(weights);
  const count = effectiveCount(weights);
  const squares = values.map((one) => ((one - centre) ** 2 * count) / (count - 1));
  const { value, low, high } = meanEstimate(squares, weights);
  return { value: Math.sqrt(value), low: Math.sqrt(low), high: Math.sqrt(high) };
}
