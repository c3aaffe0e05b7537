/** The methods that find their partition by some other route than the model's whole posterior. */
import { GranuloError } from '../errors.js';
import type { FeatureTable } from '../features/types.js';
import { discreteLikelihood } from '../models/discrete/prior.js';
import type { Likelihood, Model } from '../models/types.js';
import { randomStream } from '../numeric/random.js';
import { type Partition, partitionOf } from './cost.js';
import type { LabelPrior } from './label-prior.js';
import { type ClusterMethod, isRivalMethod, type RobustMethod } from './methods.js';
import type { ClusterSettings } from './settings.js';
import { posteriorOf } from './solve.js';

export interface Problem {
  table: FeatureTable;
  model: Model;
  likelihood: Likelihood;
  /** It allows just one number of clusters, unless the method is ibr or map. */
  prior: LabelPrior;
  settings: ClusterSettings;
  seed: number;
}

interface Found {
  partition: Partition;
  notes: string[];
}

export async function otherPartition(
  method: Exclude<ClusterMethod, 'ibr' | 'map'>,
  problem: Problem,
): Promise<Found> {
  const { table, model, likelihood, prior, settings, seed } = problem;
  const random = randomStream(seed, method);
  if (method === 'pseed') {
    const { pseedFast } = await import('./rivals/pseed.js');
    return { partition: partitionOf(pseedFast(table, model, likelihood, prior, random)), notes: [] };
  }
  if (!isRivalMethod(method)) return robustPartition(method, problem);
  const { runRival } = await import('./rivals/index.js');
  const [clusters] = prior.counts;
  const priors = model.wishartPriors?.(table.columns.length, clusters);
  const points = model.traitCount ? table.rows.map((row) => row.slice(0, model.traitCount)) : table.rows;
  const labels = await runRival(method, points, { clusters, sizes: settings.sizes, random, priors });
  const notes =
    settings.sizes && method !== 'random'
      ? [`The ${method} method uses the number of sizes, but not the sizes.`]
      : [];
  return { partition: partitionOf(labels), notes };
}

async function robustPartition(
  method: RobustMethod,
  { table, model, prior, settings, seed }: Problem,
): Promise<Found> {
  if (!model.prior) {
    throw new GranuloError(
      `The ${method} method needs a model with a list of states, and ${model.name} has none. Use tgrain-paper, ` +
        'tgrain, or a model fitted to a recipe.',
    );
  }
  const { robustState } = await import('./robust/choose.js');
  const { state, message } = robustState(method, model.prior, {
    items: table.rows.length,
    sizes: settings.sizes,
    seed,
  });
  const likelihood = discreteLikelihood({ ...model.prior, states: [state] }, table.rows);
  return {
    partition: posteriorOf(likelihood, prior, { exact: settings.exact, seed }).bayes(),
    notes: [message],
  };
}
