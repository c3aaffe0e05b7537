import { GranuloError } from '../../errors.js';
import type { GaussianLaw } from '../types.js';

/** An emulsion of m primitives, whose sizes r (the root of a grain's area) are gamma-distributed. */
export interface GammaEmulsion {
  /** Each primitive's share of the grains, by number. */
  shares: readonly number[];
  gammaShapes: readonly number[];
  /** The scale of the gamma law, the same for all primitives. */
  beta: number;
  grains: number;
}

/** Shares typed to six decimals, such as thirds, still count as adding up to 1. */
const SHARE_TOLERANCE = 1e-5;

function checkEmulsion({ shares, gammaShapes, beta, grains }: GammaEmulsion): void {
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (shares.some((share) => share < 0) || !(Math.abs(total - 1) < SHARE_TOLERANCE)) {
    throw new GranuloError(`The shares ${shares.join(', ')} must be 0 or more and add up to 1.`);
  }
  if (gammaShapes.length !== shares.length) {
    throw new GranuloError(`${shares.length} shares need as many gamma shapes, not ${gammaShapes.length}.`);
  }
  if (![...gammaShapes, beta, grains].every((value) => value > 0 && value < Infinity)) {
    throw new GranuloError('The gamma shapes, beta and the number of grains must all be above 0.');
  }
}

/** E[r^k] for k = 0 to 8; the variance of Σ r⁴ needs the last. */
function gammaMoments(shape: number, scale: number): number[] {
  const moments = [1];
  for (let k = 0; k < 8; k++) moments.push(moments[k] * (shape + k) * scale);
  return moments;
}

/**
 * The Gaussian law that x = [x11 … xm1, x12 … xm2] tends to as the grains grow many, when each primitive has
 * exactly its share of them. It is the delta method on the ratios x_ik = Σ_i r^(k+2) / Σ r², and for two
 * primitives equals the paper's lemma.
 */
export function asymptoticLaw(emulsion: GammaEmulsion): GaussianLaw {
  checkEmulsion(emulsion);
  const { shares, gammaShapes, beta, grains } = emulsion;
  const moments = gammaShapes.map((shape) => gammaMoments(shape, beta));
  /** What primitive i adds to Cov(Σ r^p, Σ r^q), per grain of the image. */
  const spread = (i: number, p: number, q: number): number =>
    shares[i] * (moments[i][p + q] - moments[i][p] * moments[i][q]);
  const meanArea = shares.reduce((sum, share, i) => sum + share * moments[i][2], 0);
  const areaSpread = shares.reduce((sum, _, i) => sum + spread(i, 2, 2), 0);

  const terms = [3, 4].flatMap((power) =>
    shares.map((share, i) => ({ i, power, mean: (share * moments[i][power]) / meanArea })),
  );
  const covariance = terms.map((a) =>
    terms.map((b) => {
      const numerators = a.i === b.i ? spread(a.i, a.power, b.power) : 0;
      const crossed = b.mean * spread(a.i, a.power, 2) + a.mean * spread(b.i, b.power, 2);
      return (numerators - crossed + a.mean * b.mean * areaSpread) / (grains * meanArea ** 2);
    }),
  );
  return { mean: terms.map(({ mean }) => mean), covariance };
}
