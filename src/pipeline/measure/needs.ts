import { FEATURE_GROUPS } from '../../features/registry.js';
import type { FeatureGroup } from '../../features/types.js';
import { hasRanges } from '../../grains/measures/keep.js';
import type { MeasureSettings } from '../settings/measure.js';

export function featureGroupsOf(settings: MeasureSettings): FeatureGroup[] {
  return FEATURE_GROUPS.filter((group) => settings.features.includes(group.name));
}

/** Grains are measured when asked for, and also when the frame, the filter or a feature needs them. */
export function measuresGrains(settings: MeasureSettings): boolean {
  return (
    settings.grains ||
    settings.frame === 'grain' ||
    hasRanges(settings.keep) ||
    featureGroupsOf(settings).some((group) => group.needsGrains)
  );
}
