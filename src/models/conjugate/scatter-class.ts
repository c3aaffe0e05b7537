/**
 * A class whose features are independent, each with a mean and a variance of its own:
 * σ² is scaled inverse χ², μ | σ² ~ N(0, σ²/ν), and an item of weight w has variance σ²/w.
 * It is the one-dimensional case of wishart.ts with weights and a blur, kept apart because a move costs d, not d².
 */
import { logGamma } from '../../numeric/log-space.js';
import type { ClassState } from '../types.js';

export interface FeaturePrior {
  column: number;
  /** The degrees of freedom times the typical variance. */
  squares: number;
  nu: number;
  /** Each value counts as blurred with this variance, so scatter below it is never rewarded. */
  blur: number;
}

export interface WeightedPoints {
  points: Float64Array[];
  weights: Float64Array;
}

/** The sufficient statistics of a class. */
export class Sums {
  count = 0;
  weight = 0;
  readonly first: Float64Array;
  readonly second: Float64Array;

  constructor(protected readonly data: WeightedPoints) {
    this.first = new Float64Array(data.points[0].length);
    this.second = new Float64Array(this.first.length);
  }

  add(item: number, sign = 1): void {
    const weight = sign * this.data.weights[item];
    const point = this.data.points[item];
    this.count += sign;
    this.weight += weight;
    for (let i = 0; i < point.length; i++) {
      this.first[i] += weight * point[i];
      this.second[i] += weight * point[i] * point[i];
    }
  }

  remove(item: number): void {
    this.add(item, -1);
  }

  /** The prior's squares plus the members'. */
  posteriorSquares({ column, squares, nu, blur }: FeaturePrior): number {
    const about = this.second[column] - (this.first[column] * this.first[column]) / (nu + this.weight);
    return squares + Math.max(0, about) + blur * this.weight;
  }
}

/** The statistics of each class in use. */
export function sumsByClass(data: WeightedPoints, labels: ArrayLike<number>): Sums[] {
  const byLabel: (Sums | undefined)[] = [];
  for (let item = 0; item < labels.length; item++) (byLabel[labels[item]] ??= new Sums(data)).add(item);
  return byLabel.filter((sums) => sums !== undefined);
}

/** By the number of members, the part of a feature's log marginal density that depends on nothing else. */
export function countConstants(degrees: number, itemCount: number): Float64Array {
  return Float64Array.from(
    { length: itemCount + 2 },
    (_, count) => logGamma((degrees + count) / 2) - logGamma(degrees / 2) - (count / 2) * Math.log(Math.PI),
  );
}

export interface ScatterPrior {
  degrees: number;
  /** From `countConstants`. */
  constants: Float64Array;
}

/** One feature's log marginal density over several classes, less ½ Σ log w, which no labelling changes. */
export function logMarginal(
  classes: readonly Sums[],
  feature: FeaturePrior,
  { degrees, constants }: ScatterPrior,
): number {
  let total = 0;
  let shrinkage = 1;
  for (const sums of classes) {
    total += constants[sums.count] - ((degrees + sums.count) / 2) * Math.log(sums.posteriorSquares(feature));
    shrinkage *= Math.sqrt(feature.nu / (feature.nu + sums.weight));
    if (shrinkage > 1e-200) continue;
    total += Math.log(shrinkage);
    shrinkage = 1;
  }
  return total + Math.log(shrinkage) + ((classes.length * degrees) / 2) * Math.log(feature.squares);
}

export class ScatterClass extends Sums implements ClassState {
  /** Σ log posteriorSquares over the features; NaN when the members have changed since it was taken. */
  private logSquares = NaN;

  constructor(
    data: WeightedPoints,
    private readonly features: readonly FeaturePrior[],
    private readonly prior: ScatterPrior,
  ) {
    super(data);
  }

  override add(item: number, sign = 1): void {
    super.add(item, sign);
    this.logSquares = NaN;
  }

  logPredictive(item: number): number {
    const { features, count } = this;
    const { degrees, constants } = this.prior;
    const point = this.data.points[item];
    const weight = this.data.weights[item];
    const isStale = Number.isNaN(this.logSquares);
    if (isStale) this.logSquares = 0;
    let logGrowth = 0;
    let logShrinkage = 0;
    // Logarithms are slow, so they are taken of products of a few features at a time.
    for (let start = 0; start < features.length; start += 6) {
      let squares = 1;
      let growth = 1;
      let shrinkage = 1;
      for (let i = start; i < Math.min(features.length, start + 6); i++) {
        const feature = features[i];
        const precision = feature.nu + this.weight;
        const kept = precision / (precision + weight);
        const residual = point[feature.column] - this.first[feature.column] / precision;
        const before = this.posteriorSquares(feature);
        squares *= before;
        growth *= 1 + (weight * (kept * residual * residual + feature.blur)) / before;
        shrinkage *= kept;
      }
      if (isStale) this.logSquares += Math.log(squares);
      logGrowth += Math.log(growth);
      logShrinkage += Math.log(shrinkage);
    }
    const fixed = features.length * (constants[count + 1] - constants[count]);
    return fixed + (logShrinkage - this.logSquares - (degrees + count + 1) * logGrowth) / 2;
  }
}
