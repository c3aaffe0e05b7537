/**
 * The images of one lot. In each trait, an image is the lot's mean, plus its slope times the image's blur,
 * plus Gaussian noise. Mean and slope are integrated out; the lot's scatter, and its kind, are summed over.
 */
import type { ClassState } from '../types.js';
import { type BatchImages, ROUGH, SOUND, STRAY, TRAITS, varianceIndex } from './images.js';
import { KINDS } from './kinds.js';
import { SCATTERS } from './prior.js';

/** Σp, Σpu, Σpu², Σpy, Σpuy and Σ(py² − ln p), for precision p, blur u and trait y. */
const SUMS = 6;
/** A weight; the posterior mean of the lot's mean and slope; and their variances and covariance. */
const LAW = 6;
const LAWS = KINDS * SCATTERS.length;
/** Too small to change a draw: a law's weight, an image's density so far over that as a stray, and a Gaussian's exponent. */
const NEGLIGIBLE = { weight: 1e-8, ratio: 1e-11, exponent: -25 };
/** One image changes a large lot's laws by next to nothing, so they are renewed once this share of it has moved. */
const STALE = { members: 400, share: 0.02 };

export class Batch implements ClassState {
  private readonly sums = new Float64Array(TRAITS * SCATTERS.length * SUMS);
  private readonly laws = new Float64Array(TRAITS * LAWS * LAW);
  private readonly exponents = new Float64Array(LAWS);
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
    for (let scatter = 0, at = trait * LAWS * LAW; scatter < SCATTERS.length; scatter++) {
      for (const end = at + KINDS * LAW; at < end; at += LAW) {
        if (laws[at] < NEGLIGIBLE.weight) continue;
        const residual = y - laws[at + 1] - laws[at + 2] * u;
        const variance = variances[own + scatter] + laws[at + 3] + u * (2 * laws[at + 5] + u * laws[at + 4]);
        const exponent = (-0.5 * residual * residual) / variance;
        if (exponent > NEGLIGIBLE.exponent) total += (laws[at] * Math.exp(exponent)) / Math.sqrt(variance);
      }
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
    const { sums, laws, exponents } = this;
    const { slope } = this.images.prior.traits[trait];
    const first = trait * LAWS * LAW;
    let top = -Infinity;
    for (let scatter = 0, law = 0, at = first; scatter < SCATTERS.length; scatter++) {
      const { probability, factor } = SCATTERS[scatter];
      const from = (trait * SCATTERS.length + scatter) * SUMS;
      const b = sums[from + 1];
      const c = sums[from + 2] + 1 / (slope * factor) ** 2;
      for (const { mean, deviation, share } of this.images.kinds[trait]) {
        const precision = 1 / (deviation * deviation);
        const a = sums[from] + precision;
        const pull = sums[from + 3] + precision * mean;
        const inverse = 1 / (a * c - b * b);
        laws[at] = (probability * share * Math.sqrt(inverse)) / (slope * factor * deviation);
        laws[at + 1] = (c * pull - b * sums[from + 4]) * inverse;
        laws[at + 2] = (a * sums[from + 4] - b * pull) * inverse;
        laws[at + 3] = c * inverse;
        laws[at + 4] = a * inverse;
        laws[at + 5] = -b * inverse;
        const explained = laws[at + 1] * pull + laws[at + 2] * sums[from + 4];
        exponents[law] = (explained - sums[from + 5] - precision * mean * mean) / 2;
        top = Math.max(top, exponents[law++]);
        at += LAW;
      }
    }
    let total = 0;
    for (let law = 0, at = first; law < LAWS; law++, at += LAW)
      total += laws[at] *= Math.exp(exponents[law] - top);
    for (let law = 0, at = first; law < LAWS; law++, at += LAW) laws[at] /= total;
    if (this.members > STALE.members) this.poolKinds(first);
    return top + Math.log(total);
  }

  /** A large lot's mean is the same whatever its kind, so for each scatter the likeliest kind stands for all. */
  private poolKinds(first: number): void {
    const { laws } = this;
    for (let start = first; start < first + LAWS * LAW; start += KINDS * LAW) {
      let [likeliest, total] = [start, 0];
      for (let at = start; at < start + KINDS * LAW; at += LAW)
        if (laws[at] > laws[likeliest]) likeliest = at;
      for (let at = start; at < start + KINDS * LAW; at += LAW) {
        total += laws[at];
        laws[at] = 0;
      }
      laws[likeliest] = total;
    }
  }
}
