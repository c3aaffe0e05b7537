/** Within each cluster: which images belong to no group, and do too many differ by more than any lot's do? */
import { normaliseLogs } from '../../numeric/log-space.js';
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import { membersOf } from '../classes.js';
import { farOutTail } from '../tails.js';
import type { Fit, Labelling } from '../types.js';
import { batchOf, likeliestConditions } from './conditions.js';
import { type BatchImages, SIZE, SOUND, STRAY, TRAITS, varianceIndex } from './images.js';
import { profileOf, WIDEST } from './profile.js';

/** An image is far out past so many standard deviations of the most scattered lot; size is held to fewer. */
const FAR_OUT = { size: 2.5, other: 4 };

export function batchFit(images: BatchImages, labels: Labelling): Fit {
  const { offsets, variances, blurs, prior } = images;
  const conditions = likeliestConditions(images, labels);
  const items: Fit['items'] = [];
  const groups = membersOf(labels).flatMap((members) => {
    if (members.length === 0) return [];
    const profile = profileOf(images, members);
    const batch = batchOf(images, conditions, members);
    for (const item of members) {
      const scores = prior.traits.map(({ slope }, trait) => {
        const magnification = (slope * (blurs[item * TRAITS + trait] - profile.blurs[trait])) ** 2;
        const variance = variances[varianceIndex(item, SOUND, trait) + WIDEST] + magnification;
        return (offsets[item * TRAITS + trait] - profile.centre[trait]) / Math.sqrt(variance);
      });
      batch.remove(item);
      const apart = members.length > 1 ? normaliseLogs(batch.byCondition(item))[STRAY] : 0;
      batch.add(item);
      // The model expects strays, so no one image counts against it.
      items[item] = { pValue: 1, scores, apart };
    }
    const farOut = members.filter((item) =>
      items[item].scores.some(
        (score, trait) => Math.abs(score) > (trait === SIZE ? FAR_OUT.size : FAR_OUT.other),
      ),
    );
    const byTrait = prior.traits.map((_, trait) =>
      sum(farOut.map((item) => Math.abs(items[item].scores[trait]))),
    );
    return {
      members,
      farOut,
      column: indexOfLargest(byTrait),
      pValue: farOutTail(farOut.length, members.length),
    };
  });
  return { items, groups };
}
