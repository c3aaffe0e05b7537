/**
 * The images of one lot. In each trait, an image is the lot's mean, plus its slope times the image's blur,
 * plus Gaussian noise. Mean and slope are integrated out; the lot's scatter, and whether it is near, are summed over.
 */
import type { ClassState } from '../types.js';
import { type BatchImages, ROUGH, SOUND, STRAY, TRAITS, varianceIndex } from './images.js';
import { NEAR_SHARE, SCATTERS } from './prior.js';

/** Σp, Σpu, Σpu², Σpy, Σpuy and Σ(py² − ln p), for precision p, blur u and trait y. */
const SUMS = 6;
/** A weight; the posterior mean of the lot's mean and slope; and their variances and covariance. */
const LAW = 6;
const LAWS = 2 * SCATTERS.length;
/** Too small to change a draw: a law's weight, an image's density so far over that as a stray, and a Gaussian's exponent. */
const NEGLIGIBLE = { weight: 1e-8, ratio: 1e-11, exponent: -25 };
/** One image changes a large lot's laws by next to nothing, so they are renewed once this share of it has moved. */
const STALE = { members: 400, share: 0.02 };

export class Batch implements ClassState {
  private readonly sums = new Float64Array(TRAITS * SCATTERS.length * SUMS);
  private readonly laws = new Float64Array(TRAITS * LAWS * LAW);
  private readonly logWeights = new Float64Array(3);
  private members = 0;
  private changes = Infinity;
  private logConditions = 0;
  private logEvidence = 0;

  /** `conditions` holds each image's, and is shared by the lots of one labelling. */
  constructor(
    private readonly images: BatchImages,
    private readonly conditions: Uint8Array,
  ) {}

  add(item: number): void {
    this.count(item, 1);
  }

  remove(item: number): void {
    this.count(item, -1);
  }

  /** The log density of the members and their conditions. */
  logMarginal(): number {
    if (this.changes > 0) this.renew();
    return this.logEvidence + this.logConditions;
  }

  logPredictive(item: number): number {
    const { priors, logPriors } = this.images;
    const placed = this.jointDensity(item, SOUND) + this.jointDensity(item, ROUGH);
    return placed > 0 ? Math.log(placed + priors[3 * item + STRAY]) : logPriors[3 * item + STRAY];
  }

  settle(item: number, choose: (logWeights: Float64Array) => number): void {
    this.conditions[item] = choose(this.byCondition(item));
  }

  /** For an image that is not a member: the log density of it and each condition. The array is reused. */
  byCondition(item: number): Float64Array {
    const { logWeights } = this;
    logWeights[SOUND] = Math.log(this.jointDensity(item, SOUND));
    logWeights[ROUGH] = Math.log(this.jointDensity(item, ROUGH));
    logWeights[STRAY] = this.images.logPriors[3 * item + STRAY];
    return logWeights;
  }

  private jointDensity(item: number, condition: number): number {
    if (this.changes > (this.members > STALE.members ? STALE.share * this.members : 0)) this.renew();
    const { priors } = this.images;
    const least = NEGLIGIBLE.ratio * priors[3 * item + STRAY];
    let density = priors[3 * item + condition];
    for (let trait = 0; trait < TRAITS; trait++) {
      density *= this.density(item, condition, trait);
      if (density <= least) return 0;
    }
    return density;
  }

  private density(item: number, condition: number, trait: number): number {
    const { laws } = this;
    const { offsets, blurs, variances } = this.images;
    const y = offsets[item * TRAITS + trait];
    const u = blurs[item * TRAITS + trait];
    const own = varianceIndex(item, condition, trait);
    let total = 0;
    for (let law = 0, at = trait * LAWS * LAW; law < LAWS; law++, at += LAW) {
      if (laws[at] < NEGLIGIBLE.weight) continue;
      const residual = y - laws[at + 1] - laws[at + 2] * u;
      const variance = variances[own + (law >> 1)] + laws[at + 3] + u * (2 * laws[at + 5] + u * laws[at + 4]);
      const exponent = (-0.5 * residual * residual) / variance;
      if (exponent > NEGLIGIBLE.exponent) total += (laws[at] * Math.exp(exponent)) / Math.sqrt(variance);
    }
    return total;
  }

  private count(item: number, sign: number): void {
    const { sums } = this;
    const { offsets, blurs, variances, logVariances, logPriors } = this.images;
    const condition = this.conditions[item];
    this.logConditions += sign * logPriors[3 * item + condition];
    if (condition === STRAY) return;
    this.members += sign;
    this.changes++;
    for (let trait = 0, at = 0, own = varianceIndex(item, condition, 0); trait < TRAITS; trait++) {
      const y = offsets[item * TRAITS + trait];
      const u = blurs[item * TRAITS + trait];
      for (let scatter = 0; scatter < SCATTERS.length; scatter++, at += SUMS, own++) {
        const p = sign / variances[own];
        sums[at] += p;
        sums[at + 1] += p * u;
        sums[at + 2] += p * u * u;
        sums[at + 3] += p * y;
        sums[at + 4] += p * u * y;
        sums[at + 5] += p * y * y + sign * logVariances[own];
      }
    }
  }

  private renew(): void {
    this.changes = 0;
    this.logEvidence = 0;
    for (let trait = 0; trait < TRAITS; trait++) this.logEvidence += this.renewTrait(trait);
  }

  /** Bayesian linear regression under each law. Returns the log of their summed evidence. */
  private renewTrait(trait: number): number {
    const { sums, laws } = this;
    const { near, far, slope } = this.images.prior.traits[trait];
    const first = trait * LAWS * LAW;
    let top = -Infinity;
    for (let law = 0, at = first; law < LAWS; law++, at += LAW) {
      const from = (trait * SCATTERS.length + (law >> 1)) * SUMS;
      const between = law & 1 ? far : near;
      const a = sums[from] + 1 / (between * between);
      const b = sums[from + 1];
      const c = sums[from + 2] + 1 / (slope * SCATTERS[law >> 1].factor) ** 2;
      const inverse = 1 / (a * c - b * b);
      laws[at + 1] = (c * sums[from + 3] - b * sums[from + 4]) * inverse;
      laws[at + 2] = (a * sums[from + 4] - b * sums[from + 3]) * inverse;
      laws[at + 3] = c * inverse;
      laws[at + 4] = a * inverse;
      laws[at + 5] = -b * inverse;
      laws[at] = (laws[at + 1] * sums[from + 3] + laws[at + 2] * sums[from + 4] - sums[from + 5]) / 2;
      top = Math.max(top, laws[at]);
    }
    let total = 0;
    for (let law = 0, at = first; law < LAWS; law++, at += LAW) {
      const { probability, factor } = SCATTERS[law >> 1];
      const share = (probability / factor) * (law & 1 ? (1 - NEAR_SHARE) / far : NEAR_SHARE / near);
      const volume = Math.sqrt(laws[at + 3] * laws[at + 4] - laws[at + 5] * laws[at + 5]) / slope;
      total += laws[at] = share * volume * Math.exp(laws[at] - top);
    }
    for (let law = 0, at = first; law < LAWS; law++, at += LAW) laws[at] /= total;
    return top + Math.log(total);
  }
}
