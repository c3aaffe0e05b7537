/** The task that clusters sets of lots by each method. */
import { agnes } from 'ml-hclust';
import { checkModel } from '../../clustering/model-check.js';
import { mismatchError } from '../../clustering/cost.js';
import { runRival } from '../../clustering/rivals/index.js';
import { standardised } from '../../clustering/rivals/points.js';
import { bayesPartition } from '../../clustering/solve.js';
import { SIZE_AND_SHAPE } from '../../features/general.js';
import type { FeatureTable } from '../../features/types.js';
import { TRAITS } from '../../models/batches/images.js';
import { BATCH_COLUMNS, batchesModel } from '../../models/batches/model.js';
import { generalModel } from '../../models/general/model.js';
import { randomStream } from '../../numeric/random.js';
import type { Score, SetScores } from '../scores.js';
import type { LotSet, PoolField } from './sets.js';

/** A study of many sets gives each this share of the sampler's usual run. */
const EFFORT = 0.05;
/** Larger sets are sampled, which is quicker than their exact answer. */
const MOST_EXACT = 6;
/** The rivals have no scale of their own, so each is run on three forms of the traits. */
export const FORMS = {
  raw: (rows: number[][]) => rows.map((row) => row.slice(0, TRAITS)),
  standardised: (rows: number[][]) => standardised(FORMS.raw(rows), 'column'),
  'size and aspect': (rows: number[][]) => rows.map((row) => [row[0], row[3]]),
};

export interface ContestJob {
  seed: number;
  methods: readonly string[];
  sets: (LotSet & {
    /** A ruined field to add, to see whether it changes the others' labels. */ extra?: PoolField;
  })[];
}

export interface ContestOutcome {
  scores: SetScores;
  /** The rest is of the batches model. */
  clusterCount?: number;
  tripped?: boolean;
  /** Whether the check trips when all the lots are put in one cluster. */
  trippedMerged?: boolean;
  /** Whether the labels stay as they were when the extra field is added. */
  unmoved?: boolean;
}

function tableOf(fields: readonly PoolField[], group: 'row' | 'general'): FeatureTable {
  return {
    items: fields.map((_, i) => String(i + 1)),
    columns: group === 'row' ? BATCH_COLUMNS : SIZE_AND_SHAPE.map(({ name }) => name),
    rows: fields.map((field) => field[group]),
    lengthUnit: 'nm',
    grainCounts: fields.map(({ grainCount }) => grainCount),
  };
}

function wardLabels(points: number[][], clusters: number): number[] {
  const labels = points.map(() => 0);
  // Of the library's two Ward methods, this is the one that takes plain distances.
  const { children } = agnes(points, { method: 'ward2' }).group(clusters);
  children.forEach((group, label) => group.indices().forEach((index) => (labels[index] = label)));
  return labels;
}

async function contest(
  { fields, truth, extra }: ContestJob['sets'][number],
  job: ContestJob,
): Promise<ContestOutcome> {
  const { seed, methods } = job;
  const lotCount = new Set(truth).size;
  const table = tableOf(fields, 'row');
  const likelihood = batchesModel().likelihood(table);
  const solve = (own = likelihood, clusters: number | 'auto' = 'auto'): ReturnType<typeof bayesPartition> =>
    bayesPartition(own, { clusters, seed, effort: EFFORT, exact: own.itemCount <= MOST_EXACT });
  const scoreOf = ({ labels, expectedError }: { labels: number[]; expectedError?: number }): Score => ({
    error: mismatchError(labels, truth),
    predictedError: expectedError ?? null,
  });
  const trips = (labels: readonly number[]): boolean =>
    !checkModel(likelihood.fit(labels), table, '').plausible;
  const outcome: ContestOutcome = { scores: {} };
  if (methods.includes('batches')) {
    const answer = solve();
    outcome.scores.batches = scoreOf(answer);
    outcome.clusterCount = Math.max(...answer.labels);
    outcome.tripped = trips(answer.labels);
    outcome.trippedMerged = trips(truth.map(() => 0));
    if (extra) {
      const { labels } = solve(batchesModel().likelihood(tableOf([...fields, extra], 'row')));
      outcome.unmoved = mismatchError(labels.slice(0, -1), answer.labels) === 0;
    }
  }
  if (methods.includes('batches-told')) outcome.scores['batches-told'] = scoreOf(solve(likelihood, lotCount));
  if (methods.includes('general'))
    outcome.scores.general = scoreOf(solve(generalModel().likelihood(tableOf(fields, 'general'))));
  for (const [form, pointsOf] of Object.entries(FORMS)) {
    const points = pointsOf(table.rows);
    if (methods.includes('ward'))
      outcome.scores[`ward, ${form}`] = scoreOf({ labels: wardLabels(points, lotCount) });
    if (!methods.includes('kmeans')) continue;
    const labels = await runRival('kmeans', points, {
      clusters: lotCount,
      random: randomStream(seed, 'kmeans'),
    });
    outcome.scores[`kmeans, ${form}`] = scoreOf({ labels });
  }
  return outcome;
}

export async function scoreLotSets(job: ContestJob): Promise<ContestOutcome[]> {
  const outcomes: ContestOutcome[] = [];
  for (const set of job.sets) outcomes.push(await contest(set, job));
  return outcomes;
}
