/** Finds the wanted table among the sheets of an .xlsx workbook. */
import type { WorkBook, WorkSheet } from '@e965/xlsx';
import { GranuloError } from '../../errors.js';
import { listed } from '../../words.js';
import type { TableSearch, TextTable } from '../layout.js';
import { damagedWorkbook, openWorkbook } from './archive.js';
import { cellText, type WorkbookTraits } from './cells.js';
import { tableOfSheet } from './sheet.js';

/** The most sheets whose faults one message gives. */
const MOST_FAULTS = 3;

interface SheetOutcome {
  name: string;
  table: TextTable | GranuloError;
}

function traitsOf({ Workbook: properties }: WorkBook): WorkbookTraits {
  const calculation = (properties as { CalcPr?: { fullCalcOnLoad?: string | boolean } } | undefined)?.CalcPr;
  return {
    datesFrom1904: Boolean(properties?.WBProps?.date1904),
    awaitsCalculation: /^(1|true)$/.test(String(calculation?.fullCalcOnLoad)),
  };
}

/** The sheets that show, and hold something. */
function outcomesOf(book: WorkBook, fileName: string, search: TableSearch): SheetOutcome[] {
  const traits = traitsOf(book);
  return book.SheetNames.flatMap((name, i): SheetOutcome | [] => {
    if (book.Workbook?.Sheets?.[i]?.Hidden) return [];
    const sheet = book.Sheets[name] as WorkSheet | undefined;
    if (!sheet) throw damagedWorkbook(fileName);
    const isFilled = Object.keys(sheet).some(
      (key) => !key.startsWith('!') && cellText(sheet[key], traits).text,
    );
    if (!isFilled || sheet['!type'] === 'chart') return [];
    try {
      return { name, table: tableOfSheet(sheet, traits, `${fileName}, sheet "${name}"`, search) };
    } catch (error) {
      if (error instanceof GranuloError) return { name, table: error };
      throw error;
    }
  });
}

const quoted = (sheets: readonly SheetOutcome[]): string => listed(sheets.map(({ name }) => `"${name}"`));

/** Where no sheet fits, the longest table is given, so that the caller can say what it lacks. */
export function readWorkbookTable(bytes: Uint8Array, fileName: string, search: TableSearch): TextTable {
  const sheets = outcomesOf(openWorkbook(bytes, fileName), fileName, search);
  const read = sheets.flatMap(({ name, table }) => (table instanceof GranuloError ? [] : { name, table }));
  const fitting = read.filter(({ table }) => search.isHeader?.(table.header) ?? search.fits?.(table) ?? true);
  if (search.isHeader && fitting.length > 1) {
    throw new GranuloError(
      `${fileName} has such a table on more than one sheet: ${quoted(fitting)}. Join them into one, or hide all but the one to use.`,
    );
  }
  const chosen = fitting.at(0) ?? read.toSorted((a, b) => b.table.rows.length - a.table.rows.length).at(0);
  const faults = sheets.flatMap(({ table }) => (table instanceof GranuloError ? table.message : []));
  if (!chosen || (fitting.length === 0 && faults.length > 0)) {
    const unfit = read.length > 0 ? [`The columns wanted are not on ${quoted(read)}.`] : [];
    throw new GranuloError(
      [...unfit, ...faults.slice(0, MOST_FAULTS)].join(' ') ||
        `${fileName} has no visible sheet with anything on it. Fill one in, or unhide it.`,
    );
  }
  // A table with headings to know it by cannot be mistaken, but one of features can.
  const others = search.isHeader ? [] : sheets.filter(({ name }) => name !== chosen.name);
  if (others.length > 0) {
    chosen.table.warnings.unshift(
      `${fileName}: sheet "${chosen.name}" was read, and not ${quoted(others)}. To read another, move it to the front.`,
    );
  }
  return chosen.table;
}
