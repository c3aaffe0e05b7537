/** Summaries of a posterior that is held as a list of partitions, enumerated or drawn. */
import { keyOf, mismatchCount, type Partition } from './cost.js';

export interface WeightedPartition extends Partition {
  weight: number;
}

/** Each distinct partition once, with weights that add up to 1, heaviest first. */
export function tally(partitions: Iterable<Partition & { weight?: number }>): WeightedPartition[] {
  const distinct = new Map<string, WeightedPartition>();
  let total = 0;
  for (const partition of partitions) {
    const { labels, clusterCount, weight = 1 } = partition;
    const key = keyOf(partition);
    const known = distinct.get(key);
    if (known) known.weight += weight;
    else distinct.set(key, { labels, clusterCount, weight });
    total += weight;
  }
  for (const partition of distinct.values()) partition.weight /= total;
  return [...distinct.values()].sort((a, b) => b.weight - a.weight);
}

export function expectedError(references: readonly WeightedPartition[], candidate: Partition): number {
  let total = 0;
  for (const reference of references) total += reference.weight * mismatchCount(reference, candidate);
  return total / candidate.labels.length;
}

/**
 * By item and then cluster: the weight of references that put the item there, once each is matched to the
 * candidate. `width` is the most clusters in any of them.
 */
export function votesFor(
  references: readonly WeightedPartition[],
  candidate: Partition,
  width: number,
): Float64Array {
  const votes = new Float64Array(candidate.labels.length * width);
  const match = new Int32Array(width);
  for (const reference of references) {
    mismatchCount(reference, candidate, match);
    const { labels, weight } = reference;
    for (let item = 0; item < labels.length; item++) votes[item * width + match[labels[item]]] += weight;
  }
  return votes;
}

export function mostClusters(partitions: readonly Partition[]): number {
  return partitions.reduce((most, { clusterCount }) => Math.max(most, clusterCount), 0);
}

export function misplacedProbabilities(
  references: readonly WeightedPartition[],
  candidate: Partition,
): number[] {
  const width = Math.max(mostClusters(references), candidate.clusterCount);
  const votes = votesFor(references, candidate, width);
  return Array.from(candidate.labels, (label, item) => 1 - votes[item * width + label]);
}

export function coClustering(
  references: readonly { labels: ArrayLike<number>; weight: number }[],
  items: readonly number[],
): number[][] {
  const together = items.map(() => items.map(() => 0));
  for (const { labels, weight } of references) {
    const own = items.map((item) => labels[item]);
    for (let a = 0; a < own.length; a++) {
      for (let b = 0; b <= a; b++) if (own[a] === own[b]) together[a][b] += weight;
    }
  }
  return together.map((row, a) => row.map((value, b) => (b <= a ? value : together[b][a])));
}

export function countProbabilities(references: readonly WeightedPartition[]): number[] {
  const probabilities = Array<number>(mostClusters(references) + 1).fill(0);
  for (const { clusterCount, weight } of references) probabilities[clusterCount] += weight;
  return probabilities;
}

/** Only so many of the heaviest partitions are tried, each against so many. */
const SHORTLIST = { tried: 10, against: 200 };

/** Of the references with `count` clusters, the one that is nearest to the others. */
export function bestOfCount(references: readonly WeightedPartition[], count: number): Partition | undefined {
  const alike = references.filter(({ clusterCount }) => clusterCount === count).slice(0, SHORTLIST.against);
  const errors = alike.slice(0, SHORTLIST.tried).map((candidate) => expectedError(alike, candidate));
  return alike[errors.indexOf(Math.min(...errors))];
}

/** The weighted mean of the state's posterior over labellings. */
export function meanStateProbabilities(
  given: ((labels: Uint8Array) => Float64Array) | undefined,
  labellings: readonly { labels: Uint8Array; weight: number }[],
): Float64Array | undefined {
  if (!given) return undefined;
  const totals = new Float64Array(given(labellings[0].labels).length);
  for (const { labels, weight } of labellings) {
    given(labels).forEach((probability, state) => (totals[state] += weight * probability));
  }
  return totals;
}
