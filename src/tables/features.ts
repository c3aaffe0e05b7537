/** From a table's file to the numbers to cluster. */
import { countsOf } from '../collections.js';
import { GranuloError } from '../errors.js';
import type { FeatureTable } from '../features/types.js';
import { listed } from '../words.js';
import { columnFinder, columnsOf, type TableColumn } from './columns.js';
import { keyOf, NAME_KEYS } from './headings.js';
import { measuredRows, type MeasuredRows } from './measured-rows.js';
import { isNumber, marksIn, readNumber } from './numbers.js';
import { cellError, readTable, type TextTable } from './read.js';
import { labelIn, type TableRow } from './records.js';

export interface ColumnChoice {
  /** The user's own choice, which may be any columns. */
  columns?: readonly string[];
  /** Else, picks from the columns of measurements. By default, all of them. */
  choose?(available: readonly string[]): string[];
}

/** The share of a column that is numbers in a table of features. A cover sheet mixes them with names and dates. */
const FULL_COLUMN = 0.8;

/** Names each row by the table's naming column, else its first column if that is text, else its row number. */
function rowNamer({ header, rows }: TextTable): (row: TableRow) => string {
  const keys = header.map(keyOf);
  const named = NAME_KEYS.map((key) => keys.indexOf(key)).find((index) => index >= 0);
  const column = named ?? (rows.some(({ cells }) => isNumber(cells[0])) ? -1 : 0);
  const uses = countsOf(rows.map((row) => labelIn(row, column)));
  return (row) => {
    const name = labelIn(row, column);
    if (!name) return `row ${row.line}`;
    return uses.get(name) === 1 ? name : `${name} (row ${row.line})`;
  };
}

function chooseColumns(
  all: TableColumn[],
  measured: MeasuredRows,
  fileName: string,
  choice: ColumnChoice,
): { chosen: TableColumn[]; warnings: string[] } {
  const find = columnFinder(all, fileName);
  if (choice.columns) return { chosen: [...new Set(choice.columns.map(find))], warnings: [] };
  const offered = all.filter(({ index }) => !measured.bookkeeping.has(index));
  const namesOf = (kind: TableColumn['kind']): string[] =>
    offered.filter((column) => column.kind === kind).map(({ name }) => name);
  const available = [...new Set(namesOf('measurement'))];
  if (available.length === 0) {
    throw new GranuloError(
      `${fileName} has no column of measurements among ${listed(all.map(({ name }) => name))}. Check that they hold numbers, or name them with --columns.`,
    );
  }
  let names: string[];
  try {
    names = choice.choose?.(available) ?? available;
  } catch (error) {
    throw error instanceof GranuloError ? new GranuloError(`${fileName}: ${error.message}`) : error;
  }
  const passedOver = [
    [namesOf('identifier'), 'they look like identifiers. Name them with --columns to use them'],
    [namesOf('mixed'), 'most of their cells are not plain numbers'],
    [namesOf('measurement').filter((name, i, list) => list.indexOf(name) < i), 'they are there twice'],
  ] as const;
  // A model that asks for its own columns misses nothing.
  const isOpenChoice = names.length === available.length && measured.lengthUnit === null;
  const warnings = passedOver.flatMap(([list, reason]) =>
    isOpenChoice && list.length > 0 ? `Columns not used: ${listed(list)}, as ${reason}.` : [],
  );
  return { chosen: names.map(find), warnings };
}

function lengthUnitOf(columns: readonly TableColumn[]): FeatureTable['lengthUnit'] {
  const units = (['nm', 'px'] as const).filter((length) =>
    columns.some(({ unit }) => new RegExp(`\\b${length}\\b`).test(unit)),
  );
  return units.at(0) ?? null;
}

/** Tells a workbook's sheet of features from its cover and its notes. */
function hasFeatures({ header, rows }: TextTable, { columns }: ColumnChoice): boolean {
  const all = columnsOf(header, rows, new Set());
  if (columns) return columns.every((wanted) => all.some(({ name }) => keyOf(name) === keyOf(wanted)));
  const isFull = ({ kind, cells }: TableColumn): boolean =>
    kind === 'measurement' && cells.filter(isNumber).length >= FULL_COLUMN * cells.length;
  return rows.length > 1 && all.some(isFull);
}

/** Any bad cell in a chosen column is a GranuloError that names its row and column. */
export function readFeatureTable(
  bytes: Uint8Array,
  path: string,
  choice: ColumnChoice = {},
): { table: FeatureTable; warnings: string[] } {
  const text = readTable(bytes, path, { fits: (table) => hasFeatures(table, choice) });
  const { fileName } = text;
  const nameOf = rowNamer(text);
  const measured = measuredRows(text, nameOf);
  if (measured.rows.length === 0)
    throw new GranuloError(`${fileName} has no row whose status is ok. Its message column says why.`);
  const all = columnsOf(text.header, measured.rows, measured.unused);
  const { chosen, warnings } = chooseColumns(all, measured, fileName, choice);
  const tableMarks = marksIn(all.flatMap(({ kind, cells }) => (kind === 'measurement' ? cells : [])));
  const columnMarks = chosen.map(({ cells }) => marksIn(cells));

  const kept: TableRow[] = [];
  const rows = measured.rows.flatMap((row, i) => {
    const gap = chosen.find(({ cells }) => cells[i] === '');
    if (gap && measured.explainsGap(row)) {
      warnings.push(`Row ${row.line} (${nameOf(row)}) was left out, as it has no ${gap.name}.`);
      return [];
    }
    kept.push(row);
    const values = chosen.map(({ cells, index }, j) => {
      const value = readNumber(cells[i], columnMarks[j], tableMarks, text.separator);
      if (typeof value === 'number') return value;
      throw cellError(
        text,
        row,
        index,
        nameOf(row).startsWith('row ') ? value : `for ${nameOf(row)}, ${value}`,
      );
    });
    return [values];
  });
  const grainCounts = kept.map(measured.grainCountOf);
  const table: FeatureTable = {
    items: kept.map(nameOf),
    columns: chosen.map(({ name }) => name),
    rows,
    lengthUnit: measured.lengthUnit ?? lengthUnitOf(chosen),
    grainCounts: grainCounts.every((count) => count >= 0) ? grainCounts : null,
    ...(kept.some(measured.sameFieldOf) && { sameFields: kept.map(measured.sameFieldOf) }),
  };
  return { table, warnings: [...text.warnings, ...measured.warnings, ...warnings] };
}
