import { EigenvalueDecomposition } from 'ml-matrix';
import { dot } from '../../../numeric/dense.js';
import { axisVariances, type Family } from './families.js';

/** Shared axes are refined a little at each M step, from where the last left them; EM's own loop does the rest. */
const MAX_SWEEPS = 10;
/** In radians. */
const SETTLED_ANGLE = 1e-4;

/** Each cluster's covariance: its axes as rows (null for the coordinate axes), and its variance along each. */
export interface Covariances {
  axes: number[][][] | null;
  variances: number[][];
}

/** The eigenvalues of a symmetric matrix in rising order, and its eigenvectors as rows. */
export function eigen(matrix: number[][]): { values: number[]; axes: number[][] } {
  const decomposition = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return {
    values: decomposition.realEigenvalues,
    axes: decomposition.eigenvectorMatrix.transpose().to2DArray(),
  };
}

/** The M step when each cluster has its own axes, which are those of its scatter matrix. */
export function fitOwnAxes(family: Family, scatters: number[][][], counts: number[]): Covariances | null {
  const spectra = scatters.map(eigen);
  const along = spectra.map(({ values }) => values);
  const variances = axisVariances(family, along, counts);
  return variances && { axes: spectra.map(({ axes }) => axes), variances };
}

function rotateRows(matrix: number[][], p: number, q: number, cos: number, sin: number): void {
  const [first, second] = [matrix[p], matrix[q]];
  for (let j = 0; j < first.length; j++) {
    const turned = cos * first[j] + sin * second[j];
    second[j] = cos * second[j] - sin * first[j];
    first[j] = turned;
  }
}

function rotateColumns(matrix: number[][], p: number, q: number, cos: number, sin: number): void {
  for (const row of matrix) {
    const turned = cos * row[p] + sin * row[q];
    row[q] = cos * row[q] - sin * row[p];
    row[p] = turned;
  }
}

/**
 * Turns each pair of axes by the angle that minimises Σₖ tr(Wₖ Σₖ⁻¹), and the scatter matrices Wₖ, which are given
 * in those axes, with them. Returns the largest angle.
 */
function sweep(axes: number[][], scatters: number[][][], variances: number[][]): number {
  let largest = 0;
  for (let p = 0; p < axes.length; p++) {
    for (let q = 0; q < p; q++) {
      let cosineWeight = 0;
      let sineWeight = 0;
      for (let k = 0; k < scatters.length; k++) {
        const contrast = 1 / variances[k][q] - 1 / variances[k][p];
        cosineWeight += (contrast * (scatters[k][p][p] - scatters[k][q][q])) / 2;
        sineWeight += contrast * scatters[k][p][q];
      }
      const angle = Math.atan2(sineWeight, cosineWeight) / 2;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      rotateRows(axes, p, q, cos, sin);
      for (const scatter of scatters) {
        rotateRows(scatter, p, q, cos, sin);
        rotateColumns(scatter, p, q, cos, sin);
      }
      largest = Math.max(largest, Math.abs(angle));
    }
  }
  return largest;
}

/** The M step when the clusters share their axes: starts from `previous`, or from those of the pooled scatter. */
export function fitSharedAxes(
  family: Family,
  scatters: number[][][],
  counts: number[],
  previous?: number[][],
): Covariances | null {
  const pooled = (): number[][] =>
    scatters[0].map((row, p) =>
      row.map((_, q) => scatters.reduce((total, scatter) => total + scatter[p][q], 0)),
    );
  const axes = previous ?? eigen(pooled()).axes;
  const turned = scatters.map((scatter) =>
    axes
      .map((axis) => scatter.map((row) => dot(row, axis)))
      .map((image) => axes.map((axis) => dot(image, axis))),
  );
  const fitVariances = (): number[][] | null => {
    const along = turned.map((scatter) => scatter.map((row, j) => row[j]));
    return axisVariances(family, along, counts);
  };
  let variances = fitVariances();
  for (
    let sweeps = 0, angle = Infinity;
    variances && sweeps < MAX_SWEEPS && angle > SETTLED_ANGLE;
    sweeps++
  ) {
    angle = sweep(axes, turned, variances);
    variances = fitVariances();
  }
  return variances && { axes: scatters.map(() => axes), variances };
}
