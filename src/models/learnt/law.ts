/**
 * The law of the features of one class, learnt by simulation: Gaussian in each state, with each feature's mean and
 * log standard deviation polynomial in the state, and one correlation matrix.
 */
import { z } from 'zod';
import { dot } from '../../numeric/dense.js';
import type { DiscretePrior, GaussianLaw } from '../types.js';
import { basisAt } from './polynomial.js';

const polynomialsSchema = z.object({
  terms: z
    .array(z.array(z.int().min(0)))
    .min(1)
    .describe('For each term, the power of each parameter, scaled to run from −1 to 1 over its values.'),
  coefficients: z.array(z.array(z.number())).describe('For each feature, the coefficient of each term.'),
});
export type Polynomials = z.infer<typeof polynomialsSchema>;

export const learntLawSchema = z.object({
  mean: polynomialsSchema.describe("The features' means."),
  logSd: polynomialsSchema.describe('The natural logarithms of their standard deviations.'),
  correlation: z.array(z.array(z.number())).describe('Their correlations, the same in every state.'),
});
export type LearntLaw = z.infer<typeof learntLawSchema>;

/** A state variable and its equally likely values. */
export interface Parameter {
  name: string;
  values: readonly number[];
}

export function extentOf(values: readonly number[]): [low: number, high: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Maps a state's values to the point in [−1, 1]ᵏ where the polynomials are taken. */
export function scalerOf(parameters: readonly Parameter[]): (state: readonly number[]) => number[] {
  const extents = parameters.map(({ values }) => extentOf(values));
  return (state) =>
    extents.map(([low, high], v) => (high > low ? (2 * state[v] - low - high) / (high - low) : 0));
}

export function valuesAt({ terms, coefficients }: Polynomials, point: readonly number[]): number[] {
  const basis = basisAt(terms, point);
  return coefficients.map((ofFeature) => dot(ofFeature, basis));
}

function covarianceAt({ logSd, correlation }: LearntLaw, point: readonly number[]): number[][] {
  const sd = valuesAt(logSd, point).map(Math.exp);
  return correlation.map((row, a) => row.map((cell, b) => cell * (sd[a] * sd[b])));
}

/** The law as a function of the scaled state. States of equal covariance share it, so that it is factored once. */
function lawFunction(law: LearntLaw): (point: readonly number[]) => GaussianLaw {
  const covariances = new Map<string, number[][]>();
  return (point) => {
    const key = basisAt(law.logSd.terms, point).join();
    const covariance = covariances.get(key) ?? covarianceAt(law, point);
    covariances.set(key, covariance);
    return { mean: valuesAt(law.mean, point), covariance };
  };
}

/** Every combination of the parameters' values, equally likely, each with the law of each class. */
export function learntPrior(parameters: readonly Parameter[], classes: readonly LearntLaw[]): DiscretePrior {
  const grid = parameters.reduce<number[][]>(
    (states, { values }) => states.flatMap((state) => values.map((value) => [...state, value])),
    [[]],
  );
  const scale = scalerOf(parameters);
  const laws = classes.map(lawFunction);
  return {
    parameterNames: parameters.map(({ name }) => name),
    states: grid.map((state) => {
      const point = scale(state);
      return {
        parameters: state,
        logPrior: -Math.log(grid.length),
        classes: laws.map((lawAt) => lawAt(point)),
      };
    }),
  };
}
