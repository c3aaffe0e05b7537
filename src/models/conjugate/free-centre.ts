/**
 * The general model does not know where the clusters' common centre is. Fixing it at the table's mean would
 * charge one cluster for a freedom that it does not use. With a flat prior on it, K clusters whose means have
 * standard deviation τ gain a factor √(2πτ²/K) for each feature (Laplace's approximation about the mean).
 */
import type { ClassState } from '../types.js';

/** The log of that factor's K^(−1/2), over `dimension` features. */
export function logCentreShare(clusterCount: number, dimension: number): number {
  return (-dimension / 2) * Math.log(Math.max(1, clusterCount));
}

/** Classes that count how many of them are in use, and charge an item that would open another. */
export function withFreeCentre(newClass: () => ClassState, dimension: number): () => ClassState {
  let inUse = 0;
  return () => {
    const state = newClass();
    let size = 0;
    return {
      add(item) {
        state.add(item);
        if (size++ === 0) inUse++;
      },
      remove(item) {
        state.remove(item);
        if (--size === 0) inUse--;
      },
      logPredictive: (item) =>
        state.logPredictive(item) +
        (size > 0 ? 0 : logCentreShare(inUse + 1, dimension) - logCentreShare(inUse, dimension)),
    };
  };
}
