import type { ClassState } from '../types.js';
import type { Whitened } from './whitening.js';

/**
 * A class of known covariance whose mean is N(0, Σ/ν) in whitened coordinates; known when ν is infinite.
 * An item of weight w has covariance Σ/w.
 */
export class RandomMeanClass implements ClassState {
  private readonly sum: Float64Array;
  /** ν plus the members' weights. */
  private precision: number;

  constructor(
    private readonly data: Omit<Whitened, 'diagonal'>,
    nu: number,
    private readonly weights?: Float64Array,
  ) {
    this.sum = new Float64Array(data.points[0].length);
    this.precision = nu;
  }

  add(item: number, sign = 1): void {
    const weight = sign * (this.weights?.[item] ?? 1);
    const point = this.data.points[item];
    for (let i = 0; i < point.length; i++) this.sum[i] += weight * point[i];
    this.precision += weight;
  }

  remove(item: number): void {
    this.add(item, -1);
  }

  logPredictive(item: number): number {
    const { dimension, logDeterminant } = this.data;
    const logVariance = Math.log(2 * Math.PI * this.variance(item));
    return -0.5 * (this.distance(item) + dimension * logVariance + logDeterminant);
  }

  /** The squared distance of a non-member under the predictive law, which is χ² with d degrees of freedom. */
  distance(item: number): number {
    const point = this.data.points[item];
    const share = 1 / this.precision;
    let squares = 0;
    for (let i = 0; i < point.length; i++) {
      const residual = point[i] - this.sum[i] * share;
      squares += residual * residual;
    }
    return squares / this.variance(item);
  }

  private variance(item: number): number {
    return 1 / (this.weights?.[item] ?? 1) + 1 / this.precision;
  }
}
