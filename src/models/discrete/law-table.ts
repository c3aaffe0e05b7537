import { GranuloError } from '../../errors.js';
import { choleskyOf, solveFactored } from '../../numeric/dense.js';
import type { DiscretePrior, GaussianLaw } from '../types.js';

/**
 * The Gaussian laws of a discrete prior, laid out for speed. A log density is linear in the terms
 * (1, xᵢ, xᵢxⱼ) of a point, so that of a whole class is one dot product with the sum of its members' terms.
 */
export interface LawTable {
  stateCount: number;
  classCount: number;
  termCount: number;
  /** Terms are taken about this point, which keeps them small. */
  centre: readonly number[];
  logPriors: Float64Array;
  /** The log density of each law at its mean, by state and then class. */
  logPeaks: Float64Array;
  /** By state, then class, then term. */
  coefficients: Float64Array;
}

const tables = new WeakMap<DiscretePrior, LawTable>();

/** The table of a prior; built once for each prior object. */
export function lawTable(prior: DiscretePrior): LawTable {
  let table = tables.get(prior);
  if (!table) tables.set(prior, (table = buildTable(prior)));
  return table;
}

function buildTable({ states }: DiscretePrior): LawTable {
  const classCount = states[0].classes.length;
  const centre = states[states.length >> 1].classes[0].mean;
  const termCount = ((centre.length + 1) * (centre.length + 2)) / 2;
  const coefficients = new Float64Array(states.length * classCount * termCount);
  const logPeaks = new Float64Array(states.length * classCount);
  const precisions = new Map<GaussianLaw['covariance'], Precision>();
  states
    .flatMap((state) => state.classes)
    .forEach((law, index) => {
      const precision = precisions.get(law.covariance) ?? precisionOf(law.covariance);
      precisions.set(law.covariance, precision);
      const offset = law.mean.map((value, i) => value - centre[i]);
      logPeaks[index] = -0.5 * (precision.logDeterminant + centre.length * Math.log(2 * Math.PI));
      coefficients.set(coefficientsOf(offset, precision, logPeaks[index]), index * termCount);
    });
  const logPriors = Float64Array.from(states, (state) => state.logPrior);
  return { stateCount: states.length, classCount, termCount, centre, logPriors, logPeaks, coefficients };
}

export interface Precision {
  rows: Float64Array[];
  /** Of the covariance. */
  logDeterminant: number;
}

export function precisionOf(covariance: GaussianLaw['covariance']): Precision {
  const { factor, logDeterminant } = choleskyOf(covariance);
  if (!Number.isFinite(logDeterminant)) {
    throw new GranuloError(
      'The model holds a covariance matrix that is not positive definite. Fit it again.',
    );
  }
  const rows = covariance.map((row, i) =>
    solveFactored(
      factor,
      Array.from(row, (_, j) => Number(i === j)),
    ),
  );
  return { rows, logDeterminant };
}

function coefficientsOf(mean: readonly number[], { rows }: Precision, logPeak: number): number[] {
  const coefficients = [logPeak];
  rows.forEach((row, i) => {
    let linear = 0;
    for (let j = 0; j < mean.length; j++) linear += row[j] * mean[j];
    coefficients[0] -= 0.5 * linear * mean[i];
    coefficients.push(linear);
    for (let j = 0; j <= i; j++) coefficients.push(j === i ? -0.5 * row[j] : -row[j]);
  });
  return coefficients;
}

/** The terms of a point, in the order of the coefficients. */
export function termsOf({ centre, termCount }: LawTable, point: readonly number[]): Float64Array {
  const terms = new Float64Array(termCount);
  terms[0] = 1;
  for (let i = 0, at = 1; i < centre.length; i++) {
    const offset = point[i] - centre[i];
    terms[at++] = offset;
    for (let j = 0; j <= i; j++) terms[at++] = offset * (point[j] - centre[j]);
  }
  return terms;
}

/** The dot product of `terms` with the coefficients from the start of one law on. */
export function logDensity(table: LawTable, state: number, classIndex: number, terms: Float64Array): number {
  const { coefficients } = table;
  const start = (state * table.classCount + classIndex) * table.termCount;
  let total = 0;
  for (let i = 0; i < terms.length; i++) total += coefficients[start + i] * terms[i];
  return total;
}
