import { GranuloError } from '../../errors.js';
import { PAPER_FEATURES } from '../../features/paper.js';
import type { FeatureGroup } from '../../features/types.js';
import { featureGroupsOf } from '../measure/needs.js';
import type { Pipeline } from '../settings/schema.js';

function namesIn(groups: readonly FeatureGroup[]): string[] {
  return groups.flatMap(({ features }) => features.map(({ name }) => name));
}

/**
 * The features that `fit.features` names, or else those that the pipeline measures. The paper's four are then used
 * only when there are no others: they follow the few largest grains, and tie a model to one magnification.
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
  const others = namesIn(groups.filter((group) => group !== PAPER_FEATURES));
  return [...new Set(fit?.features ?? (others.length > 0 ? others : measured))];
}
