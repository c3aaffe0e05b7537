/** Splits a table's text into rows of cells, finding its separator. */
import { parse } from 'csv-parse/sync';
import { countsOf } from '../collections.js';
import { GranuloError, messageOf } from '../errors.js';
import { LIMITS } from '../limits.js';

export interface TableRow {
  /** From 1, as a spreadsheet numbers it. */
  line: number;
  /** Trimmed, without the empty ones at the end. */
  cells: string[];
  /** How a workbook shows a number, where that is not as in `cells`: 7 may show as `007`. */
  shown?: (string | undefined)[];
}

/** A cell as a name, for which what is shown counts. */
export function labelIn({ cells, shown }: TableRow, column: number): string {
  return shown?.[column] ?? cells[column];
}

/** `rows` includes the header, which does not count towards the limit. */
export function checkTableSize(rows: number, columns: number, fileName: string): void {
  if (columns > LIMITS.tableColumns) {
    throw new GranuloError(
      `${fileName} is past the limit of ${LIMITS.tableColumns} columns. Keep only those you need.`,
    );
  }
  if (rows > LIMITS.tableRows + 1)
    throw new GranuloError(
      `${fileName} is past the limit of ${LIMITS.tableRows} rows. Use a sample of them.`,
    );
}

export function checkCellCount(cells: number, fileName: string): void {
  if (cells <= LIMITS.tableCells) return;
  throw new GranuloError(
    `${fileName} is past the limit of ${LIMITS.tableCells / 1e6} million cells. Use fewer rows or columns.`,
  );
}

/** In order of preference: a tab or semicolon is seldom in a table by chance, while a comma may be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ',', ' '];
const SNIFFED_ROWS = 60;
const SNIFFED_CHARACTERS = 500_000;
/** A less preferred separator wins only when it splits this many more of the rows evenly. */
const CLEAR_LEAD = 0.25;

/** Undoes the two ways of keeping a spreadsheet from reading text as a formula or a number. */
function unescape(cell: string): string {
  return /^'[=+\-@]/.test(cell) ? cell.slice(1) : (/^="([^"]*)"$/.exec(cell)?.[1] ?? cell);
}

function split(
  text: string,
  separator: string,
  onRecord: (cells: string[], row: number) => void,
  to?: number,
): void {
  const isSpaced = separator === ' ';
  let row = 0;
  parse(isSpaced ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text, {
    delimiter: separator,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: !isSpaced && separator !== '\t',
    to,
    on_record: (cells: string[]) => {
      onRecord(cells, ++row);
      return to ? cells : null;
    },
  });
}

/** The commonest of some counts; the larger of two that are as common. */
export function commonest(counts: readonly number[]): number {
  return [...countsOf(counts)].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

/** The share of the first rows that a separator splits into the same two or more cells. */
function evenness(text: string, separator: string): number {
  const widths: number[] = [];
  try {
    const note = (cells: string[]): unknown =>
      cells.some((cell) => cell.trim()) && !cells[0].startsWith('#') && widths.push(cells.length);
    split(text.slice(0, SNIFFED_CHARACTERS), separator, note, SNIFFED_ROWS);
  } catch {
    // The rows before a stray quote still count; the full reading reports it.
  }
  const width = commonest(widths.filter((count) => count > 1));
  return widths.filter((count) => count === width).length / Math.max(1, widths.length);
}

function findSeparator(text: string): string | undefined {
  let best: { separator?: string; share: number } = { share: 0 };
  for (const separator of SEPARATORS) {
    // Spaces are in most text, so they separate only where nothing else does.
    if (separator === ' ' && best.separator) break;
    const share = evenness(text, separator);
    if (share > best.share + CLEAR_LEAD) best = { separator, share };
  }
  return best.separator;
}

function countCells(text: string, separator: string): number {
  const code = separator.charCodeAt(0);
  let cells = 0;
  for (let i = 0; i < text.length; i++) {
    const character = text.charCodeAt(i);
    if (character === code || character === 10 || character === 13) cells++;
  }
  return cells;
}

/** The rows that hold anything. Excel's `sep=` line is obeyed. A table of one column is given a tab. */
export function readRecords(
  text: string,
  fileName: string,
  separator?: string,
): { rows: TableRow[]; separator: string } {
  const declared = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const delimiter = separator ?? declared?.[1] ?? findSeparator(body) ?? '\t';
  checkCellCount(countCells(body, delimiter), fileName);
  const rows: TableRow[] = [];
  let lastLine = 0;
  const keep = (record: string[], line: number): void => {
    lastLine = line;
    const cells = record.map((cell) => unescape(cell.trim()));
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) checkTableSize(rows.push({ line, cells }), cells.length, fileName);
  };
  try {
    split(body, delimiter, keep);
  } catch (error) {
    if (error instanceof GranuloError) throw error;
    const cause = /quote/i.test(messageOf(error)) ? 'a quotation mark is not closed' : 'it is not CSV';
    throw new GranuloError(
      `${fileName}, row ${lastLine + 1}: ${cause}. Mend it, or save the table again as CSV.`,
    );
  }
  return { rows, separator: delimiter };
}
