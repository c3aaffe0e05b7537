/** How a proposal stands among the others: whether other levels agree with it, and whether it is like the image's grains. */
import { sum } from '../../numeric/statistics.js';
import type { Proposal } from '../network/proposals.js';
import { kinOf } from './kin.js';
import { chanceOf, type Measures } from './perceptron.js';

/** One proposal lies within another when they share this much of it, and it is under this share of the other's area. */
export const WITHIN = { shared: 0.7, area: 0.5 };

export const isWithin = (part: Proposal, whole: Proposal, shared: number): boolean =>
  shared >= WITHIN.shared * part.area && part.area < WITHIN.area * whole.area;

/** The shared area over the area of their union. */
export const agreementOf = (a: Proposal, b: Proposal, shared: number): number =>
  shared / (a.area + b.area - shared);

function relationsOf(proposal: Proposal): Measures {
  let twins = 0;
  let union = 0;
  let pieces = 0;
  let bestTwin = 0;
  let closestTwin = 0;
  let holder = 0;
  let rival = 0;
  let parts = 0;
  let partCover = 0;
  let bestPart = 0;
  for (const { other, shared } of proposal.overlaps) {
    const chance = chanceOf(other.merit);
    const agreement = agreementOf(proposal, other, shared);
    if (other.bin === proposal.bin) {
      if (other.area > proposal.area) union = Math.max(union, chance);
      else pieces += (chance * shared) / proposal.area;
    } else if (agreement > 0.55) {
      twins += chance;
      bestTwin = Math.max(bestTwin, chance);
      closestTwin = Math.max(closestTwin, agreement);
    } else if (isWithin(proposal, other, shared)) {
      holder = Math.max(holder, chance);
    } else if (isWithin(other, proposal, shared)) {
      parts += chance ** 2;
      partCover += (chance * shared) / proposal.area;
      bestPart = Math.max(bestPart, chance);
    } else {
      rival = Math.max(rival, (chance * shared) / Math.min(proposal.area, other.area));
    }
  }
  return {
    union,
    pieces,
    twins,
    bestTwin,
    closestTwin,
    holder,
    rival,
    logParts: Math.log1p(parts),
    partCover,
    bestPart,
  };
}

/** For each proposal, its evidence and its standing. They stay in groups: to merge them costs more than to judge them. */
export function standingsOf(proposals: Proposal[]): Measures[][] {
  // The typical grain is weighted by its length of sure outline, so that specks do not outvote grains.
  const weights = proposals.map(({ merit, area }) => chanceOf(merit) ** 3 * Math.sqrt(area));
  const total = sum(weights);
  const typical = (measure: (proposal: Proposal) => number): number =>
    sum(proposals.map((proposal, i) => weights[i] * measure(proposal))) / total || 0;
  const logSize = typical(({ area }) => Math.log(area) / 2);
  const logStep = typical(({ evidence }) => evidence.logStep);
  const polarity = typical(({ evidence }) => evidence.polarity);
  const typicalMerit = typical(({ merit }) => merit);
  const typicalTouching = typical(({ evidence }) => evidence.touching);
  const sizeSpread = Math.sqrt(typical(({ area }) => (Math.log(area) / 2 - logSize) ** 2));
  const logLength = typical(({ evidence }) => evidence.logLength);
  const logConcavity = typical(({ evidence }) => evidence.logConcavity);
  const relations = proposals.map(relationsOf);
  const kin = kinOf(
    proposals,
    relations.map(({ twins, holder }, i) => (chanceOf(proposals[i].merit) * (1 - holder)) / (1 + twins)),
  );
  return proposals.map(({ evidence, merit, area, isSeenFiner }, i) => [
    evidence,
    relations[i],
    kin[i],
    {
      merit,
      isSeenFiner: Number(isSeenFiner),
      typicalMerit,
      typicalTouching,
      sizeSpread,
      relativeSize: Math.log(area) / 2 - logSize,
      relativeStep: evidence.logStep - logStep,
      relativeConcavity: evidence.logConcavity - logConcavity,
      unlikeLength: Math.abs(evidence.logLength - logLength),
      likePolarity: evidence.polarity * polarity,
    },
  ]);
}
