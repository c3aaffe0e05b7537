import { stringify } from 'csv-stringify/sync';
import type { ReportSettings } from '../settings.js';

export type CsvCell = string | number | null | undefined;

/** Without it, spreadsheets read µ and accented names in the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Writes rows so that a spreadsheet reads numbers as numbers, and never runs a name as a formula. */
export class CsvWriter {
  readonly separator: string;
  readonly #decimalComma: boolean;

  constructor(dialect: ReportSettings['csvDialect']) {
    this.#decimalComma = dialect === 'decimal-comma';
    this.separator = this.#decimalComma ? ';' : ',';
  }

  header(names: readonly string[]): string {
    return BYTE_ORDER_MARK + this.row(names);
  }

  row(cells: readonly CsvCell[]): string {
    return `${this.cells(cells)}\r\n`;
  }

  cells(cells: readonly CsvCell[]): string {
    return cells
      .map((cell) => (typeof cell === 'string' ? this.text(cell) : this.number(cell)))
      .join(this.separator);
  }

  text(text: string): string {
    if (/^(\w[\w./-]*)?$/.test(text)) return text;
    // A spreadsheet may split at either separator, whichever its locale prefers.
    return stringify([[text]], { escape_formulas: true, quoted_match: /[,;\t\r\n]/, eof: false });
  }

  /** Every digit, so that the number reads back as it was. */
  number(value: number | null | undefined): string {
    if (typeof value !== 'number' || !Number.isFinite(value)) return '';
    return this.#decimalComma ? String(value).replace('.', ',') : String(value);
  }

  /** Six significant digits. */
  rounded(value: number): string {
    const decimals = 5 - Math.floor(Math.log10(Math.abs(value)));
    const scale = POWERS_OF_TEN[Math.abs(decimals)];
    if (scale === undefined) return this.number(value);
    return this.number(decimals >= 0 ? Math.round(value * scale) / scale : Math.round(value / scale) * scale);
  }
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}
