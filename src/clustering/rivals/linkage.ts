import { agnes } from 'ml-hclust';
import type { Points } from './points.js';

/** Agglomerative clustering on Euclidean distances, cut where `clusters` groups remain. Takes O(n³) time. */
export function linkage(
  points: Points,
  clusters: number,
  method: 'single' | 'average' | 'complete',
): number[] {
  const labels = points.map(() => 0);
  agnes([...points], { method })
    .group(clusters)
    .children.forEach((group, label) => {
      for (const index of group.indices()) labels[index] = label;
    });
  return labels;
}
