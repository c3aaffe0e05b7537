import { logGamma } from '../../numeric/log-space.js';
import { sum } from '../../numeric/statistics.js';
import type { ConjugateFrame } from './conjugate.js';

/** One cluster of a collapsed Gibbs sampler. It keeps A⁻¹ (see conjugate.ts) up to date by rank-one changes. */
export class GibbsCluster {
  size = 0;
  /** Rises with every change, so that a caller can keep what it computed until then. */
  version = 0;
  private readonly width: number;
  private readonly points: Float64Array;
  private readonly inverse: Float64Array;
  private readonly image: Float64Array;
  /** By the number n of other members: the terms of the log predictive density that depend on nothing else. */
  private readonly constants: Float64Array;
  private logDet: number;

  constructor(private readonly frame: ConjugateFrame) {
    const { points, dimension, nu, kappa, logDetPsi } = frame;
    this.width = points[0].length;
    this.points = Float64Array.from(points.flat());
    this.image = new Float64Array(this.width);
    this.inverse = new Float64Array(this.width ** 2);
    for (let j = 0; j < this.width; j++)
      this.inverse[j * (this.width + 1)] = j === this.width - 1 ? 1 / nu : 1;
    this.logDet = Math.log(nu);
    this.constants = Float64Array.from(points, (_, n) => {
      const gammas = logGamma((kappa + n + 1) / 2) - logGamma((kappa + n + 1 - dimension) / 2);
      const shrinkage = (kappa + n + 1 - dimension) * Math.log1p(1 / (nu + n)) + Math.log(nu + n);
      return gammas + (shrinkage - dimension * Math.log(Math.PI) - logDetPsi) / 2;
    });
  }

  /** The Student-t log density of a point, given the cluster's other members. */
  logPredictive(item: number, isMember: boolean): number {
    const leverage = this.leverage(item);
    const others = isMember ? this.size - 1 : this.size;
    const growth = isMember ? -Math.log(1 - leverage) : Math.log(1 + leverage);
    const logDetOfOthers = isMember ? this.logDet - growth : this.logDet;
    return this.constants[others] - (logDetOfOthers + (this.frame.kappa + others + 1) * growth) / 2;
  }

  /** The log density of all the members: the sum of their predictive densities as each joined. */
  logMarginal(): number {
    const { nu, kappa } = this.frame;
    return (
      sum(this.constants.subarray(0, this.size)) +
      (kappa * Math.log(nu) - (kappa + this.size) * this.logDet) / 2
    );
  }

  /** Adds a point (+1) or removes it (−1), by the Sherman–Morrison formula. */
  change(item: number, sign: 1 | -1): void {
    const { width, inverse, image } = this;
    const ratio = 1 + sign * this.leverage(item);
    for (let p = 0; p < width; p++) {
      const factor = (sign * image[p]) / ratio;
      for (let q = 0; q <= p; q++) inverse[q * width + p] = inverse[p * width + q] -= factor * image[q];
    }
    this.logDet += Math.log(ratio);
    this.size += sign;
    this.version++;
  }

  /** uᵀA⁻¹u; leaves A⁻¹u in `image`. */
  private leverage(item: number): number {
    const { width, points, inverse, image } = this;
    const start = item * width;
    let leverage = 0;
    for (let p = 0; p < width; p++) {
      let total = 0;
      for (let q = 0; q < width; q++) total += inverse[p * width + q] * points[start + q];
      image[p] = total;
      leverage += total * points[start + p];
    }
    return leverage;
  }
}
