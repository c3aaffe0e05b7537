/** The paper's natural cost: the share of items on which two partitions disagree, under the best matching. */
import { bestAssignment } from '../numeric/assignment.js';

/** Clusters numbered from 0 by first appearance. */
export interface Partition {
  labels: Uint8Array;
  clusterCount: number;
}

/** Labels of any kind, numbered from 1 by first appearance. */
export function canonicalLabels(labels: ArrayLike<number | string>): number[] {
  const numbers = new Map<number | string, number>();
  return Array.from(labels, (label) => {
    const number = numbers.get(label) ?? numbers.size + 1;
    numbers.set(label, number);
    return number;
  });
}

/** The partition that labels from 0 to 255 induce. */
export function partitionOf(labels: ArrayLike<number>): Partition {
  const numbers: (number | undefined)[] = [];
  const renumbered = new Uint8Array(labels.length);
  let clusterCount = 0;
  for (let item = 0; item < labels.length; item++)
    renumbered[item] = numbers[labels[item]] ??= clusterCount++;
  return { labels: renumbered, clusterCount };
}

/** A text that two partitions share only when they are the same. */
export function keyOf({ labels }: Partition): string {
  return Buffer.from(labels.buffer, labels.byteOffset, labels.length).toString('latin1');
}

const MOST_CLUSTERS = 256;
const table = new Int32Array(MOST_CLUSTERS ** 2);
const scratch = new Int32Array(MOST_CLUSTERS);

/** How many items must move to turn one partition into the other. `match` receives b's cluster for each of a's. */
export function mismatchCount(a: Partition, b: Partition, match: Int32Array = scratch): number {
  const size = Math.max(a.clusterCount, b.clusterCount);
  for (let i = 0; i < size * size; i++) table[i] = 0;
  for (let item = 0; item < a.labels.length; item++) table[a.labels[item] * size + b.labels[item]]++;
  return a.labels.length - bestAssignment(table, size, match);
}

/** The cluster mismatch error between two labellings of the same items, with up to 255 clusters in each. */
export function mismatchError(a: ArrayLike<number | string>, b: ArrayLike<number | string>): number {
  const [first, second] = [a, b].map((labels) => canonicalLabels(labels));
  if (first.length !== second.length || first.includes(MOST_CLUSTERS) || second.includes(MOST_CLUSTERS)) {
    throw new RangeError(`Labellings must be of one length, with fewer than ${MOST_CLUSTERS} clusters.`);
  }
  return first.length === 0 ? 0 : mismatchCount(partitionOf(first), partitionOf(second)) / first.length;
}
