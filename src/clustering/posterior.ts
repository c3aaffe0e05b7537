import type { Partition } from './cost.js';

/** Expected errors closer than this are a tie, which goes to the more probable partition. */
export const TIE = 1e-10;

/** The posterior of the partition, however it was found. Nothing is computed until it is asked for. */
export interface Posterior {
  exact: boolean;
  warnings: string[];
  /** The partition of least expected error. */
  bayes(): Partition;
  /** The most probable partition; its probability is null when it is not known exactly. */
  map(): { partition: Partition; probability: number | null };
  /** A labelling of the highest probability, which also says which class is which. */
  likeliestLabelling(): Uint8Array;
  errorOf(partition: Partition): { expectedError: number; standardError?: number };
  /** For each item, the probability that the partition misplaces it. Their mean is the expected error. */
  misplaced(partition: Partition): number[];
  coClustering(items: readonly number[]): number[][];
  /** Indexed by the number of clusters. */
  countProbabilities(): number[];
  /** A good partition among those of so many clusters, if the posterior holds any. */
  bestOfCount?(count: number): Partition | undefined;
  stateProbabilities(): Float64Array | undefined;
}
