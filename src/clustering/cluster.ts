import { GranuloError } from '../errors.js';
import type { FeatureTable } from '../features/types.js';
import type { Model } from '../models/types.js';
import type { Partition } from './cost.js';
import { bayesNotes, ceilingNotes, describeUncertainty, labelsInOrder, sizesOf } from './describe.js';
import { labelPrior } from './label-prior.js';
import { isRivalMethod } from './methods.js';
import { checkModel } from './model-check.js';
import { otherPartition, type Problem } from './other-methods.js';
import { outlierNotes, outliersOf } from './outliers.js';
import { prepareTable } from './prepare.js';
import type { Clustering } from './schema.js';
import type { ClusterSettings } from './settings.js';
import { isTractable, posteriorOf, withOutliersPlaced } from './solve.js';

/** With fewer items, the number of clusters owes more to the prior than to the features. */
const FEWEST_TO_WEIGH = 4;

/**
 * Clusters the rows of a table under a model, and says how sure the answer is. Whatever the method, the
 * expected error is that of its partition under the model's posterior. The answer does not depend on the
 * order of the rows.
 */
export async function clusterTable(
  given: FeatureTable,
  named: Model,
  settings: ClusterSettings,
  seed: number,
): Promise<Clustering> {
  const model = named.resolve?.(given) ?? named;
  if (settings.gaussian && model.name !== 'gaussian') {
    throw new GranuloError(
      `cluster.gaussian applies only to the model gaussian, not to ${model.name}. Change cluster.model, or remove the key.`,
    );
  }
  const { table, places } = prepareTable(given, model, settings);
  const { method } = settings;
  const likelihood = model.likelihood(table);
  const prior = labelPrior(likelihood, {
    ...settings,
    clusters: clustersWanted(settings, model, table.rows.length),
  });
  const problem: Problem = { table, model, likelihood, prior, settings, seed };
  const other = method === 'ibr' || method === 'map' ? undefined : await otherPartition(method, problem);
  const describe = (partition: Partition): Omit<Clustering, 'expectedError' | 'exact' | 'warnings'> => {
    const labels = labelsInOrder(partition, places);
    return {
      labels,
      method,
      model: model.name,
      items: [...given.items],
      features: table.columns.slice(0, model.traitCount),
      sizes: sizesOf(labels),
    };
  };
  const warnings = [...tableNotes(problem), ...(other?.notes ?? [])];
  if (other && isRivalMethod(method) && !isTractable(likelihood, prior)) {
    warnings.push(`The table is too large for the model ${model.name} to give an expected error.`);
    return { ...describe(other.partition), expectedError: null, exact: false, warnings };
  }
  const posterior = posteriorOf(likelihood, prior, { exact: settings.exact, seed });
  const placed = (own: Partition): Partition => withOutliersPlaced(own, likelihood, prior);
  const partition =
    other?.partition ?? (method === 'map' ? posterior.map().partition : placed(posterior.bayes()));
  const likeliest = posterior.likeliestLabelling();
  const groups = (prior.isAuto && likelihood.joinClasses?.(likeliest)) || likeliest;
  // A model that names outliers must name them in the clusters that are shown.
  const fit = likelihood.fit(likelihood.hidden && !other ? partition.labels : groups);
  const modelCheck = checkModel(fit, table, model.name);
  const described = describe(partition);
  const outliers = outliersOf(fit, described, places);
  warnings.push(...outlierNotes(outliers));
  warnings.push(...posterior.warnings, ...ceilingNotes(posterior, prior, settings.maxClusters));
  if (method === 'ibr') warnings.push(...bayesNotes(partition, placed(posterior.map().partition), prior));
  return {
    ...described,
    exact: posterior.exact,
    warnings: modelCheck.plausible ? warnings : [modelCheck.message, ...warnings],
    ...describeUncertainty(partition, posterior, { prior, states: model.prior, places }),
    modelCheck,
    ...(outliers && { outliers }),
  };
}

function clustersWanted(
  { sizes, clusters, method }: ClusterSettings,
  model: Model,
  itemCount: number,
): number | 'auto' {
  if (sizes && clusters !== undefined && clusters !== sizes.length) {
    throw new GranuloError(
      `The sizes ${sizes.join(',')} contradict clusters: ${clusters}. Give only one of them.`,
    );
  }
  const canWeighCounts = method === 'ibr' || method === 'map';
  if (clusters === 'auto' && !canWeighCounts) {
    throw new GranuloError(
      `The ${method} method cannot choose the number of clusters. Give --clusters 2, say, or use ibr.`,
    );
  }
  if (clusters !== undefined) return clusters;
  if (model.defaultClusters === 'auto') return canWeighCounts ? 'auto' : Math.min(2, itemCount);
  return Math.min(model.defaultClusters, itemCount);
}

function tableNotes({ table: { rows }, likelihood, prior }: Problem): string[] {
  if (rows.length === 1) return ['There is only one item, so it is its own cluster.'];
  // The rows are sorted, so the first and last are equal only if all are.
  if (rows[0].every((value, column) => value === rows[rows.length - 1][column])) {
    return ['Every item has the same features, so nothing tells them apart.'];
  }
  const notes = [...(likelihood.warnings ?? [])];
  if (prior.isAuto && rows.length < FEWEST_TO_WEIGH) {
    notes.push(
      `${rows.length} items say little about how much one group varies, so the number of clusters is a guess.`,
    );
  }
  return notes;
}
