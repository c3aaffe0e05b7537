import { mismatchError } from '../clustering/cost.js';
import type { RivalMethod } from '../clustering/methods.js';
import { type RivalOptions, runRival } from '../clustering/rivals/index.js';
import type { Score } from './scores.js';

/** `random` deals equal halves, as the paper says; `coin-flips` labels each item on its own, as its figures suggest. */
export type StudyRival = RivalMethod | 'coin-flips';

export interface LabelledSet {
  rows: readonly (readonly number[])[];
  truth: readonly number[];
}

/** A rival's error on one set. It is told that there are two clusters, but not their sizes. */
export async function scoreRival(
  method: StudyRival,
  { rows, truth }: LabelledSet,
  options: Omit<RivalOptions, 'clusters' | 'sizes'>,
): Promise<Score> {
  const sizes = method === 'random' ? [Math.ceil(rows.length / 2), Math.floor(rows.length / 2)] : undefined;
  const labels = await runRival(method === 'coin-flips' ? 'random' : method, rows, {
    ...options,
    clusters: 2,
    sizes,
  });
  return { error: mismatchError(labels, truth), predictedError: null };
}
