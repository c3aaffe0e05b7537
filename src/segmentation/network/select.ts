/** Chooses, among proposals that overlap, those that together explain the image best. */
import { chanceOf, logOddsOf, type Perceptron } from '../confidence/perceptron.js';
import { agreementOf, isWithin, standingsOf } from '../confidence/standing.js';
import type { Proposal } from './proposals.js';

/** A proposal, and the chance that it is one real grain. */
export interface Judged extends Proposal {
  confidence: number;
}

export interface Selection {
  grains: Judged[];
  /** Objects that lie apart from every grain, but are more likely not grains. */
  unlikely: Judged[];
  /** Likely grains that lie within a surer one. */
  held: Judged[];
}

/** Keeping an object raises the expected F1 when its chance is above half of that F1. */
export const LEAST_CONFIDENCE = +(process.env.LEAST ?? 0.42);
/** Below this, an object is texture or noise, and is not even counted as dropped. */
const LEAST_CHANCE = 0.1;
/** The share of a proposal that chosen ones may cover. */
const MOST_COVERED = 0.4;
/** What holds this many surer grains is their dish or their support. */
const MOST_HELD = 3;
/** A twin from a finer level gives the outline when it agrees this well, and is nearly as sure. */
const TWIN = { agreement: 0.7, confidence: 0.85 };

function finestTwin(proposal: Judged, confidences: Map<Proposal, number>): Judged {
  let finest: Proposal = proposal;
  for (const { other, shared } of proposal.overlaps) {
    const isSure = (confidences.get(other) ?? 0) >= TWIN.confidence * proposal.confidence;
    if (other.bin < finest.bin && isSure && agreementOf(proposal, other, shared) >= TWIN.agreement) finest = other;
  }
  return { ...finest, confidence: proposal.confidence };
}

export function select(proposals: Proposal[], judge: Perceptron): Selection {
  const confidences = new Map(standingsOf(proposals).map((standing, i) => [proposals[i], chanceOf(logOddsOf(judge, standing))]));
  const confidenceOf = (proposal: Proposal): number => confidences.get(proposal) ?? 0;
  const chosen = new Set<Proposal>();
  const held = new Set<Proposal>();
  const surestFirst = proposals.filter((each) => confidenceOf(each) >= LEAST_CHANCE).sort((a, b) => confidenceOf(b) - confidenceOf(a));
  for (const proposal of surestFirst) {
    const met = proposal.overlaps.filter(({ other }) => chosen.has(other));
    const covered = met.reduce((total, { shared }) => total + shared, 0);
    const parts = met.filter(({ other, shared }) => isWithin(other, proposal, shared));
    const isLikely = confidenceOf(proposal) >= LEAST_CONFIDENCE;
    if (covered <= MOST_COVERED * proposal.area && parts.length < MOST_HELD) {
      chosen.add(proposal);
      for (const { other } of isLikely ? parts : []) {
        chosen.delete(other);
        held.add(other);
      }
    } else if (isLikely && met.some(({ other, shared }) => isWithin(proposal, other, shared))) {
      if (!proposal.overlaps.some(({ other, shared }) => held.has(other) && 2 * shared > proposal.area)) held.add(proposal);
    }
  }
  const judged = (list: Set<Proposal>): Judged[] => [...list].map((each) => ({ ...each, confidence: confidenceOf(each) }));
  const objects = judged(chosen);
  return {
    grains: objects.filter(({ confidence }) => confidence >= LEAST_CONFIDENCE).map((grain) => finestTwin(grain, confidences)),
    unlikely: objects.filter(({ confidence }) => confidence < LEAST_CONFIDENCE),
    held: judged(held),
  };
}
