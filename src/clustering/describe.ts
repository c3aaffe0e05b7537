/** Puts a partition and its posterior into the user's row order and words. */
import type { DiscretePrior } from '../models/types.js';
import { indexOfLargest, mean } from '../numeric/statistics.js';
import { canonicalLabels, mismatchCount, type Partition } from './cost.js';
import { classSizes, type LabelPrior } from './label-prior.js';
import { parameterPosteriors } from './parameters.js';
import type { Posterior } from './posterior.js';
import type { Clustering } from './schema.js';

/** The co-clustering table grows with the square of its rows. */
const MOST_PAIRED_ROWS = 100;
/** With the number of clusters open, this much posterior on the largest allowed means that it binds. */
const CEILING_SHARE = 0.05;
/** Another number of clusters is shown when it is at least this probable. */
const RIVAL_COUNT = 0.1;

/** Clears rounding noise such as −1e-17, and keeps the result file short. */
function tidy(probability: number): number {
  return Math.min(1, Math.max(0, Math.round(probability * 1e12) / 1e12));
}

export function labelsInOrder(partition: Partition, places: readonly number[]): number[] {
  return canonicalLabels(places.map((place) => partition.labels[place]));
}

export function sizesOf(labels: readonly number[]): number[] {
  return classSizes(labels, labels.reduce((a, b) => Math.max(a, b)) + 1).slice(1);
}

/** An even spread over each cluster in turn, which leaves no small cluster out. */
function pairedRows({ labels, clusterCount }: Partition, places: readonly number[]): number[] {
  const rows = [...places.keys()];
  if (rows.length <= MOST_PAIRED_ROWS) return rows;
  const stride = Math.ceil(rows.length / Math.max(1, MOST_PAIRED_ROWS - clusterCount));
  const seen = new Int32Array(clusterCount);
  const isKept = labels.map((label) => Number(seen[label]++ % stride === 0));
  return rows.filter((row) => isKept[places[row]]);
}

export type Uncertainty = Pick<
  Clustering,
  | 'expectedError'
  | 'expectedErrorStandardError'
  | 'misplacedProbabilities'
  | 'coClustering'
  | 'clusterCounts'
  | 'map'
  | 'alternative'
  | 'parameters'
>;

function alternativeTo(
  { clusterCount }: Partition,
  posterior: Posterior,
  places: readonly number[],
): Pick<Clustering, 'alternative'> {
  const others = posterior.countProbabilities().map((share, count) => (count === clusterCount ? 0 : share));
  const count = indexOfLargest(others);
  const partition = others[count] >= RIVAL_COUNT ? posterior.bestOfCount?.(count) : undefined;
  if (!partition) return {};
  const { expectedError } = posterior.errorOf(partition);
  const labels = labelsInOrder(partition, places);
  return { alternative: { labels, probability: tidy(others[count]), expectedError: tidy(expectedError) } };
}

export function describeUncertainty(
  partition: Partition,
  posterior: Posterior,
  { prior, states, places }: { prior: LabelPrior; states?: DiscretePrior; places: readonly number[] },
): Uncertainty {
  const { expectedError, standardError } = posterior.errorOf(partition);
  const misplaced = posterior.misplaced(partition);
  const rows = pairedRows(partition, places);
  const map = posterior.map();
  const counts = posterior.countProbabilities();
  const stateProbabilities = posterior.stateProbabilities();
  return {
    expectedError: tidy(
      places.length > misplaced.length ? mean(places.map((place) => misplaced[place])) : expectedError,
    ),
    ...(standardError !== undefined && { expectedErrorStandardError: tidy(standardError) }),
    misplacedProbabilities: places.map((place) => tidy(misplaced[place])),
    coClustering: {
      rows,
      probabilities: posterior.coClustering(rows.map((row) => places[row])).map((row) => row.map(tidy)),
    },
    ...(prior.isAuto && {
      clusterCounts: prior.counts.map((count) => ({ count, probability: tidy(counts[count] ?? 0) })),
    }),
    ...(prior.isAuto && alternativeTo(partition, posterior, places)),
    map: {
      labels: labelsInOrder(map.partition, places),
      probability: map.probability === null ? null : tidy(map.probability),
      expectedError: tidy(posterior.errorOf(map.partition).expectedError),
    },
    ...(states && stateProbabilities && { parameters: parameterPosteriors(states, stateProbabilities) }),
  };
}

/** What may surprise a user in a Bayes partition: it need not be what was stated, nor the most probable. */
export function bayesNotes(partition: Partition, likeliest: Partition, prior: LabelPrior): string[] {
  const notes: string[] = [];
  const sizes = classSizes(partition.labels, partition.clusterCount).sort((a, b) => b - a);
  const why = 'Placing doubtful items where they most likely belong gives a lower expected error.';
  if (prior.sizes && prior.sizes.toSorted((a, b) => b - a).join() !== sizes.join()) {
    notes.push(
      `The best partition has sizes ${sizes.join(',')}, not the stated ${prior.sizes.join(',')}. ${why} --method map keeps the sizes.`,
    );
  } else if (!prior.isAuto && sizes.length < prior.classCount && sizes.length < prior.counts[0]) {
    notes.push(
      `The best partition uses only ${sizes.length} of the ${prior.counts[0]} clusters asked for: the features do not ` +
        'say where else to divide. --method map always uses them all.',
    );
  }
  const moved = mismatchCount(partition, likeliest);
  if (moved > 0) {
    notes.push(
      `The partition with the least expected error is not the most probable one (MAP): they differ in ${moved} of ` +
        `${prior.itemCount} items.`,
    );
  }
  return notes;
}

/** Warns when `clusters: auto` would have used more clusters than it was allowed. */
export function ceilingNotes(posterior: Posterior, prior: LabelPrior, maxClusters: number): string[] {
  const binds =
    prior.isAuto &&
    maxClusters < prior.itemCount &&
    posterior.countProbabilities()[maxClusters] > CEILING_SHARE;
  return binds
    ? [`There may be more than ${maxClusters} clusters, the most considered. Raise cluster.maxClusters.`]
    : [];
}
