import { GranuloError } from '../../errors.js';
import { CORE_FEATURES, CORE_TRAITS } from '../../features/core.js';
import { PAPER_FEATURES } from '../../features/paper.js';
import type { FeatureGroup } from '../../features/types.js';
import { featureGroupsOf } from '../measure/needs.js';
import type { Pipeline } from '../settings/schema.js';

function namesIn(groups: readonly FeatureGroup[]): string[] {
  return groups.flatMap(({ features }) => features.map(({ name }) => name));
}

/**
 * The features that `fit.features` names, or else those that the pipeline measures. The paper's four are then used
 * only when there are no others: they follow the few largest grains, and tie a model to one magnification. Of the
 * core group only the traits are used, and only where there is nothing but the paper's beside them.
 */
export function wantedFeatures({ fit, measure }: Pipeline): string[] {
  const groups = featureGroupsOf(measure);
  const measured = namesIn(groups);
  if (measured.length === 0)
    throw new GranuloError(
      'measure.features is empty, so there is nothing to learn. Name a group, such as general.',
    );
  const unknown = fit?.features?.find((name) => !measured.includes(name));
  if (unknown !== undefined) {
    throw new GranuloError(
      `fit.features names ${unknown}, which this pipeline does not measure. Add its group to measure.features, or choose from: ${measured.join(', ')}.`,
    );
  }
  const others = namesIn(groups.filter((group) => group !== PAPER_FEATURES && group !== CORE_FEATURES));
  const last = groups.includes(CORE_FEATURES) ? CORE_TRAITS.map(({ name }) => name) : measured;
  return [...new Set(fit?.features ?? (others.length > 0 ? others : last))];
}

/** Reference lots teach the batches model, unless the pipeline lacks its features or names others. */
export function learnsBatches({ fit, measure }: Pipeline): boolean {
  return fit?.features === undefined && featureGroupsOf(measure).includes(CORE_FEATURES);
}
