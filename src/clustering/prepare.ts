/** The table as a model sees it: its own columns, and the rows in an order that does not depend on the user's. */
import { GranuloError } from '../errors.js';
import type { FeatureTable } from '../features/types.js';
import { findColumn } from '../models/columns.js';
import type { Model } from '../models/types.js';
import type { ClusterSettings } from './settings.js';

/** Fourth powers of anything larger overflow. */
const LARGEST_VALUE = 1e70;

export interface Prepared {
  table: FeatureTable;
  /** For each of the user's rows, its place in `table`. Rows that show one field may share a place. */
  places: number[];
}

/** For each row, the row that stands for its field; itself, if that would leave fewer than `least` fields. */
function fieldsOf({ items, sameFields }: FeatureTable, least: number): number[] {
  const rowOf = new Map(items.flatMap((item, row) => (sameFields?.[row] === undefined ? [[item, row]] : [])));
  const fields = items.map((_, row) => rowOf.get(sameFields?.[row] ?? '') ?? row);
  return new Set(fields).size >= least ? fields : [...items.keys()];
}

/** Sorting the rows makes every answer, sampled ones and ties included, the same for any order of rows. */
export function prepareTable(
  given: FeatureTable,
  model: Model,
  { columns: chosen, sizes, clusters }: Pick<ClusterSettings, 'columns' | 'sizes' | 'clusters'>,
): Prepared {
  if (given.rows.length === 0) throw new GranuloError('There are no rows to cluster.');
  const offered = chosen?.map((name) => columnNamed(name, given.columns)) ?? given.columns;
  const columns = chosen && model.takesAnyColumns ? [...offered] : model.selectColumns(offered);
  if (columns.length === 0) throw new GranuloError('There is no numeric column to cluster on.');
  const indices = columns.map((name) => given.columns.indexOf(name));
  const rows = given.rows.map((row, item) =>
    indices.map((index) => {
      if (Math.abs(row[index]) <= LARGEST_VALUE && typeof row[index] === 'number') return row[index];
      throw new GranuloError(
        `${given.items[item]}: ${given.columns[index]} is ${row[index]}, but must be a number within ±${LARGEST_VALUE}.`,
      );
    }),
  );
  const { items, grainCounts } = given;
  const fields =
    model.poolsRepeats && !sizes
      ? fieldsOf(given, typeof clusters === 'number' ? clusters : 1)
      : [...rows.keys()];
  const order = [...new Set(fields)].sort((a, b) => {
    const first = rows[a].findIndex((value, column) => value !== rows[b][column]);
    if (first >= 0) return rows[a][first] - rows[b][first];
    return (
      (grainCounts ? grainCounts[a] - grainCounts[b] : 0) ||
      Number(items[a] > items[b]) - Number(items[a] < items[b])
    );
  });
  const placeOf = new Map(order.map((row, place) => [row, place]));
  const places = fields.map((row) => placeOf.get(row) ?? 0);
  const table = {
    ...given,
    columns,
    sameFields: undefined,
    items: order.map((row) => items[row]),
    rows: order.map((row) => rows[row]),
    grainCounts: grainCounts && order.map((row) => grainCounts[row]),
  };
  model.accept?.(table);
  return { table, places };
}

function columnNamed(name: string, available: readonly string[]): string {
  const found = findColumn(name, available);
  if (found !== undefined) return found;
  throw new GranuloError(`There is no numeric column "${name}". Choose among ${available.join(', ')}.`);
}
