/** Numbers as spreadsheets write them, in any locale. What could be read two ways is never guessed. */

type Mark = '.' | ',';

const LONGEST_NUMBER = 400;
const PLAIN = /^[-+]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[-+]?\d+)?$/i;
/** Groups of three digits, with their separator, and perhaps a fraction, with its mark. */
const GROUPED = /^[-+]?[1-9]\d{0,2}([., '’\u00a0\u202f\u2009])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
/** A decimal in one locale, and a thousand times as much in another. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

const tidy = (cell: string): string => (cell.length > LONGEST_NUMBER ? '' : cell.replace(/^[−–]/, '-'));

export function isNumber(cell: string): boolean {
  const text = tidy(cell);
  return PLAIN.test(text) || GROUPED.test(text);
}

/** A number as a cell that reads one way only, whatever marks the other cells use. */
export function unambiguous(value: number): string {
  const text = String(value);
  return TWO_WAYS.test(text) ? `${text}0` : text;
}

/** The marks that some cells use beyond doubt. */
export interface Marks {
  decimal: Set<string>;
  grouping: Set<string>;
}

export function marksIn(cells: Iterable<string>): Marks {
  const marks: Marks = { decimal: new Set(), grouping: new Set() };
  for (const cell of cells) {
    const text = tidy(cell);
    if (TWO_WAYS.test(text)) continue;
    const plain = PLAIN.exec(text);
    const grouped = plain ? null : GROUPED.exec(text);
    const decimal = plain?.[1] ?? plain?.[2] ?? grouped?.[2];
    if (decimal) marks.decimal.add(decimal);
    if (grouped) marks.grouping.add(grouped[1]);
  }
  return marks;
}

/**
 * What a lone mark before three digits means: by the column's other cells, else by the table's. With nothing
 * to go on, a point is decimal, and so is a comma between semicolons, which spreadsheets use for just that reason.
 */
function roleOf(
  mark: Mark,
  column: Marks,
  table: Marks,
  separator: string,
): 'decimal' | 'grouping' | undefined {
  for (const { decimal, grouping } of [column, table]) {
    if (decimal.has(mark) !== grouping.has(mark)) return decimal.has(mark) ? 'decimal' : 'grouping';
    if (decimal.size > 0) return undefined;
  }
  return mark === '.' || separator === ';' ? 'decimal' : undefined;
}

/** A cell's finite value, or what is wrong with it and what to do. */
export function readNumber(cell: string, column: Marks, table: Marks, separator: string): number | string {
  if (cell === '') return 'the cell is empty. Fill it in, or remove the row.';
  const text = tidy(cell);
  const mark = TWO_WAYS.exec(text)?.[1] as Mark | undefined;
  const role = mark && roleOf(mark, column, table, separator);
  if (mark && !role) {
    return `"${cell}" could be ${text.replace(mark, '.')} or ${text.replace(mark, '')}. Save the table with one decimal mark and no thousands separators.`;
  }
  const isPlain = role !== 'grouping' && PLAIN.test(text);
  const grouping = isPlain ? undefined : GROUPED.exec(text)?.[1];
  const value =
    isPlain || grouping ? Number((grouping ? text.replaceAll(grouping, '') : text).replace(',', '.')) : NaN;
  return Number.isFinite(value)
    ? value
    : `"${cell.slice(0, 40)}" is not a number. Mend it, or remove the row.`;
}
