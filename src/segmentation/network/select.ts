/** Chooses, among proposals that overlap, those that together explain the image best. */
import { sum } from '../../numeric/statistics.js';
import { chanceOf, logOddsOf, type Judges } from '../confidence/perceptron.js';
import { agreementOf, isWithin, standingsOf } from '../confidence/standing.js';
import type { Proposal } from './proposals.js';
import { withoutSupports } from './supports.js';

/** A proposal, and the chance that it is one real grain. */
export interface Judged extends Proposal {
  confidence: number;
}

export interface Selection {
  grains: Judged[];
  /** Objects that lie apart from every grain, but are more likely not grains. */
  unlikely: Judged[];
  /** Likely grains that lie within one from a coarser level. What a coarser level sees within a grain is only a part of it. */
  held: Judged[];
  /** How many bodies were passed over as the dish or the support of smaller grains. */
  supportCount: number;
}

/** Below this, an object is texture or noise, and is not even counted as dropped. */
const LEAST_CHANCE = 0.1;
/** The share of a proposal that chosen ones may cover. */
const MOST_COVERED = 0.4;
/** What holds this many surer grains is a clump of them. */
const MOST_HELD = 3;
/** The judge knows that a fine lies within another outline. If it is this sure all the same, the fine is a grain. */
const SURE_FINE = 0.9;
/** Another level may give a grain's outline when it agrees this well, and is not much less sure. */
const TWIN = { agreement: 0.6, confidence: 0.7 };
/** In pixels of its level. A narrower grain breaks into beads there, so a finer level that has seen it speaks for it. */
const TOO_NARROW = 5;
/** An image with few objects is taken to have this many more, all sure. */
const PRIOR_GRAINS = 5;

/** How many real grains there are expected to be among the objects. */
export function expectedCount(objects: Judged[]): number {
  return sum(objects.map(({ confidence }) => confidence));
}

/** Keeping an object raises the expected F1 when its chance is over half of that F1, so the bar is lower in a heap. */
function leastConfidence(objects: Judged[]): number {
  const right = sum(objects.map(({ confidence }) => confidence ** 2));
  return (right + PRIOR_GRAINS) / (expectedCount(objects) + PRIOR_GRAINS) / 2;
}

/** Takes proposals from the surest down, each unless those already taken explain its pixels. */
function apart(confidences: Map<Proposal, number>): { chosen: Set<Proposal>; held: Set<Proposal> } {
  const [chosen, held] = [new Set<Proposal>(), new Set<Proposal>()];
  for (const [proposal, confidence] of [...confidences].sort((a, b) => b[1] - a[1])) {
    if (confidence < LEAST_CHANCE) break;
    const met = proposal.overlaps.filter(({ other }) => chosen.has(other));
    const parts = met.filter(({ other, shared }) => isWithin(other, proposal, shared));
    const isLikely = confidence > 0.5;
    if (sum(met.map(({ shared }) => shared)) <= MOST_COVERED * proposal.area && parts.length < MOST_HELD) {
      chosen.add(proposal);
      for (const { other } of isLikely ? parts : []) {
        chosen.delete(other);
        if (other.bin < proposal.bin) held.add(other);
      }
    } else if (
      isLikely &&
      met.some(({ other, shared }) => proposal.bin < other.bin && isWithin(proposal, other, shared))
    ) {
      const isKnown = proposal.overlaps.some(
        ({ other, shared }) => held.has(other) && 2 * shared > proposal.area,
      );
      if (!isKnown) held.add(proposal);
    }
  }
  return { chosen, held };
}

/**
 * A coarse level can swallow a fine beside a large grain. A held fine is free when the outlines to be drawn, each with its
 * confidence, leave it out. It is also free when it is sure, and surer than its holder, which is then drawn around it.
 */
function isFree(fine: Proposal, confidence: number, drawn: Map<Proposal, number>): boolean {
  const covers = fine.overlaps.filter(({ other, shared }) => {
    const rival = drawn.get(other);
    return rival !== undefined && !(isWithin(fine, other, shared) && confidence > Math.max(SURE_FINE, rival));
  });
  return sum(covers.map(({ shared }) => shared)) <= MOST_COVERED * fine.area;
}

export function select(all: Proposal[], judges: Pick<Judges, 'grain' | 'fit'>): Selection {
  const { proposals, supportCount } = withoutSupports(all);
  const standings = new Map(standingsOf(proposals).map((standing, i) => [proposals[i], standing]));
  const confidences = new Map(
    [...standings]
      .filter(([{ isSeenFiner, evidence }]) => !isSeenFiner || 2 ** evidence.logWidth >= TOO_NARROW)
      .map(([proposal, standing]) => [proposal, chanceOf(logOddsOf(judges.grain, ...standing))]),
  );
  const confidenceOf = (proposal: Proposal): number => confidences.get(proposal) ?? 0;
  const fitOf = (proposal: Proposal): number => logOddsOf(judges.fit, ...(standings.get(proposal) ?? []));
  const bestOutline = (proposal: Proposal): Proposal => {
    const twins = proposal.overlaps.filter(
      ({ other, shared }) =>
        agreementOf(proposal, other, shared) >= TWIN.agreement &&
        confidenceOf(other) >= TWIN.confidence * confidenceOf(proposal),
    );
    const rivals = [proposal, ...twins.map(({ other }) => other)];
    const fits = twins.length > 0 ? rivals.map(fitOf) : [0];
    return rivals[fits.indexOf(Math.max(...fits))];
  };
  const { chosen, held } = apart(confidences);
  const drawn = new Map<Proposal, number>();
  const take = (proposal: Proposal): void => {
    const outline = bestOutline(proposal);
    drawn.set(outline, Math.max(confidenceOf(proposal), drawn.get(outline) ?? 0));
  };
  chosen.forEach(take);
  for (const fine of held) {
    if (!isFree(fine, confidenceOf(fine), drawn)) continue;
    held.delete(fine);
    take(fine);
  }
  const objects = [...drawn].map(([outline, confidence]) => ({ ...outline, confidence }));
  const least = leastConfidence(objects);
  return {
    grains: objects.filter(({ confidence }) => confidence >= least),
    unlikely: objects.filter(({ confidence }) => confidence < least),
    held: [...held].map((proposal) => ({ ...proposal, confidence: confidenceOf(proposal) })),
    supportCount,
  };
}
