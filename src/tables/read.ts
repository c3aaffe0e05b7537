/** Reads a table as people save it: a workbook, or text with any usual separator and encoding. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { headerIndex, tableOf, type TableSearch, type TextTable, withoutComments } from './layout.js';
import { readRecords, type TableRow } from './records.js';
import { decodeText, isUnicode } from './text.js';
import { isWorkbook } from './workbook/archive.js';
import { UNCALCULATED, UNCALCULATED_ADVICE } from './workbook/cells.js';
import { readWorkbookTable } from './workbook/read.js';

export type { TextTable };

export function cellError(table: TextTable, row: TableRow, column: number, problem: string): GranuloError {
  const heading = table.header[column] ? `"${table.header[column]}"` : column + 1;
  const cause = row.cells[column] === UNCALCULATED ? UNCALCULATED_ADVICE : problem;
  return new GranuloError(`${table.fileName}, row ${row.line}, column ${heading}: ${cause}`);
}

function textOf(bytes: Uint8Array, fileName: string): string {
  // A second byte-order mark comes of joining files; DOS programs end a file with Ctrl-Z.
  const text = decodeText(bytes).replaceAll('\ufeff', '').replace('\x1a', '');
  // Some instruments give a web page or XML the name of a workbook.
  if (text.includes('\0') || /^\s*<(\?xml|!doctype|html|table)\b/i.test(text)) {
    throw new GranuloError(
      `${fileName} is neither a text table nor an .xlsx workbook. Open it, and save it as .xlsx or CSV.`,
    );
  }
  return text;
}

/** One heading over rows such as `1,5` is one column with decimal commas. */
function isOneColumnOfDecimals([first, ...rest]: TableRow[]): boolean {
  return (
    first?.cells.length === 1 &&
    rest.every(({ cells }) => /^[-+]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(cells.join()))
  );
}

/** Text cells under their headings. Throws a GranuloError that names the row when the layout is unclear. */
export function readTable(bytes: Uint8Array, fileName: string, search: TableSearch = {}): TextTable {
  if (bytes.length > LIMITS.tableBytes) {
    throw new GranuloError(
      `${fileName} is past the limit of ${LIMITS.tableBytes / 1e6} MB. Use fewer rows or columns.`,
    );
  }
  if (isWorkbook(bytes, fileName)) return readWorkbookTable(bytes, fileName, search);
  const text = textOf(bytes, fileName);
  let { rows, separator } = readRecords(text, fileName);
  if (separator === ',' && isOneColumnOfDecimals(rows))
    ({ rows, separator } = readRecords(text, fileName, '\t'));
  rows = withoutComments(rows);
  const table = tableOf(rows, headerIndex(rows, search), fileName, separator);
  if (!isUnicode(bytes)) {
    table.warnings.push(
      `${fileName} is not UTF-8, so its accented letters were taken to be Western European. If names look wrong, save it as "CSV UTF-8".`,
    );
  }
  return table;
}
