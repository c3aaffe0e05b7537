/** Finds the table among rows of cells: its header, its units, and the titles and notes around it. */
import { GranuloError } from '../errors.js';
import { nanometresIn } from '../numeric/units.js';
import { keyOf, NAME_KEYS } from './headings.js';
import { isNumber } from './numbers.js';
import { commonest, type TableRow } from './records.js';

export interface TextTable {
  /** With the sheet, in a workbook. */
  fileName: string;
  /** Empty in a workbook. */
  separator: string;
  /** Empty where a column has no heading. */
  header: string[];
  /** Each has a cell for every column. */
  rows: TableRow[];
  warnings: string[];
}

/** What the caller knows of the table that it wants. */
export interface TableSearch {
  /** Whether these are its headings. The header is then known below any titles, and no two sheets may have it. */
  isHeader?(cells: readonly string[]): boolean;
  /** Else, whether a sheet's table will do. The first that does is read. */
  fits?(table: TextTable): boolean;
}

const SUMMARY_KEYS = /^(total|totals|grandtotal|sum|mean|average|median|sd|stdev|min|max)$/;

/** Headings may be numbers, as wavelengths are, when the first cell names the rows or they count from 0. */
export function isHeading({ cells }: TableRow): boolean {
  const values = cells.length > 1 ? cells.slice(1) : cells;
  const countsFromZero = cells.length > 1 && cells.every((cell, i) => cell === String(i));
  return (
    countsFromZero ||
    cells[0] === '' ||
    NAME_KEYS.includes(keyOf(cells[0])) ||
    (!values.some(isNumber) && !isNumber(cells[0]))
  );
}

const firstFilled = ({ cells }: TableRow): string => cells.find(Boolean) ?? '';

/** Such as `Operator:` beside a name. */
const isCaption = (row: TableRow): boolean =>
  firstFilled(row).endsWith(':') && !row.cells.at(-1)?.endsWith(':');

/** The row that is searched for. Else the first as wide as most, or a later one when that is plainly the header and this a title. */
export function headerIndex(rows: readonly TableRow[], search: TableSearch): number {
  const known = rows.filter(({ cells }) => search.isHeader?.(cells));
  if (known.length > 0) return rows.indexOf(known.find((row) => !isCaption(row)) ?? known[0]);
  const width = commonest(rows.map(({ cells }) => cells.length));
  const isWide = ({ cells }: TableRow): boolean =>
    cells.length >= width && cells.filter(Boolean).length >= Math.min(2, width - 1);
  const isText = (row?: TableRow): row is TableRow => row !== undefined && !row.cells.some(isNumber);
  const belowCaptions = rows.findIndex((row) => isWide(row) && !isCaption(row));
  const first = isText(rows[belowCaptions]) ? belowCaptions : rows.findIndex(isWide);
  const namesRows = (row?: TableRow): boolean => isText(row) && NAME_KEYS.includes(keyOf(firstFilled(row)));
  return !namesRows(rows[first]) && namesRows(rows[first + 1]) ? first + 1 : Math.max(0, first);
}

export function isUnit(cell: string): boolean {
  return (
    /^([([].*[)\]]|%|px[²2]?|pixels?)$/.test(cell) ||
    nanometresIn(cell.replace(/\^?[²³23]$/, '')) !== undefined
  );
}

/** Takes a row of units from under the header, and puts them in it. */
function withUnits(header: string[], body: TableRow[]): string[] {
  const units = body.at(0)?.cells ?? [];
  const saysNothing = (cell: string, i: number): boolean =>
    /^-?$/.test(cell) || (i === 0 && /^units?$/i.test(cell));
  if (units.length === 0 || !units.every((cell, i) => isUnit(cell) || saysNothing(cell, i))) return header;
  body.shift();
  return header.map((heading, i) =>
    isUnit(units[i] ?? '') ? `${heading} (${units[i].replace(/^[([]|[)\]]$/g, '')})` : heading,
  );
}

/** Takes off the last rows while they are totals, or notes set apart by a blank row. */
function dropFooter(body: TableRow[], width: number): string[] {
  const isNote = ({ cells }: TableRow): boolean => width > 1 && cells.length === 1 && !isNumber(cells[0]);
  let end = body.length;
  for (let i = body.length - 1; i > 0; i--) {
    const isSummary = SUMMARY_KEYS.test(keyOf(body[i].cells.find(Boolean) ?? ''));
    if (!isSummary && !isNote(body[i])) break;
    if (isSummary || body[i].line > body[i - 1].line + 1) end = i;
  }
  return body
    .splice(end)
    .map(
      ({ line, cells }) =>
        `Row ${line} ("${cells.find(Boolean)?.slice(0, 40)}") was left out as a summary or note.`,
    );
}

function tooManyCells(fileName: string, row: TableRow, width: number): GranuloError {
  return new GranuloError(
    `${fileName}, row ${row.line}, column ${width + 1}: the row has ${row.cells.length} cells for ${width} headings. ` +
      'Give every column a heading, and put quotation marks round cells that hold the separator, such as decimal commas.',
  );
}

export function withoutComments(rows: readonly TableRow[]): TableRow[] {
  const widest = commonest(rows.map(({ cells }) => cells.length));
  return rows.filter(({ cells }) => !(/^(#|```)/.test(cells[0]) && cells.length < Math.max(2, widest)));
}

/** `at` is the index of the header, or of the first row of data where there is none. */
export function tableOf(rows: TableRow[], at: number, fileName: string, separator: string): TextTable {
  if (rows.length === 0)
    throw new GranuloError(`${fileName} is empty. Give it a header row and a row for each item.`);
  const hasHeader = isHeading(rows[at]);
  const before = at > 0 ? rows[at - 1].cells : [];
  if (!hasHeader && before.length > 1) throw tooManyCells(fileName, rows[at], before.length);
  const headings = hasHeader ? rows[at].cells : rows[at].cells.map((_, i) => `column${i + 1}`);
  // Files joined end to end repeat their header.
  const body = rows
    .slice(hasHeader ? at + 1 : at)
    .filter(({ cells }) => !headings.every((heading, i) => heading === cells[i]));
  const header = withUnits(headings, body);
  const warnings = dropFooter(body, header.length);
  if (!hasHeader)
    warnings.unshift(
      `No header was found, so row ${rows[at].line} was read as data, under the names column1, column2 and so on.`,
    );
  if (body.length === 0)
    throw new GranuloError(`${fileName} has no rows under its header. Give it a row for each item.`);
  for (const row of body) {
    if (row.cells.length > header.length) throw tooManyCells(fileName, row, header.length);
    while (row.cells.length < header.length) row.cells.push('');
  }
  return { fileName, separator, header, rows: body, warnings };
}
