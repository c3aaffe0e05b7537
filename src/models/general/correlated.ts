/**
 * The general model's second structure: all clusters share one full covariance Σ, which is inverse-Wishart, and
 * their means are N(0, Σ/ν). Without it, one cloud of correlated features would be cut into a string of clusters.
 */
import { factorInPlace, solveLower } from '../../numeric/dense.js';
import { drawByLogWeight, logGamma, logSumExp } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { logCentreShare, withFreeCentre } from '../conjugate/free-centre.js';
import { RandomMeanClass } from '../conjugate/random-mean.js';
import type { Sums } from '../conjugate/scatter-class.js';
import type { Structure } from './independent.js';
import type { StandardTable } from './table.js';

/** The prior's standard deviation within a cluster, relative to the whole column's. */
const SCALES = [0.9, 0.3, 0.1, 0.03];
/** The typical Mahalanobis distance between two clusters' means. */
const SEPARATIONS = [8, 25, 80];

export function correlatedStructure(table: StandardTable): Structure {
  const { points, weights, resolutions } = table;
  const size = resolutions.length;
  const kappa = size + 2;
  // The unknown centre takes one degree of freedom.
  const degrees = kappa + points.length - 1;
  const scatter = totalScatter(table);
  let constant =
    ((1 - points.length) * size * Math.log(Math.PI)) / 2 - Math.log(SCALES.length * SEPARATIONS.length);
  for (let j = 0; j < size; j++) constant += logGamma((degrees - j) / 2) - logGamma((kappa - j) / 2);
  const states = SEPARATIONS.flatMap((separation) =>
    SCALES.map((scale) => ({ nu: (2 * size) / separation ** 2, psi: (kappa / 2) * scale ** 2 })),
  );
  const factor = new Float64Array(size * size);

  /** Leaves the Cholesky factor of the posterior's scale matrix in `factor`. */
  function logMarginal(classes: readonly Sums[], { nu, psi }: (typeof states)[number]): number {
    factor.set(scatter);
    let total = (size * (kappa * Math.log(psi) - Math.log(nu))) / 2 + logCentreShare(classes.length, size);
    for (const { first, weight } of classes) {
      total += (size / 2) * Math.log(nu / (nu + weight));
      for (let i = 0; i < size; i++) {
        const share = first[i] / (nu + weight);
        for (let j = 0; j <= i; j++) factor[i * size + j] -= share * first[j];
      }
    }
    for (let i = 0; i < size; i++) factor[i * size + i] += psi;
    return total - (degrees / 2) * factorInPlace(factor, size);
  }

  return {
    work: states.length * (size ** 3 / 6 + 3 * size ** 2 + 30 * size + 60),
    logLikelihood: (classes) => constant + logSumExp(states.map((state) => logMarginal(classes, state))),
    conditional(classes, random) {
      const logWeights = Float64Array.from(states, (own) => logMarginal(classes, own));
      const state = states[drawByLogWeight(logWeights, random)];
      logMarginal(classes, state);
      const data = {
        points: whitenByDraw(points, factor, degrees, random),
        dimension: size,
        logDeterminant: 0,
      };
      return withFreeCentre(() => new RandomMeanClass(data, state.nu, weights), size);
    },
  };
}

/** The lower triangle of Σ w·xxᵀ, with each value blurred by its column's resolution. */
function totalScatter({ points, weights, resolutions }: StandardTable): Float64Array {
  const size = resolutions.length;
  const scatter = new Float64Array(size * size);
  points.forEach((point, item) => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) scatter[i * size + j] += weights[item] * point[i] * point[j];
      scatter[i * size + i] += weights[item] * resolutions[i] ** 2;
    }
  });
  return scatter;
}

/** The points in coordinates where a draw of Σ ~ IW(degrees, LLᵀ) is the identity, by Bartlett's decomposition. */
function whitenByDraw(
  points: readonly Float64Array[],
  factor: Float64Array,
  degrees: number,
  random: Random,
): Float64Array[] {
  const size = points[0].length;
  const bartlett = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    bartlett[i * size + i] = Math.sqrt(2 * random.gamma((degrees - i) / 2));
    for (let j = i + 1; j < size; j++) bartlett[i * size + j] = random.normal();
  }
  const all = new Float64Array(points.length * size);
  return points.map((point, item) => {
    const own = all.subarray(item * size, (item + 1) * size);
    own.set(point);
    solveLower(factor, own);
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = i; j < size; j++) total += bartlett[i * size + j] * own[j];
      own[i] = total;
    }
    return own;
  });
}
