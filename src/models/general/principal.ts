import { Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import { dot } from '../../numeric/dense.js';
import { randomStream } from '../../numeric/random.js';
import type { StandardColumn } from './table.js';

/** Rounds of subspace iteration. Directions that stand clear of the rest converge in two or three. */
const ROUNDS = 4;
/** As for any column of unknown meaning, relative to its standard deviation. */
const RESOLUTION = 0.01;

/** The leading principal components of standardised columns, each standardised in turn. */
export function principalComponents(columns: readonly StandardColumn[], most: number): StandardColumn[] {
  const itemCount = columns[0].values.length;
  const random = randomStream(0, 'principal components');
  const timesGram = (basis: Matrix): Matrix =>
    new Matrix(
      basis
        .transpose()
        .to2DArray()
        .map((direction) => {
          const product = new Float64Array(itemCount);
          for (const { values } of columns) {
            const loading = dot(values, direction);
            for (let item = 0; item < itemCount; item++) product[item] += loading * values[item];
          }
          return product;
        }),
    ).transpose();
  let basis = Matrix.rand(itemCount, Math.min(itemCount, 2 * most), { random: () => random.normal() });
  for (let round = 0; round < ROUNDS; round++) basis = new QrDecomposition(timesGram(basis)).orthogonalMatrix;
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(timesGram(basis));
  return diagonal.slice(0, most).flatMap((variance, index) => {
    if (!(variance > 1e-10 * diagonal[0])) return [];
    const values = Float64Array.from(
      leftSingularVectors.getColumn(index),
      (value) => value * Math.sqrt(itemCount),
    );
    return [{ index, values, resolution: RESOLUTION, leastScatter: RESOLUTION, isCounted: false }];
  });
}
