/** The partition of least mean misclustering cost against a set of posterior draws. */
import { bestAssignment } from '../../numeric/assignment.js';
import { indexOfLargest } from '../../numeric/statistics.js';
import { keyOf, type Partition, partitionOf } from '../cost.js';
import { TIE } from '../posterior.js';
import { expectedError, mostClusters, votesFor, type WeightedPartition } from '../weighted-partitions.js';

/** In multiply-adds: for all the starts together, and for one pass of single moves. */
const SEARCH_WORK = 2e8;
const MOST_STARTS = 24;
const MOST_ROUNDS = 20;

interface Scored {
  partition: Partition;
  error: number;
}

/** Descends by votes from `first` and from a spread of the draws, then polishes the best by single moves. */
export function searchPartition(draws: readonly WeightedPartition[], first: Partition): Partition {
  const itemCount = first.labels.length;
  const width = Math.max(mostClusters(draws), first.clusterCount);
  const affordable = SEARCH_WORK / (10 * draws.length * (itemCount + width ** 3));
  const startCount = Math.min(draws.length, MOST_STARTS, Math.ceil(affordable));
  const spread = Array.from(
    { length: startCount },
    (_, i) => draws[Math.floor((i / startCount) ** 2 * draws.length)],
  );
  const whole = partitionOf(new Uint8Array(itemCount));
  const seen = new Set<string>();
  const best = [first, ...spread, whole]
    .map((start) => descendByVotes(draws, start, width, seen))
    .reduce((a, b) => (b.error < a.error - TIE ? b : a));
  if (draws.length * itemCount * width ** 4 > SEARCH_WORK) return best.partition;
  let { partition } = best;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const moved = bestSingleMove(draws, partition, width);
    if (!moved) break;
    partition = moved;
  }
  return partition;
}

/** Matches each draw to the partition, then gives each item to its majority. Neither step can raise the cost. */
function descendByVotes(
  draws: readonly WeightedPartition[],
  start: Partition,
  width: number,
  seen: Set<string>,
): Scored {
  let partition = start;
  for (let round = 0; round < MOST_ROUNDS && !seen.has(keyOf(partition)); round++) {
    seen.add(keyOf(partition));
    const votes = votesFor(draws, partition, width);
    const labels = partition.labels.map((own, item) => {
      let winner = own;
      for (let other = 0; other < width; other++) {
        if (votes[item * width + other] > votes[item * width + winner] + TIE) winner = other;
      }
      return winner;
    });
    partition = partitionOf(labels);
  }
  return { partition, error: expectedError(draws, partition) };
}

/** Votes hold the matchings fixed, so they miss a move that pays only by changing some. */
function bestSingleMove(
  draws: readonly WeightedPartition[],
  { labels }: Partition,
  width: number,
): Partition | undefined {
  const gains = new Float64Array(labels.length * width);
  const [table, match] = [new Int32Array(width * width), new Int32Array(width)];
  for (const draw of draws) {
    table.fill(0);
    labels.forEach((own, item) => table[draw.labels[item] * width + own]++);
    const matched = bestAssignment(table, width, match);
    labels.forEach((own, item) => {
      const row = draw.labels[item] * width;
      table[row + own]--;
      for (let other = 0; other < width; other++) {
        if (other === own) continue;
        table[row + other]++;
        gains[item * width + other] += draw.weight * (bestAssignment(table, width, match) - matched);
        table[row + other]--;
      }
      table[row + own]++;
    });
  }
  const best = indexOfLargest(gains);
  return gains[best] > TIE ? partitionOf(labels.with(Math.floor(best / width), best % width)) : undefined;
}
