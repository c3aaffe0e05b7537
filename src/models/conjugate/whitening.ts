import { GranuloError } from '../../errors.js';
import { choleskyOf, dot, isCovariance, solveLower } from '../../numeric/dense.js';
import type { MatrixSpecification } from '../types.js';

/** Items in coordinates where a class's prior mean is 0 and its covariance or scale is the identity. */
export interface Whitened {
  /** In at most as many coordinates as there are items, with all lengths and angles kept. */
  points: Float64Array[];
  /** The number of features. */
  dimension: number;
  /** Of the covariance or scale matrix, as is `diagonal`. */
  logDeterminant: number;
  diagonal: number[];
}

/** `key` names the matrix in messages. */
export function whiten(
  rows: readonly (readonly number[])[],
  mean: readonly number[],
  matrix: MatrixSpecification,
  key: string,
): Whitened {
  const dimension = mean.length;
  const entries = typeof matrix === 'number' ? mean.map(() => matrix) : matrix;
  const fault = (cause: string): GranuloError => new GranuloError(`cluster.gaussian: ${key} ${cause}.`);
  if (entries.length !== dimension || entries.some((row) => Array.isArray(row) && row.length !== dimension)) {
    throw fault(
      `must be one number, ${dimension} numbers or ${dimension} rows of ${dimension}, to match the columns`,
    );
  }
  const diagonal = entries.map((row, i) => (typeof row === 'number' ? row : row[i]));
  const points = rows.map((row) => Float64Array.from(row, (value, i) => value - mean[i]));
  let logDeterminant = 0;
  if (typeof entries[0] === 'number') {
    for (const variance of diagonal) logDeterminant += Math.log(variance);
    const sds = diagonal.map(Math.sqrt);
    for (const point of points) for (let i = 0; i < dimension; i++) point[i] /= sds[i];
  } else {
    const full = entries as number[][];
    if (!isCovariance(full)) throw fault('must be symmetric and positive definite');
    const cholesky = choleskyOf(full);
    logDeterminant = cholesky.logDeterminant;
    for (const point of points) solveLower(cholesky.factor, point);
  }
  return { points: withinSpan(points), dimension, logDeterminant, diagonal };
}

/**
 * n points in at most n coordinates, by Householder reflections, which overwrite the argument.
 * This is what makes the Gaussian models' cost independent of d when d ≫ n.
 */
export function withinSpan(points: Float64Array[]): Float64Array[] {
  if (points[0].length <= points.length) return points;
  points.forEach((point, k) => {
    const normal = point.slice(k);
    const length = Math.sqrt(dot(normal, normal)) * (normal[0] < 0 ? -1 : 1);
    if (length === 0) return;
    normal[0] += length;
    for (const other of points.slice(k)) {
      const tail = other.subarray(k);
      const step = dot(normal, tail) / (length * normal[0]);
      for (let i = 0; i < tail.length; i++) tail[i] -= step * normal[i];
    }
  });
  return points.map((point) => point.slice(0, points.length));
}
