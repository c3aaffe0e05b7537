import type { Points } from './points.js';

/** With more than two classes, each round refines the last; this many leaves little to gain. */
const ROUNDS = 5;

/**
 * Labels with exactly these class sizes and a high total of `scores[class][item]`: the highest, for two classes.
 * Each class is given a price at which just its share of the items prefer it; then the keenest choose first.
 */
export function fillQuotas(scores: Points, sizes: readonly number[]): number[] {
  const items = [...scores[0].keys()];
  const prices = sizes.map(() => 0);
  const marginOf = (k: number, item: number, from: number): number => {
    let rival = -Infinity;
    for (let other = from; other < sizes.length; other++) {
      if (other !== k) rival = Math.max(rival, scores[other][item] - prices[other]);
    }
    return scores[k][item] - rival;
  };
  for (let round = 0; sizes.length > 2 && round < ROUNDS; round++) {
    sizes.forEach((size, k) => {
      const margins = items.map((item) => marginOf(k, item, 0)).sort((a, b) => b - a);
      prices[k] = (margins[Math.max(size - 1, 0)] + margins[Math.min(size, items.length - 1)]) / 2;
    });
  }
  const labels = items.map(() => sizes.length - 1);
  for (let k = 0, waiting = items; k < sizes.length - 1; k++) {
    const margins = labels.map((_, item) => marginOf(k, item, k));
    waiting.sort((a, b) => margins[b] - margins[a]);
    for (const item of waiting.slice(0, sizes[k])) labels[item] = k;
    waiting = waiting.slice(sizes[k]);
  }
  return labels;
}
