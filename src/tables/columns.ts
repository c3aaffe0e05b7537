/** Sorts a table's columns into measurements, identifiers and text, and finds the ones asked for. */
import { countsOf } from '../collections.js';
import { GranuloError } from '../errors.js';
import { nanometresIn } from '../numeric/units.js';
import { listed } from '../words.js';
import { keyOf, NAME_KEYS, splitHeading } from './headings.js';
import { isNumber } from './numbers.js';
import type { TableRow } from './records.js';

export interface TableColumn {
  index: number;
  /** The heading less its unit, unless that would make it another column's name. */
  name: string;
  heading: string;
  unit: string;
  /** With any unit that they all end in taken off. */
  cells: string[];
  /** `mixed` is mostly text, with some cells that start like numbers. */
  kind: 'measurement' | 'identifier' | 'mixed' | 'text';
}

const IDENTIFIER_KEYS = [
  ...NAME_KEYS,
  ...'index idx no nr row rowname unnamed0 page lot batch class group cluster truth date time timestamp year'.split(
    ' ',
  ),
];
const IDENTIFIER_ENDING = /[\s_.-](id|no\.?|nr\.?)$/i;
const CAMEL_CASE_ID = /[a-z]I[dD]$/;
/** What programs write for a missing number. It does not make a column text. */
const MISSING = /^(|-+|\?|n\/?a|n\.[ad]\.|nan|null|none|[-+]?inf(inity)?|#.*)$/i;
/** Fewer consecutive whole numbers than this may be a measurement's by chance. */
const SHORTEST_COUNT = 4;

function countsUp(cells: readonly string[]): boolean {
  return (
    cells.length >= SHORTEST_COUNT &&
    cells.every((cell, i) => /^\d+$/.test(cell) && Number(cell) === Number(cells[0]) + i)
  );
}

function kindOf(heading: string, cells: readonly string[], isFirst: boolean): TableColumn['kind'] {
  const present = cells.filter((cell) => !MISSING.test(cell));
  const numbers = present.filter(isNumber).length;
  const isNamedSo =
    IDENTIFIER_KEYS.includes(keyOf(heading)) ||
    IDENTIFIER_ENDING.test(heading) ||
    CAMEL_CASE_ID.test(heading);
  if (numbers === 0 || 2 * numbers < present.length) {
    return !isNamedSo && present.some((cell) => /^[-+<>~]?[.,]?\d/.test(cell)) ? 'mixed' : 'text';
  }
  return isNamedSo || heading === '#' || (isFirst && (heading === '' || countsUp(cells)))
    ? 'identifier'
    : 'measurement';
}

/** The `%` or unit of length that most of a column's cells end in. */
function sharedSuffix(cells: readonly string[]): string {
  const suffix = /\d\s?(%|\p{L}{1,7})$/u.exec(cells.find(Boolean) ?? '')?.[1] ?? '';
  const isUnit = suffix === '%' || nanometresIn(suffix) !== undefined;
  return isUnit && 2 * cells.filter((cell) => cell.endsWith(suffix)).length > cells.length ? suffix : '';
}

/** Columns that are wholly empty, and those in `skipped`, are passed over. */
export function columnsOf(
  header: readonly string[],
  rows: readonly TableRow[],
  skipped: ReadonlySet<number>,
): TableColumn[] {
  const used = [...header.keys()].filter(
    (i) => !skipped.has(i) && (header[i] !== '' || rows.some(({ cells }) => cells[i] !== '')),
  );
  const uses = countsOf(used.map((i) => keyOf(header[i])));
  return used.map((index) => {
    const heading = header[index];
    const { name, unit } = splitHeading(heading);
    const written = rows.map((row) => row.cells[index]);
    const suffix = sharedSuffix(written);
    const cells = suffix
      ? written.map((cell) => (cell.endsWith(suffix) ? cell.slice(0, -suffix.length).trim() : cell))
      : written;
    const kind = kindOf(heading, cells, index === used[0] && used.length > 1);
    return {
      index,
      heading,
      name: (uses.get(keyOf(heading)) === 1 ? name : heading) || `column${index + 1}`,
      unit: unit || suffix,
      cells,
      kind,
    };
  });
}

/** Finds columns by name, exactly if it can, else whatever the case, spacing and unit. */
export function columnFinder(
  columns: readonly TableColumn[],
  fileName: string,
): (wanted: string) => TableColumn {
  const index = new Map<string, TableColumn[]>();
  for (const column of columns) {
    for (const key of [`=${column.name}`, `~${keyOf(column.name)}`])
      index.set(key, [...(index.get(key) ?? []), column]);
  }
  return (wanted) => {
    const [first, ...others] = index.get(`=${wanted}`) ?? index.get(`~${keyOf(wanted)}`) ?? [];
    if (!first)
      throw new GranuloError(
        `${fileName} has no column "${wanted}". Choose among ${listed(
          columns.map(({ name }) => name),
          30,
        )}.`,
      );
    const rival = others.find(({ cells }) => cells.some((cell, i) => cell !== first.cells[i]));
    if (!rival) return first;
    throw new GranuloError(
      `${fileName}: columns ${first.index + 1} and ${rival.index + 1} are both "${wanted}", and differ. Rename or remove one.`,
    );
  };
}
