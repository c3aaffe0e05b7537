/** Learns the batches model's prior from images of known lots. */
import type { Labelling, Rows } from '../types.js';
import { jointLogLikelihood, likeliestConditions } from './conditions.js';
import { batchImages, ROUGH, STRAY } from './images.js';
import { type BatchPrior, DEFAULT_PRIOR, RESOLUTIONS, type TraitPrior } from './prior.js';

/** What lots can show of themselves. How far the most unlike lot may lie, a few references cannot. */
const LEARNT: readonly (keyof TraitPrior)[] = ['grain', 'field', 'doubt', 'sizeDoubt', 'slope'];
/** Each figure is log-normal about its default with this spread, so that few images move it little. */
const LOG_SPREAD = 0.7;
/** The default shares of rough and stray images weigh as much as this many images. */
const PRIOR_IMAGES = 60;
/** Each figure is multiplied or divided by these in turn, for as long as that gains. */
const STEPS = [2, 1.4, 1.15];

/**
 * The posterior mode, by coordinate ascent. The images' conditions are settled afresh before each pass. `between`
 * holds each trait's variance between the lots, which is how near a new one is expected to lie.
 */
export function learnBatchPrior(rows: Rows, lots: Labelling, between: readonly number[]): BatchPrior {
  const prior = structuredClone(DEFAULT_PRIOR);
  prior.traits.forEach((trait, index) => {
    trait.near = Math.min(trait.far, Math.max(RESOLUTIONS[index], Math.sqrt(between[index])));
  });
  for (const step of STEPS) {
    const conditions = likeliestConditions(batchImages(rows, prior), lots);
    const shareOf = (condition: number, usual: number): number =>
      (conditions.filter((own) => own === condition).length + PRIOR_IMAGES * usual) /
      (rows.length + PRIOR_IMAGES);
    prior.roughShare = Math.min(0.4, Math.max(0.02, shareOf(ROUGH, DEFAULT_PRIOR.roughShare)));
    prior.strayShare = Math.min(0.1, Math.max(0.01, shareOf(STRAY, DEFAULT_PRIOR.strayShare)));
    prior.traits.forEach((trait, index) => {
      for (const key of LEARNT) {
        const scoreAt = (value: number): number => {
          trait[key] = value;
          const departure = Math.log(value / DEFAULT_PRIOR.traits[index][key]) / LOG_SPREAD;
          return jointLogLikelihood(batchImages(rows, prior), conditions, lots) - departure ** 2 / 2;
        };
        let best = { value: trait[key], score: scoreAt(trait[key]) };
        for (const factor of [step, 1 / step]) {
          for (let score; (score = scoreAt(best.value * factor)) > best.score;)
            best = { value: trait[key], score };
        }
        trait[key] = best.value;
      }
    });
  }
  return prior;
}
