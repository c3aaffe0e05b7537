/** What is special about granulo's own images.csv: failed rows, bookkeeping columns, and two units of length. */
import { listed } from '../words.js';
import { keyOf, splitHeading } from './headings.js';
import type { TextTable } from './read.js';
import type { TableRow } from './records.js';

const STATUSES = ['ok', 'empty', 'failed'];
/** Numbers that describe the file or the run, not the grains. */
const BOOKKEEPING = [
  'misplacedprobability outlierprobability graincount edgegraincount width height fieldarea pixelsize infobarrows sha256 message warnings',
  'outlineconfidence droppedcount belowfloorcount oversizecount unsizedcount unclassedcount samefieldas',
  'editcount checkedby leftout',
].flatMap((keys) => keys.split(' '));

export interface MeasuredRows {
  rows: TableRow[];
  /** Columns that are no features unless the user names them. */
  bookkeeping: Set<number>;
  /** Columns in the other unit of length, which the kept rows leave empty. */
  unused: Set<number>;
  /** Null when the table is not an images.csv. */
  lengthUnit: 'nm' | 'px' | null;
  /** The whole grains behind a row; NaN when the table does not say. */
  grainCountOf(row: TableRow): number;
  /** The name of the image that shows the same field as this row's, if the table gives one. */
  sameFieldOf(row: TableRow): string | undefined;
  /** Whether granulo said why this row lacks a value. */
  explainsGap(row: TableRow): boolean;
  warnings: string[];
}

/** Leaves any other table as it is. */
export function measuredRows({ header, rows }: TextTable, nameOf: (row: TableRow) => string): MeasuredRows {
  const keys = header.map(keyOf);
  const cell = (row: TableRow, key: string): string => row.cells[keys.indexOf(key)] ?? '';
  const status = (row: TableRow): string => cell(row, 'status').toLowerCase();
  const hasStatus = rows.every((row) => STATUSES.includes(status(row)));
  const isOurs = hasStatus && keys.includes('graincount');
  const warnings: string[] = [];
  const keepOnly = (from: TableRow[], keeps: (row: TableRow) => boolean, reason: string): TableRow[] => {
    const others = from.filter((row) => !keeps(row));
    if (others.length > 0) warnings.push(`Left out, as ${reason}: ${listed(others.map(nameOf))}.`);
    return from.filter(keeps);
  };
  const kept = isOurs ? keepOnly(rows, (row) => cell(row, 'leftout') === '', 'a reviewer decided') : rows;
  const measured = hasStatus ? keepOnly(kept, (row) => status(row) === 'ok', 'their status is not ok') : kept;
  const unitOf = (row: TableRow): 'nm' | 'px' => (cell(row, 'pixelsize') ? 'nm' : 'px');
  const calibrated = measured.filter((row) => unitOf(row) === 'nm').length;
  const lengthUnit =
    isOurs && keys.includes('pixelsize') ? (2 * calibrated >= measured.length ? 'nm' : 'px') : null;
  const indices = [...keys.keys()];
  const isInOtherUnit = (i: number): boolean =>
    lengthUnit !== null &&
    keys.indexOf(keys[i]) !== keys.lastIndexOf(keys[i]) &&
    !splitHeading(header[i]).unit.includes(lengthUnit);
  const grainCountOf = (row: TableRow): number =>
    isOurs ? parseInt(cell(row, 'graincount')) - Number(cell(row, 'edgegraincount')) : NaN;
  return {
    rows: lengthUnit
      ? keepOnly(
          measured,
          (row) => unitOf(row) === lengthUnit,
          'images with and without a pixel size are never pooled',
        )
      : measured,
    bookkeeping: new Set(indices.filter((i) => isOurs && BOOKKEEPING.includes(keys[i]))),
    unused: new Set(indices.filter(isInOtherUnit)),
    lengthUnit,
    grainCountOf,
    sameFieldOf: (row) => (isOurs && cell(row, 'samefieldas')) || undefined,
    explainsGap: (row) => isOurs && (cell(row, 'warnings') !== '' || grainCountOf(row) === 0),
    warnings,
  };
}
