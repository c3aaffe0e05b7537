/** The normal-inverse-Wishart class of the paper's section 2.2, in coordinates where m = 0 and Ψ = I. */
import { dot, scatterMatrix, solveLower, updateFactor, weightedMean } from '../../numeric/dense.js';
import { logGamma } from '../../numeric/log-space.js';
import { sum } from '../../numeric/statistics.js';
import { bitCount } from '../../numeric/walsh-hadamard.js';
import type { ClassState } from '../types.js';
import { type Whitened, withinSpan } from './whitening.js';

/** A downdate that shrinks the determinant by more than e to this power has lost too many digits. */
const WORST_DOWNDATE = -16;

export interface WishartData extends Whitened {
  nu: number;
  kappa: number;
  /** By the number of members: the part of the next item's log density that depends on no coordinates. */
  constants: Float64Array;
}

export function wishartData(whitened: Whitened, nu: number, kappa: number): WishartData {
  const { points, dimension, logDeterminant } = whitened;
  const constants = Float64Array.from(points, (_, count) => {
    const degrees = kappa + count + 1;
    const logShrinkage = Math.log((nu + count) / (nu + count + 1) / Math.PI);
    const logGammas = logGamma(degrees / 2) - logGamma((degrees - dimension) / 2);
    return logGammas + (dimension * logShrinkage - logDeterminant) / 2;
  });
  return { ...whitened, nu, kappa, constants };
}

/** The predictive Student law of a class, however its determinant is kept. */
export abstract class WishartPredictive implements ClassState {
  protected abstract readonly count: number;
  /** Of Ψ + Ψ*. */
  protected abstract readonly logDeterminant: number;

  constructor(protected readonly data: WishartData) {}

  abstract add(item: number): void;
  abstract remove(item: number): void;
  /** The share by which a non-member would raise |Ψ + Ψ*|. Times `degrees`/d, it follows Fisher's law. */
  abstract distance(item: number): number;

  get degrees(): number {
    return this.data.kappa + this.count + 1 - this.data.dimension;
  }

  logPredictive(item: number): number {
    const { constants, kappa } = this.data;
    const logGrowth = Math.log1p(this.distance(item));
    return constants[this.count] - (this.logDeterminant + (kappa + this.count + 1) * logGrowth) / 2;
  }
}

/** Keeps the Cholesky factor of Ψ + Ψ* by rank-one updates. */
export class WishartClass extends WishartPredictive {
  private readonly members = new Set<number>();
  private readonly mean: Float64Array;
  private readonly factor: Float64Array;
  private readonly scratch: Float64Array;
  protected logDeterminant = 0;

  constructor(data: WishartData) {
    super(data);
    const size = data.points[0].length;
    this.mean = new Float64Array(size);
    this.scratch = new Float64Array(size);
    this.factor = new Float64Array(size * size);
    this.rebuild();
  }

  add(item: number): void {
    this.logDeterminant += updateFactor(this.factor, this.residual(item), 1);
    this.members.add(item);
    this.shiftMean(item, 1);
  }

  remove(item: number): void {
    this.members.delete(item);
    this.shiftMean(item, -1);
    const change = updateFactor(this.factor, this.residual(item), -1);
    this.logDeterminant += change;
    if (!(change > WORST_DOWNDATE)) this.rebuild();
  }

  get count(): number {
    return this.members.size;
  }

  distance(item: number): number {
    return solveLower(this.factor, this.residual(item));
  }

  /** The log density of an item given the other members. One that is a member is not taken out and put back, which is slow. */
  logPredictiveGivenOthers(item: number, isMember: boolean): number {
    const { data, mean, scratch, count } = this;
    const point = data.points[item];
    for (let i = 0; i < point.length; i++) scratch[i] = point[i] - mean[i];
    const sign = isMember ? -1 : 1;
    const precision = data.nu + count;
    const logRatio = Math.log(1 + (sign * precision * solveLower(this.factor, scratch)) / (precision + sign));
    const logPower = this.logDeterminant + sign * (data.kappa + count + sign) * logRatio;
    return data.constants[isMember ? count - 1 : count] - logPower / 2;
  }

  /** The log density of all the members: the sum of their predictive densities as each joined. */
  logMarginal(): number {
    const { constants, kappa } = this.data;
    return sum(constants.subarray(0, this.count)) - ((kappa + this.count) * this.logDeterminant) / 2;
  }

  /** The v for which Ψ + Ψ* gains vvᵀ when an item joins. */
  private residual(item: number): Float64Array {
    const precision = this.data.nu + this.members.size;
    const scale = Math.sqrt(precision / (precision + 1));
    const point = this.data.points[item];
    for (let i = 0; i < point.length; i++) this.scratch[i] = scale * (point[i] - this.mean[i]);
    return this.scratch;
  }

  private shiftMean(item: number, sign: number): void {
    const step = sign / (this.data.nu + this.members.size);
    const point = this.data.points[item];
    for (let i = 0; i < point.length; i++) this.mean[i] += step * (point[i] - this.mean[i]);
  }

  private rebuild(): void {
    const members = [...this.members];
    this.members.clear();
    this.mean.fill(0);
    this.factor.fill(0);
    for (let i = 0; i < this.factor.length; i += this.mean.length + 1) this.factor[i] = 1;
    this.logDeterminant = 0;
    for (const item of members) this.add(item);
  }
}

/** The posterior's mean and Ψ + Ψ*, when each item belongs to the class by a share. The prior's mean counts as ν items. */
export function wishartPosterior(
  { points, nu }: WishartData,
  shares: Float64Array,
): { mean: number[]; scale: number[][] } {
  const all = [...points, points[0].map(() => 0)];
  const weights = [...shares, nu];
  const mean = weightedMean(all, weights);
  const scale = scatterMatrix(all, weights, mean);
  scale.forEach((row, i) => row[i]++);
  return { mean, scale };
}

/**
 * The log marginal density of every subset of up to `largest` items, indexed by bit mask.
 * |Ψ + Ψ*| = |U + YYᵀ| / |U| with U = I + 11ᵀ/ν, and the numerator is a principal minor of one n×n Gram matrix.
 * Gram–Schmidt down the tree of subsets gives each minor in O(n), whatever d is.
 */
export function wishartSubsets({ points, nu, kappa, constants }: WishartData, largest: number): Float64Array {
  const count = points.length;
  const vectors = points.map((point, item) => {
    const unit = points.map((_, other) => Number(other === item));
    return Float64Array.from([...unit, 1 / Math.sqrt(nu), ...point]);
  });
  const table = principalLogMinors(withinSpan(vectors), largest);
  const offsets = [0];
  for (let size = 1; size <= count; size++) offsets.push(offsets[size - 1] + constants[size - 1]);
  const logU = offsets.map((_, size) => Math.log1p(size / nu));
  for (let mask = 1; mask < table.length; mask++) {
    const size = bitCount(mask);
    table[mask] = offsets[size] - ((kappa + size) / 2) * (table[mask] - logU[size]);
  }
  return table;
}

function principalLogMinors(vectors: Float64Array[], largest: number): Float64Array {
  const count = vectors.length;
  const table = new Float64Array(2 ** count);
  // At each depth: the vectors, less their projections on those chosen so far.
  const levels = [vectors, ...vectors.map(() => vectors.map(() => new Float64Array(count)))];
  const visit = (first: number, depth: number, mask: number): void => {
    for (let item = first; item < count; item++) {
      const chosen = levels[depth][item];
      const squares = dot(chosen, chosen);
      table[mask | (1 << item)] = table[mask] + Math.log(squares);
      if (depth + 1 >= largest) continue;
      for (let later = item + 1; later < count; later++) {
        const from = levels[depth][later];
        const to = levels[depth + 1][later];
        const step = dot(chosen, from) / squares;
        for (let i = 0; i < count; i++) to[i] = from[i] - step * chosen[i];
      }
      visit(item + 1, depth + 1, mask | (1 << item));
    }
  };
  visit(0, 0, 0);
  return table;
}
