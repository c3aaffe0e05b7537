/** Seen from afar, a dish, an aperture or a catalyst's support is one fine grain. Seen closer, it is the ground of many. */
import { chanceOf } from '../confidence/perceptron.js';
import { agreementOf, isWithin } from '../confidence/standing.js';
import type { Proposal } from './proposals.js';

/** A support carries at least this many sure grains, at one level. */
const LEAST_CARRIED = 6;
/** Each is this sure on its own evidence, and has bare ground along all but this share of its outline, unlike a bump on a grain. */
const CARRIED = { chance: 0.75, touching: 0.1, haze: 0.2 };

function isSupport(proposal: Proposal): boolean {
  const counts = new Map<number, number>();
  for (const { other, shared } of proposal.overlaps) {
    const { touching, haze } = other.evidence;
    const standsFree =
      chanceOf(other.merit) >= CARRIED.chance && touching <= CARRIED.touching && haze <= CARRIED.haze;
    if (standsFree && isWithin(other, proposal, shared))
      counts.set(other.bin, (counts.get(other.bin) ?? 0) + 1);
  }
  return Math.max(0, ...counts.values()) >= LEAST_CARRIED;
}

/** The proposals that are no supports, which forget that they overlapped any. Only likely supports are counted, each once. */
export function withoutSupports(all: Proposal[]): { proposals: Proposal[]; supportCount: number } {
  const supports = new Set(all.filter(isSupport));
  if (supports.size === 0) return { proposals: all, supportCount: 0 };
  const copies = new Map(all.filter((each) => !supports.has(each)).map((each) => [each, { ...each }]));
  for (const copy of copies.values()) {
    copy.overlaps = copy.overlaps.flatMap(({ other, shared }) => {
      const kept = copies.get(other);
      return kept ? { other: kept, shared } : [];
    });
  }
  const isSurestOfItsKind = (support: Proposal): boolean =>
    support.merit > 0 &&
    !support.overlaps.some(
      ({ other, shared }) =>
        supports.has(other) && other.merit > support.merit && agreementOf(support, other, shared) > 0.5,
    );
  return { proposals: [...copies.values()], supportCount: [...supports].filter(isSurestOfItsKind).length };
}
