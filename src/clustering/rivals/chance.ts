import type { Random } from '../../numeric/random.js';

/** Labels from 0 with these cluster sizes, in random order. */
export function shuffledLabels(sizes: readonly number[], random: Random): number[] {
  return random.shuffle(sizes.flatMap((size, label) => new Array<number>(size).fill(label)));
}

/** Labels from 0 drawn independently and evenly: coin flips, for two clusters. */
export function independentLabels(items: number, clusters: number, random: Random): number[] {
  return Array.from({ length: items }, () => random.integer(clusters));
}
