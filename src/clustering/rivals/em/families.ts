/**
 * Covariance families Σₖ = λₖ Dₖ Aₖ Dₖᵀ, named as in R's mclust. The three letters are for the volume λ, the shape
 * A and the axes D: Equal in all clusters, Varying, or the Identity.
 */
import { sum } from '../../../numeric/statistics.js';

export const SPHERICAL_FAMILIES = ['EII', 'VII'] as const;
export const DIAGONAL_FAMILIES = ['EEI', 'VEI', 'EVI', 'VVI'] as const;
export const FULL_FAMILIES = ['EEE', 'VEE', 'EVE', 'VVE', 'EEV', 'VEV', 'EVV', 'VVV'] as const;
export type Family = (typeof SPHERICAL_FAMILIES | typeof DIAGONAL_FAMILIES | typeof FULL_FAMILIES)[number];

/** The points have unit variance, so a variance below this is rounding error: the covariance is singular. */
const LEAST_VARIANCE = 1e-13;
/** Volumes under a shared shape have no closed form; they are iterated to this relative change. */
const VOLUME_TOLERANCE = 1e-7;
const MAX_VOLUME_ITERATIONS = 100;

/** The free parameters of a mixture: shares, means and covariances. */
export function parameterCount(family: Family, clusters: number, dimension: number): number {
  const copies = (letter: string): number => ({ I: 0, E: 1 })[letter] ?? clusters;
  const [volumes, shapes, axes] = [...family].map(copies);
  const covariances = volumes + shapes * (dimension - 1) + (axes * dimension * (dimension - 1)) / 2;
  return clusters - 1 + clusters * dimension + covariances;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

function sharedShapeVariances(scatters: number[][], counts: number[]): number[][] {
  let volumes = counts.map(() => 1);
  let shape: number[] = [];
  for (let iteration = 0; iteration < MAX_VOLUME_ITERATIONS; iteration++) {
    const before = volumes;
    shape = scatters[0].map(() => 0);
    scatters.forEach((scatter, k) =>
      scatter.forEach((value, j) => (shape[j] += value / before[k] / sum(counts))),
    );
    volumes = scatters.map(
      (scatter, k) =>
        scatter.reduce((total, value, j) => total + value / shape[j], 0) / shape.length / counts[k],
    );
    if (!volumes.some((volume, k) => Math.abs(volume / before[k] - 1) > VOLUME_TOLERANCE)) break;
  }
  return volumes.map((volume) => shape.map((value) => volume * value));
}

function unguardedVariances(family: Family, scatters: number[][], counts: number[]): number[][] {
  const items = sum(counts);
  const dimension = scatters[0].length;
  switch (family.slice(0, 2)) {
    case 'EI': {
      const variance = sum(scatters.map(sum)) / (items * dimension);
      return scatters.map((scatter) => scatter.map(() => variance));
    }
    case 'VI':
      return scatters.map((scatter, k) =>
        new Array<number>(dimension).fill(sum(scatter) / (counts[k] * dimension)),
      );
    case 'EE': {
      const pooled = scatters[0].map(
        (_, j) => scatters.reduce((total, scatter) => total + scatter[j], 0) / items,
      );
      return scatters.map(() => pooled);
    }
    case 'VE':
      return sharedShapeVariances(scatters, counts);
    case 'EV': {
      const sizes = scatters.map(geometricMean);
      const volume = sum(sizes) / items;
      return scatters.map((scatter, k) => scatter.map((value) => (volume * value) / sizes[k]));
    }
    default:
      return scatters.map((scatter, k) => scatter.map((value) => value / counts[k]));
  }
}

/**
 * The maximum-likelihood variance of each cluster along each of its axes, given its sum of squares along them.
 * Null when a covariance is singular.
 */
export function axisVariances(family: Family, scatters: number[][], counts: number[]): number[][] | null {
  const isRegular = (rows: number[][]): boolean => rows.every((row) => row.every((x) => x > LEAST_VARIANCE));
  if (family[1] === 'V' && !isRegular(scatters)) return null;
  const variances = unguardedVariances(family, scatters, counts);
  return isRegular(variances) ? variances : null;
}
