/** Dense kernels for inner loops. Matrices are square and row-major; factors are lower triangular. */

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * Overwrites the lower triangle of a symmetric matrix with its Cholesky factor.
 * Returns the matrix's log determinant, or NaN when it is not positive definite.
 */
export function factorInPlace(matrix: Float64Array, size: number): number {
  let logDeterminant = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= matrix[i * size + k] * matrix[j * size + k];
      if (j < i) matrix[i * size + j] = rest / matrix[j * size + j];
      else if (rest > 0) {
        matrix[i * size + i] = Math.sqrt(rest);
        logDeterminant += Math.log(rest);
      } else return NaN;
    }
  }
  return logDeterminant;
}

/** Overwrites `vector` with L⁻¹·vector, and returns its squared length. */
export function solveLower(factor: Float64Array, vector: Float64Array): number {
  const size = vector.length;
  let squares = 0;
  for (let i = 0; i < size; i++) {
    let rest = vector[i];
    for (let k = 0, at = i * size; k < i; k++, at++) rest -= factor[at] * vector[k];
    vector[i] = rest / factor[i * size + i];
    squares += vector[i] * vector[i];
  }
  return squares;
}

/** Overwrites `vector` with L⁻ᵀ·vector. */
function solveUpper(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let i = size - 1; i >= 0; i--) {
    vector[i] /= factor[i * size + i];
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * vector[i];
  }
}

/**
 * Turns the factor of A into that of A + sign·vvᵀ in O(size²), destroying `vector`.
 * Returns the change in the log determinant: not finite when a downdate breaks down.
 */
export function updateFactor(factor: Float64Array, vector: Float64Array, sign: 1 | -1): number {
  const size = vector.length;
  let growth = 1;
  for (let k = 0; k < size; k++) {
    const sine = vector[k] / factor[k * size + k];
    if (sine === 0) continue;
    const cosine = Math.sqrt(1 + sign * sine * sine);
    const keep = 1 / cosine;
    const take = sine / cosine;
    factor[k * size + k] *= cosine;
    growth *= cosine;
    for (let i = k + 1, at = i * size + k; i < size; i++, at += size) {
      const old = factor[at];
      factor[at] = keep * old + sign * take * vector[i];
      vector[i] = keep * vector[i] - take * old;
    }
  }
  return 2 * Math.log(growth);
}

/** The Cholesky factor of a matrix given by rows, of which only the lower triangle is read. All NaN when it has none. */
export function choleskyOf(rows: readonly ArrayLike<number>[]): {
  factor: Float64Array;
  logDeterminant: number;
} {
  const factor = new Float64Array(rows.length ** 2);
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++) factor[i * rows.length + j] = row[j];
  });
  const logDeterminant = factorInPlace(factor, rows.length);
  return { factor: Number.isNaN(logDeterminant) ? factor.fill(NaN) : factor, logDeterminant };
}

/** A⁻¹·vector, from the factor of A. */
export function solveFactored(factor: Float64Array, vector: ArrayLike<number>): Float64Array {
  const solution = Float64Array.from(vector);
  solveLower(factor, solution);
  solveUpper(factor, solution);
  return solution;
}

/** Σ weight · point / Σ weight. */
export function weightedMean(points: readonly ArrayLike<number>[], weights: ArrayLike<number>): number[] {
  const mean = Array.from(points[0], () => 0);
  let total = 0;
  for (let i = 0; i < points.length; i++) {
    const weight = weights[i];
    if (weight === 0) continue;
    const point = points[i];
    total += weight;
    for (let j = 0; j < mean.length; j++) mean[j] += weight * point[j];
  }
  return mean.map((value) => value / total);
}

/** Σ weight · (point − centre)(point − centre)ᵀ. */
export function scatterMatrix(
  points: readonly ArrayLike<number>[],
  weights: ArrayLike<number>,
  centre: readonly number[],
): number[][] {
  const scatter = centre.map(() => centre.map(() => 0));
  const offset = new Float64Array(centre.length);
  for (let i = 0; i < points.length; i++) {
    if (weights[i] === 0) continue;
    for (let p = 0; p < offset.length; p++) {
      offset[p] = points[i][p] - centre[p];
      const row = scatter[p];
      const weighted = weights[i] * offset[p];
      for (let q = 0; q <= p; q++) row[q] += weighted * offset[q];
    }
  }
  for (let p = 0; p < offset.length; p++) for (let q = 0; q < p; q++) scatter[q][p] = scatter[p][q];
  return scatter;
}

/** Whether a square matrix is symmetric, but for the rounding of a printed one, and positive definite. */
export function isCovariance(matrix: readonly (readonly number[])[]): boolean {
  const isSymmetric = matrix.every((row, i) =>
    row.every((value, j) => Math.abs(value - matrix[j][i]) <= 1e-6 * Math.sqrt(matrix[i][i] * matrix[j][j])),
  );
  return isSymmetric && Number.isFinite(choleskyOf(matrix).logDeterminant);
}
