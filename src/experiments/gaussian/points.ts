import { shuffledLabels } from '../../clustering/rivals/chance.js';
import type { WishartPrior } from '../../models/types.js';
import type { Random } from '../../numeric/random.js';

const NU = 1;
/** κ − d: the least whole number for which the covariance has a mean. */
const SPARE_DEGREES = 2;

/** The prior of the paper's Gaussian study: κ = d + 2, Ψ = I, ν = 1, m = 0. */
export function studyPrior(dimension: number): WishartPrior {
  return { mean: new Array<number>(dimension).fill(0), nu: NU, kappa: dimension + SPARE_DEGREES, psi: 1 };
}

/**
 * The points of one cluster whose mean and covariance are drawn from `studyPrior`, without forming the d×d
 * covariance. They are matrix-t: U^½·A⁻ᵀ·Z, where U = I + 11ᵀ/ν, A is the Bartlett factor of an n×n Wishart matrix
 * with κ − d + n degrees of freedom, and Z is standard normal.
 */
export function drawCluster(count: number, dimension: number, random: Random): number[][] {
  const points: number[][] = [];
  const total = new Array<number>(dimension).fill(0);
  // Back substitution, from the last row of Aᵀ, drawing each entry as it is needed.
  for (let done = 0; done < count; done++) {
    const point = total.map(() => random.normal());
    for (const other of points) {
      const entry = random.normal();
      for (let j = 0; j < dimension; j++) point[j] -= entry * other[j];
    }
    const diagonal = Math.sqrt(2 * random.gamma((SPARE_DEGREES + 1 + done) / 2));
    for (let j = 0; j < dimension; j++) total[j] += point[j] /= diagonal;
    points.push(point);
  }
  const shift = (Math.sqrt(1 + count / NU) - 1) / count;
  return points.map((point) => point.map((value, j) => value + shift * total[j]));
}

/** Two clusters of `items`/2 points each, in random order, with their true labels. */
export function drawGaussianSet(
  items: number,
  dimension: number,
  random: Random,
): { rows: number[][]; truth: number[] } {
  const sizes = [items / 2, items / 2];
  const clusters = sizes.map((size) => drawCluster(size, dimension, random));
  const truth = shuffledLabels(sizes, random);
  const used = sizes.map(() => 0);
  return { rows: truth.map((label) => clusters[label][used[label]++]), truth };
}
