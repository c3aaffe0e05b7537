/** Reads a CSV or TSV file as people save it: any usual separator and encoding, with titles and blank rows. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { nanometresIn } from '../numeric/units.js';
import { keyOf, NAME_KEYS } from './headings.js';
import { isNumber } from './numbers.js';
import { commonest, readRecords, type TableRow } from './records.js';
import { decodeText, isUnicode } from './text.js';

export interface TextTable {
  fileName: string;
  separator: string;
  /** Empty where a column has no heading. */
  header: string[];
  /** Each has a cell for every column. */
  rows: TableRow[];
  warnings: string[];
}

const SUMMARY_KEYS = /^(total|totals|grandtotal|sum|mean|average|median|sd|stdev|min|max)$/;

export function cellError(table: TextTable, row: TableRow, column: number, problem: string): GranuloError {
  const heading = table.header[column] ? `"${table.header[column]}"` : column + 1;
  return new GranuloError(`${table.fileName}, row ${row.line}, column ${heading}: ${problem}`);
}

function textOf(bytes: Uint8Array, fileName: string): string {
  if (bytes.length > LIMITS.tableBytes) {
    throw new GranuloError(
      `${fileName} is past the limit of ${LIMITS.tableBytes / 1e6} MB. Use fewer rows or columns.`,
    );
  }
  // A second byte-order mark comes of joining files; DOS programs end a file with Ctrl-Z.
  const text = decodeText(bytes).replaceAll('\ufeff', '').replace('\x1a', '');
  if (text.includes('\0') || text.startsWith('PK\x03\x04')) {
    throw new GranuloError(`${fileName} is not a text table. If it is a workbook, save the sheet as CSV.`);
  }
  return text;
}

/** Headings may be numbers, as wavelengths are, when the first cell names the rows or they count from 0. */
function isHeading({ cells }: TableRow): boolean {
  const values = cells.length > 1 ? cells.slice(1) : cells;
  const countsFromZero = cells.length > 1 && cells.every((cell, i) => cell === String(i));
  return (
    countsFromZero ||
    cells[0] === '' ||
    NAME_KEYS.includes(keyOf(cells[0])) ||
    (!values.some(isNumber) && !isNumber(cells[0]))
  );
}

/** The first row as wide as most, or the one after it when that is plainly the header and this a title. */
function headerIndex(rows: readonly TableRow[]): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  const first = rows.findIndex(
    ({ cells }) => cells.length >= width && cells.filter(Boolean).length >= Math.min(2, width - 1),
  );
  const namesRows = (row?: TableRow): boolean =>
    row !== undefined && !row.cells.some(isNumber) && NAME_KEYS.includes(keyOf(row.cells[0]));
  return !namesRows(rows[first]) && namesRows(rows[first + 1]) ? first + 1 : Math.max(0, first);
}

function isUnit(cell: string): boolean {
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

function tableOf(records: TableRow[], fileName: string, separator: string): TextTable {
  const widest = commonest(records.map(({ cells }) => cells.length));
  const rows = records.filter(
    ({ cells }) => !(/^(#|```)/.test(cells[0]) && cells.length < Math.max(2, widest)),
  );
  if (rows.length === 0)
    throw new GranuloError(`${fileName} is empty. Give it a header row and a row for each item.`);
  const at = headerIndex(rows);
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

/** One heading over rows such as `1,5` is one column with decimal commas. */
function isOneColumnOfDecimals([first, ...rest]: TableRow[]): boolean {
  return (
    first?.cells.length === 1 &&
    rest.every(({ cells }) => /^[-+]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join()))
  );
}

/** Text cells under their headings. Throws a GranuloError that names the row when the layout is unclear. */
export function readTable(bytes: Uint8Array, fileName: string): TextTable {
  const text = textOf(bytes, fileName);
  let { rows, separator } = readRecords(text, fileName);
  if (separator === ',' && isOneColumnOfDecimals(rows))
    ({ rows, separator } = readRecords(text, fileName, '\t'));
  const table = tableOf(rows, fileName, separator);
  if (!isUnicode(bytes)) {
    table.warnings.push(
      `${fileName} is not UTF-8, so its accented letters were taken to be Western European. If names look wrong, save it as "CSV UTF-8".`,
    );
  }
  return table;
}
