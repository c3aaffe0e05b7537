/** Polynomials in the state variables, each scaled to [−1, 1], and their least-squares fits. */
import { choleskyOf, solveFactored } from '../../numeric/dense.js';

/** One term of a polynomial: the power of each variable. */
export type Term = readonly number[];

/** Keeps the normal equations positive definite against rounding, and is far too small to bias a fit. */
const RIDGE = 1e-10;

/** Every term of total degree up to `degree` in which no variable exceeds its own highest power. */
export function termsUpTo(degree: number, highestPowers: readonly number[]): number[][] {
  if (highestPowers.length === 0) return [[]];
  return Array.from({ length: Math.min(degree, highestPowers[0]) + 1 }, (_, power) =>
    termsUpTo(degree - power, highestPowers.slice(1)).map((rest) => [power, ...rest]),
  ).flat();
}

export function basisAt(terms: readonly Term[], point: readonly number[]): number[] {
  return terms.map((powers) => powers.reduce((product, power, v) => product * point[v] ** power, 1));
}

/** The coefficients that minimise Σ weight · (value − fit)², with a row of `design` for each value. */
export function leastSquares(
  design: readonly (readonly number[])[],
  values: readonly number[],
  weights?: readonly number[],
): number[] {
  const size = design[0].length;
  const normal = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  const moments = new Array<number>(size).fill(0);
  design.forEach((basis, i) => {
    for (let a = 0; a < size; a++) {
      const weighted = (weights?.[i] ?? 1) * basis[a];
      moments[a] += weighted * values[i];
      for (let b = 0; b <= a; b++) normal[a][b] += weighted * basis[b];
    }
  });
  const ridge = RIDGE * normal[0][0];
  normal.forEach((row, a) => (row[a] += ridge));
  return [...solveFactored(choleskyOf(normal).factor, moments)];
}
