/** Tables that say one thing of each image file: its pixel size or scale bar, or its lot. */
import { GranuloError } from '../errors.js';
import {
  dotsPerInchOrNull,
  LENGTH_ADVICE,
  lengthNmOrNull,
  nanometresIn,
  tidyLength,
} from '../numeric/units.js';
import { listed } from '../words.js';
import { keyOf, splitHeading } from './headings.js';
import { isNumber, marksIn, readNumber } from './numbers.js';
import { cellError, readTable, type TextTable } from './read.js';
import { labelIn, type TableRow } from './records.js';
import { FORMULA_ERROR } from './workbook/cells.js';

export interface FileSheet {
  /** The value for a file, given its names from the most specific to the least. */
  lookup(...names: string[]): string | undefined;
  /** The files in the sheet that no lookup has found. */
  unused(): string[];
  warnings: string[];
}

/** Headings, best first. */
const FILE_KEYS = ['file', 'filename', 'image', 'imagefile', 'imagename', 'path', 'name'];
const LOT_KEYS = [
  'lot',
  'lotid',
  'lotname',
  'lotno',
  'lotnumber',
  'batch',
  'batchid',
  'batchno',
  'batchnumber',
  'group',
  'sample',
  'sampleid',
];
/** `pixel size`, `pixelSizeNm` and `nm_per_px`, with the unit where the name holds one. */
const PIXEL_SIZE_KEY = /^(?:(?:pixelsize|pixelwidth)(?:in)?([a-zμå]*)|([a-zμå]+?)(?:per)?(?:px|pixel))$/;
/** `scale bar`, `scaleBarLength` and `scale_bar_um`. */
const SCALE_BAR_KEY = /^scalebar(?:length)?(?:in)?([a-zμå]*)$/;

function missingColumn({ fileName, header }: TextTable, name: string): GranuloError {
  return new GranuloError(
    `${fileName} has no "${name}" column among ${listed(header)}. Add that heading to its first row.`,
  );
}

function columnNamed(table: TextTable, keys: readonly string[]): number {
  const present = table.header.map(keyOf);
  const key = keys.find((candidate) => present.includes(candidate));
  if (key === undefined) throw missingColumn(table, keys[0]);
  if (present.indexOf(key) === present.lastIndexOf(key)) return present.indexOf(key);
  throw new GranuloError(`${table.fileName} has two "${key}" columns. Remove one.`);
}

/** The table that has a column of files and one that `isValue` knows by its heading. */
function readFileTable(
  bytes: Uint8Array,
  fileName: string,
  isValue: (heading: string) => boolean,
): TextTable {
  const isHeader = (cells: readonly string[]): boolean =>
    cells.some((cell) => FILE_KEYS.includes(keyOf(cell))) && cells.some(isValue);
  return readTable(bytes, fileName, { isHeader });
}

const asPath = (name: string): string => name.normalize('NFC').replaceAll('\\', '/').replace(/^\.\//, '');

function sheetOf(table: TextTable, valueColumn: number, valueOf: (row: TableRow) => string): FileSheet {
  const fileColumn = columnNamed(table, FILE_KEYS);
  const exact = new Map<string, { row: TableRow; value: string }>();
  /** Null where two rows differ only in case. */
  const caseless = new Map<string, string | null>();
  for (const row of table.rows) {
    const empty = [fileColumn, valueColumn].find((column) => row.cells[column] === '');
    if (empty !== undefined)
      throw cellError(table, row, empty, 'the cell is empty. Fill it in, or remove the row.');
    const failed = [fileColumn, valueColumn].find((column) => FORMULA_ERROR.test(row.cells[column]));
    if (failed !== undefined)
      throw cellError(
        table,
        row,
        failed,
        `its formula gives ${row.cells[failed]}. Mend it, or remove the row.`,
      );
    const [path, value] = [asPath(labelIn(row, fileColumn)), valueOf(row)];
    const earlier = exact.get(path);
    if (earlier && earlier.value !== value) {
      throw cellError(
        table,
        row,
        valueColumn,
        `row ${earlier.row.line} gives ${path} another value. Remove one, or add each file's folder to its name.`,
      );
    }
    if (!earlier) caseless.set(path.toLowerCase(), caseless.has(path.toLowerCase()) ? null : path);
    exact.set(path, { row, value });
  }
  const unused = new Set(exact.keys());
  return {
    lookup(...names) {
      const spellings = names.map(asPath).flatMap((path) => [path, path.replace(/\.[^./]*$/, '')]);
      const found = spellings
        .map((path) => (exact.has(path) ? path : caseless.get(path.toLowerCase())))
        .find(Boolean);
      if (!found) return undefined;
      unused.delete(found);
      return exact.get(found)?.value;
    },
    unused: () => [...unused],
    warnings: table.warnings,
  };
}

/** The columns `file` and `lot`. A lot stays text, so `007` is not `7`. */
export function readSampleSheet(bytes: Uint8Array, fileName: string): FileSheet {
  const table = readFileTable(bytes, fileName, (heading) => LOT_KEYS.includes(keyOf(heading)));
  const column = columnNamed(table, LOT_KEYS);
  return sheetOf(table, column, (row) => labelIn(row, column).normalize('NFC').replace(/\s+/g, ' '));
}

/** The unit that a heading of one kind gives: empty for none, and undefined for any other heading. */
function unitInHeading(heading: string, kind: RegExp): string | undefined {
  const match = kind.exec(keyOf(heading));
  const inName = match?.[1] ?? match?.[2];
  if (inName === undefined || (inName !== '' && !nanometresIn(inName))) return undefined;
  return inName || splitHeading(heading).unit.replace(/(\/| per ) ?(px|pixel)$/i, '');
}

/** Lengths such as `2.5nm`, whose unit is in each cell, a `unit` column or the heading. `wordIn` knows other values. */
function lengthSheet(
  table: TextTable,
  column: number,
  kind: RegExp,
  wordIn: (cell: string) => string | false,
): FileSheet {
  const unitColumn = table.header.findIndex((heading) => /^units?$/.test(keyOf(heading)));
  const split = (cell: string): [string, string] => {
    const end = cell.search(/(?<!\p{L})\p{L}+$/u);
    return end > 0 && /\d/.test(cell) ? [cell.slice(0, end).trim(), cell.slice(end)] : [cell, ''];
  };
  const marks = marksIn(table.rows.map(({ cells }) => split(cells[column])[0]));
  return sheetOf(table, column, (row) => {
    const cell = row.cells[column];
    const word = wordIn(cell);
    if (word) return word;
    const [digits, ownUnit] = split(cell);
    const unit = ownUnit || row.cells[unitColumn] || unitInHeading(table.header[column], kind);
    if (!unit && isNumber(cell))
      throw cellError(
        table,
        row,
        column,
        `${cell} has no unit. Add one to the cell, or to the heading, as in "${splitHeading(table.header[column]).name} (nm)".`,
      );
    const value = readNumber(digits, marks, marks, table.separator);
    if (typeof value === 'string') throw cellError(table, row, column, value);
    const nanometres = lengthNmOrNull(`${value}${unit}`);
    if (nanometres === null)
      throw cellError(table, row, column, `"${digits} ${unit}" is not a length. ${LENGTH_ADVICE}`);
    return `${tidyLength(nanometres)}nm`;
  });
}

/** The column `file`, with `pixel size`, `scale bar` or both. The bar, a length or `read`, serves a row with no pixel size. */
export function readPixelSizes(bytes: Uint8Array, fileName: string): FileSheet & { scaleBars: FileSheet } {
  const kinds = [PIXEL_SIZE_KEY, SCALE_BAR_KEY];
  const isOf = (heading: string, kind: RegExp): boolean => unitInHeading(heading, kind) !== undefined;
  const table = readFileTable(bytes, fileName, (heading) => kinds.some((kind) => isOf(heading, kind)));
  const [sizes, bars] = kinds.map((kind) => table.header.findIndex((heading) => isOf(heading, kind)));
  if (sizes < 0 && bars < 0) throw missingColumn(table, 'pixel size');
  const hasBar = ({ cells }: TableRow): boolean => sizes < 0 || (cells[sizes] === '' && Boolean(cells[bars]));
  const [sized, barred] = [false, true].map((wanted) => ({
    ...table,
    rows: table.rows.filter((row) => hasBar(row) === wanted),
  }));
  return {
    ...lengthSheet(sized, sizes, PIXEL_SIZE_KEY, (cell) => dotsPerInchOrNull(cell) !== null && cell),
    scaleBars: lengthSheet(barred, bars, SCALE_BAR_KEY, (cell) => /^read$/i.test(cell) && 'read'),
  };
}
