/** Polynomials in the state variables, each scaled to [−1, 1], and their least-squares fits. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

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
  const symmetric = normal.map((row, a) =>
    row.map((cell, b) => (a === b ? cell + ridge : b < a ? cell : normal[b][a])),
  );
  // The factor in numeric/dense.ts rounds in another order, which would change a last digit of a shipped model.
  return new CholeskyDecomposition(symmetric).solve(Matrix.columnVector(moments)).getColumn(0);
}
