/** The items that a model takes to belong to no group. They keep a label, which says little. */
import type { Fit } from '../models/types.js';
import { counted, listed } from '../words.js';
import { featuresAtFault } from './model-check.js';
import type { Clustering } from './schema.js';

/** An item is named when it is more likely than not to belong to no group. */
const NAMED = 0.5;

/** In the user's order of rows. Undefined for a model that has no place for such items. */
export function outliersOf(
  { items: fits }: Fit,
  { items, features }: Pick<Clustering, 'items' | 'features'>,
  places: readonly number[],
): Clustering['outliers'] {
  if (fits[0].apart === undefined) return undefined;
  return items.flatMap((item, row) => {
    const { apart = 0, scores } = fits[places[row]];
    return apart > NAMED ? { item, probability: apart, features: featuresAtFault(scores, features) } : [];
  });
}

export function outlierNotes(outliers: Clustering['outliers'] = []): string[] {
  if (outliers.length === 0) return [];
  const names = listed(outliers.map(({ item }) => item));
  const [fits, is] = outliers.length === 1 ? ['fits', 'It is'] : ['fit', 'Each is'];
  return [
    `${counted(outliers.length, 'outlier')} ${fits} no group: ${names}. ${is} listed under a cluster, but may be ` +
      'badly outlined, wrongly calibrated or of another material. Look at the overlays.',
  ];
}
