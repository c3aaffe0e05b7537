/** What the batches model believes of lots before it sees any. Every figure is in the trait's own, absolute, units. */
import { z } from 'zod';
import { CORE_TRAITS } from '../../features/core.js';

const deviation = z.number().min(1e-6).max(100);

const traitPriorSchema = z.strictObject({
  grain: deviation.describe(
    'The standard deviation between single grains, for images with too few to show it.',
  ),
  field: deviation.describe('That between fields of a lot, beyond their sampling error.'),
  doubt: deviation.describe('That added to an image whose `coreDoubt` is 1.'),
  sizeDoubt: deviation.describe('That added to an image whose `coreSizeDoubt` is 1.'),
  slope: deviation.describe(
    "That of a lot's change with `coreCoarseness`, which is the magnification effect, and with clumping.",
  ),
  near: deviation.describe('That between lots which are alike in this trait.'),
  far: deviation.describe('That between lots which are not, and of images that belong to none.'),
});
export type TraitPrior = z.infer<typeof traitPriorSchema>;

export const batchPriorSchema = z.strictObject({
  traits: z.array(traitPriorSchema).length(CORE_TRAITS.length).describe('In the order of the features.'),
  roughShare: z
    .number()
    .min(0.001)
    .max(0.4)
    .describe('The share of images that scatter far more than their lot.'),
  strayShare: z.number().min(0.001).max(0.1).describe('The share of sure images that belong to no group.'),
});
export type BatchPrior = z.infer<typeof batchPriorSchema>;

/** For each trait, a lot multiplies `grain`, `field`, the doubts and `slope` by one of these factors. */
export const SCATTERS = [
  { factor: 0.5, probability: 0.45 },
  { factor: 1.2, probability: 0.4 },
  { factor: 3, probability: 0.15 },
];
/** A rough image's standard deviations are this many times a sound one's. */
export const ROUGHNESS = 2.5;
/** For each trait, the chance that a lot is near a value that is common in the set. */
export const NEAR_SHARE = 0.9;

/** Differences of this size come from calibration, focus and pixelation, however many grains are measured. */
export const RESOLUTIONS = [0.015, 0.08, 0.05, 0.02, 0.01, 0.006];

/** Size, spread, fines, elongation, angularity and concavity. */
export const DEFAULT_PRIOR: BatchPrior = {
  traits: [
    { grain: 0.2, field: 0.015, doubt: 0.06, sizeDoubt: 0.11, slope: 0.08, near: 0.12, far: 1.2 },
    { grain: 0.4, field: 0.025, doubt: 0.15, sizeDoubt: 0.15, slope: 0.15, near: 0.06, far: 0.5 },
    { grain: 0.08, field: 0.006, doubt: 0.03, sizeDoubt: 0.04, slope: 0.04, near: 0.02, far: 0.2 },
    { grain: 0.1, field: 0.005, doubt: 0.1, sizeDoubt: 0.06, slope: 0.08, near: 0.02, far: 0.45 },
    { grain: 0.035, field: 0.002, doubt: 0.04, sizeDoubt: 0.03, slope: 0.04, near: 0.005, far: 0.12 },
    { grain: 0.01, field: 0.001, doubt: 0.02, sizeDoubt: 0.006, slope: 0.006, near: 0.002, far: 0.03 },
  ],
  roughShare: 0.06,
  strayShare: 0.05,
};
