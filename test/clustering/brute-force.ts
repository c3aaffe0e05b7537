/** The paper's equations as they are printed, with none of the product's short cuts. */
import jStat from 'jstat';
import { determinant, inverse, Matrix } from 'ml-matrix';

export function allLabellings(count: number, classes: number): number[][] {
  if (count === 0) return [[]];
  return allLabellings(count - 1, classes).flatMap((rest) =>
    Array.from({ length: classes }, (_, y) => [...rest, y]),
  );
}

export function permutations(size: number): number[][] {
  return allLabellings(size, size).filter((labels) => new Set(labels).size === size);
}

export function naturalCost(a: number[], b: number[], renamings: number[][]): number {
  return Math.min(...renamings.map((names) => a.filter((y, i) => names[y] !== b[i]).length)) / a.length;
}

export function logGaussian(point: number[], mean: readonly number[], covariance: Matrix): number {
  const residual = Matrix.rowVector(point.map((value, i) => value - mean[i]));
  const distance = residual.mmul(inverse(covariance)).mmul(residual.transpose()).get(0, 0);
  return -(distance + Math.log(determinant(covariance)) + point.length * Math.log(2 * Math.PI)) / 2;
}

/** The points of a class with a random mean are jointly Gaussian, with covariance (I + 11ᵀ/ν) ⊗ Σ. */
export function logRandomMean(points: number[][], mean: number[], covariance: Matrix, nu: number): number {
  if (points.length === 0) return 0;
  const joint = Matrix.eye(points.length)
    .add(1 / nu)
    .kroneckerProduct(covariance);
  return logGaussian(
    points.flat(),
    points.flatMap(() => mean),
    joint,
  );
}

/** One class's factor in the label function probability of the normal-inverse-Wishart process. */
export function logWishart(
  points: number[][],
  mean: number[],
  psi: Matrix,
  nu: number,
  kappa: number,
): number {
  const [count, size] = [points.length, mean.length];
  const scale = psi.clone();
  if (count > 0) {
    const centred = new Matrix(points).center('column');
    const shift = Matrix.rowVector(new Matrix(points).mean('column')).subRowVector(mean);
    scale.add(centred.transpose().mmul(centred)).add(
      shift
        .transpose()
        .mmul(shift)
        .mul((nu * count) / (nu + count)),
    );
  }
  const logGammas = mean.reduce((total, _, j) => total + jStat.gammaln((kappa + count - j) / 2), 0);
  return logGammas - (size / 2) * Math.log(count + nu) - ((kappa + count) / 2) * Math.log(determinant(scale));
}

/** Unknown sizes: each way of adding up to n with no empty class has a weight of the product of its sizes. */
export function logSizePrior(sizes: number[]): number {
  return sizes.reduce((total, size) => total + Math.log(size) + jStat.gammaln(size + 1), 0);
}

export function bruteForce(count: number, classes: number, logWeight: (labels: number[]) => number) {
  const candidates = allLabellings(count, classes);
  const logWeights = candidates.map(logWeight);
  const top = Math.max(...logWeights);
  const total = logWeights.reduce((sum, value) => sum + Math.exp(value - top), 0);
  const references = candidates
    .map((labels, i) => ({ labels, probability: Math.exp(logWeights[i] - top) / total }))
    .filter(({ probability }) => probability > 0);
  const renamings = permutations(classes);
  const mean = (of: (labels: number[]) => number): number =>
    references.reduce((sum, { labels, probability }) => sum + probability * of(labels), 0);
  const errorOf = (candidate: number[]): number =>
    mean((labels) => naturalCost(candidate, labels, renamings));
  return {
    references,
    errorOf,
    leastError: Math.min(...candidates.filter((labels) => labels[0] === 0).map(errorOf)),
    probabilityOf: (candidate: number[]) =>
      mean((labels) => Number(naturalCost(candidate, labels, renamings) === 0)),
    together: (a: number, b: number) => mean((labels) => Number(labels[a] === labels[b])),
  };
}
