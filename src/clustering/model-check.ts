/** Tests whether the items are plausible under the model, before its expected error is believed. */
import type { FeatureTable } from '../features/types.js';
import type { Fit } from '../models/types.js';
import { listed } from '../words.js';
import { findFeature } from '../features/registry.js';
import type { ModelCheck } from './schema.js';

/** The check trips in at most this share of sets that do come from the model. */
const FALSE_ALARM_RATE = 0.01;
/** When the set is at fault as a whole, the items named are those this unlikely by themselves. */
const SUSPECT = 0.05;
const MOST_OUTLIERS = 100;
const MOST_NAMED = 3;

/** The features that are at least half as far out as the worst. */
export function featuresAtFault(scores: readonly number[], columns: readonly string[]): string[] {
  const sizes = scores.map(Math.abs);
  const ranked = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, 2 * MOST_NAMED);
  return ranked.filter((column) => sizes[column] >= sizes[ranked[0]] / 2).map((column) => columns[column]);
}

/** Whether the members of some cluster differ by more than the model allows. The worst clusters come first. */
function checkGroups({ groups = [] }: Fit, table: FeatureTable, modelName: string): ModelCheck | undefined {
  const ranked = groups.filter(({ members }) => members.length > 1).sort((a, b) => a.pValue - b.pValue);
  if (ranked.length === 0) return undefined;
  const pValue = Math.min(1, ranked.length * ranked[0].pValue);
  const mixed = ranked.filter((group) => ranked.length * group.pValue < FALSE_ALARM_RATE);
  const outliers = mixed
    .flatMap(({ farOut, pValue, column }) =>
      farOut.map((row) => ({ item: table.items[row], pValue, features: [table.columns[column]] })),
    )
    .slice(0, MOST_OUTLIERS);
  if (mixed.length === 0) return { plausible: true, pValue, message: '', outliers };
  const [{ farOut, members }] = mixed;
  const [feature] = outliers[0].features;
  const message =
    `The images of a cluster differ by more than the model ${modelName} allows within one lot, so the expected error ` +
    `is not to be trusted. Of its ${members.length}, ${farOut.length} are ` +
    `far from the rest in ${findFeature(feature)?.label ?? feature}: ${listed(farOut.map((row) => table.items[row]))}. ` +
    'It may be several lots: allow more clusters, and check the pixel sizes and the overlays.';
  return { plausible: false, pValue, message, outliers };
}

/** Tests each cluster as a whole, where the model can, and then the items. */
export function checkModel(fit: Fit, table: FeatureTable, modelName: string): ModelCheck {
  const [ofGroups, ofItems] = [checkGroups(fit, table, modelName), checkItems(fit, table, modelName)];
  if (!ofGroups) return ofItems;
  if (!ofGroups.plausible) return ofGroups;
  return { ...ofItems, pValue: Math.min(ofItems.pValue, ofGroups.pValue) };
}

/** Joins the test of the worst item and that of the typical item by Bonferroni's rule. */
function checkItems(fit: Fit, table: FeatureTable, modelName: string): ModelCheck {
  const count = fit.items.length;
  const tests = fit.typicalPValue === undefined ? 1 : 2;
  const ranked = fit.items
    .map(({ pValue, scores }, row) => ({
      row,
      scores,
      alone: pValue,
      pValue: Math.min(1, tests * count * pValue),
    }))
    .sort((a, b) => a.alone - b.alone);
  const typical = tests * (fit.typicalPValue ?? 1);
  const pValue = Math.min(ranked[0].pValue, typical);
  if (pValue >= FALSE_ALARM_RATE) {
    return {
      plausible: true,
      pValue,
      message: `The features are plausible under the model ${modelName}.`,
      outliers: [],
    };
  }
  const isWholeSet = typical < FALSE_ALARM_RATE;
  const atFault = ranked.filter((item, rank) =>
    isWholeSet ? item.alone < SUSPECT || rank < count / 2 : item.pValue < FALSE_ALARM_RATE,
  );
  const outliers = atFault.slice(0, MOST_OUTLIERS).map(({ row, alone, scores }) => ({
    item: table.items[row],
    pValue: alone,
    features: featuresAtFault(scores, table.columns),
  }));
  const named = outliers.slice(0, MOST_NAMED).map(({ item, features }) => `${item} (${features.join(', ')})`);
  const rest = atFault.length > MOST_NAMED ? ` and ${atFault.length - MOST_NAMED} more` : '';
  const remedy =
    atFault.length >= count / 2
      ? 'Check the scale and the segmentation, or use a model fitted to this material.'
      : 'Look at those, and run again without them if they are faulty.';
  const message =
    `The features do not fit the model ${modelName}, so the expected error is not to be trusted. ` +
    `At fault: ${named.join(', ')}${rest}. ${remedy}`;
  return { plausible: false, pValue, message, outliers };
}
