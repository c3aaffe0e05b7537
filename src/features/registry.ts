import { CORE_FEATURES } from './core.js';
import { GENERAL_FEATURES } from './general.js';
import { PAPER_FEATURES } from './paper.js';
import { PRIMITIVE_FEATURES } from './primitives.js';
import { TGRAIN_FEATURES } from './tgrain.js';
import type { Feature, FeatureGroup } from './types.js';

/** Every feature that granulo measures. Models, tables, reports and docs all take names and units from here. */
export const FEATURE_GROUPS: readonly FeatureGroup[] = [
  GENERAL_FEATURES,
  PAPER_FEATURES,
  PRIMITIVE_FEATURES,
  TGRAIN_FEATURES,
  CORE_FEATURES,
];

const BY_NAME = new Map(FEATURE_GROUPS.flatMap(({ features }) => features.map((one) => [one.name, one])));

/** The feature of this name, or undefined for a column that is not one of ours. */
export function findFeature(name: string): Feature | undefined {
  return BY_NAME.get(name);
}
