import { grouped } from '../collections.js';
import { counted, listed } from '../words.js';
import type { Clustering } from './schema.js';

/** How another grouping differs from the chosen one, in words that follow a colon. */
export function describeAlternative({ labels, items, sizes }: Clustering, other: readonly number[]): string {
  const groups = [...grouped(other.map((label, row) => [label, row])).values()];
  const claimed = new Set<number>();
  // The largest group to hold most of a cluster stands for it. Any other has been split off.
  const changes = groups
    .toSorted((a, b) => b.length - a.length)
    .flatMap((rows) => {
      const parts = grouped(rows.map((row) => [labels[row], row]));
      const held = [...parts].flatMap(([cluster, own]) =>
        2 * own.length >= sizes[cluster - 1] && !claimed.has(cluster) ? cluster : [],
      );
      for (const cluster of held) claimed.add(cluster);
      if (held.length > 1) return `clusters ${held.sort((a, b) => a - b).join(' and ')} as one`;
      return held.length === 0 ? `${listed(rows.map((row) => items[row]))} apart` : [];
    });
  return [counted(groups.length, 'group'), changes.join('; ')].filter(Boolean).join(', with ');
}
