/** The default: `batches` wherever it applies, and otherwise `general`. */
import { BATCH_COLUMNS, batchesModel, MOST_EXACT } from './batches/model.js';
import { findColumn } from './columns.js';
import { generalModel } from './general/model.js';
import type { Model } from './types.js';

export interface AutoSettings {
  columns?: readonly string[];
  method?: string;
  exact?: boolean | 'auto';
}

export function autoModel({ columns, method = 'ibr', exact }: AutoSettings): Model {
  const [batches, general] = [batchesModel(), generalModel()];
  // The other clusterers take every column for a coordinate, and so cannot use the errors.
  if (columns || (method !== 'ibr' && method !== 'map')) return general;
  const hasCore = (available: readonly string[]): boolean =>
    BATCH_COLUMNS.every((name) => findColumn(name, available) !== undefined);
  return {
    ...general,
    selectColumns(available) {
      const plain = general.selectColumns(available);
      if (!hasCore(available)) return plain;
      const needsBoth = exact === true && plain.length < available.length;
      return [...batches.selectColumns(available), ...(needsBoth ? plain : [])];
    },
    resolve(table) {
      const hasPlain = general.selectColumns(table.columns).length < table.columns.length;
      const isTooLarge = exact === true && table.rows.length > MOST_EXACT && hasPlain;
      return hasCore(table.columns) && !isTooLarge ? batches : general;
    },
  };
}
