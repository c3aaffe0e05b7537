/**
 * Where a lot's mean may lie in one trait. Lots that are brought together are often alike in most traits, as two
 * batches of rods are beside one of spheres. So it lies near a value that is common in the set, or else anywhere.
 */
import { quantile } from '../../numeric/quantiles.js';
import { NEAR_SHARE, type TraitPrior } from './prior.js';

/** One Gaussian of that mixture. */
export interface LotKind {
  mean: number;
  deviation: number;
  share: number;
}

/** The quantiles of the images that stand for the common values. */
const COMMON = [0.1, 0.3, 0.5, 0.7, 0.9];
export const KINDS = COMMON.length + 1;

/** `values` are counted from their median. The least and the greatest are each one image's, and so never common. */
export function kindsOf(values: readonly number[], { near, far }: TraitPrior): LotKind[] {
  const margin = Math.min(0.5, 1 / (values.length - 1));
  return [
    ...COMMON.map((share) => ({
      mean: quantile(values, Math.min(1 - margin, Math.max(margin, share))),
      deviation: near,
      share: NEAR_SHARE / COMMON.length,
    })),
    { mean: 0, deviation: far, share: 1 - NEAR_SHARE },
  ];
}
