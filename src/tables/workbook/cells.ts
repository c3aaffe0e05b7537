/** A workbook's cell as the text that a careful export to CSV would give. */
import type { CellObject } from '@e965/xlsx';
import { nanometresIn } from '../../numeric/units.js';
import { unambiguous } from '../numbers.js';
import { sheetJs } from './archive.js';

/** Stands for a formula whose value is not in the file. */
export const UNCALCULATED = '#UNCALCULATED!';
export const UNCALCULATED_ADVICE =
  'its formula has not been calculated. Open the workbook in a spreadsheet program, and save it again.';
export const FORMULA_ERROR = /^#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE|SPILL|CALC|UNCALCULATED)!)$/;

const ERRORS: Partial<Record<number, string>> = {
  0x00: '#NULL!',
  0x07: '#DIV/0!',
  0x17: '#REF!',
  0x1d: '#NAME?',
  0x24: '#NUM!',
  0x2a: '#N/A',
};
/** All that a spreadsheet keeps. Further digits are binary rounding. */
const DIGITS = 15;
const SECONDS_A_DAY = 86_400;
/** The days from which serial dates count, as Unix days. */
const EPOCHS = { usual: -25_569, from1904: -24_107 };

export interface WorkbookTraits {
  datesFrom1904: boolean;
  /** Its writer worked out no formulas, and may have stored 0 for each. */
  awaitsCalculation: boolean;
}

export interface CellText {
  text: string;
  /** Where a number shows otherwise. */
  shown?: string;
}

interface NumberFormats {
  is_date(format: string): boolean;
  format(format: string, value: number): string;
}

/** Year first, since the order in which it shows depends on the reader's locale. */
function dateText(serial: number, { datesFrom1904 }: WorkbookTraits): string {
  const days = serial + (datesFrom1904 ? EPOCHS.from1904 : EPOCHS.usual);
  const date = new Date(1000 * Math.round(days * SECONDS_A_DAY));
  if (Number.isNaN(date.getTime())) return '#NUM!';
  const [day, time] = date.toISOString().slice(0, -'.000Z'.length).split('T');
  if (serial < 1) return time;
  return time === '00:00:00' ? day : `${day} ${time}`;
}

function shownAs(format: string, value: number): string {
  try {
    return (sheetJs().SSF as NumberFormats).format(format, value).trim();
  } catch {
    return String(value); // a format that the library does not know
  }
}

/** Keeps every digit, whatever the format shows, and a `%` or a unit of length that the format adds. */
function numberText(value: number, format: string, traits: WorkbookTraits): CellText {
  const tidy = (number: number): number => Number(number.toPrecision(DIGITS));
  if (/^(general|@|)$/i.test(format)) {
    const text = unambiguous(tidy(value));
    return { text, shown: text === String(tidy(value)) ? undefined : String(tidy(value)) };
  }
  if ((sheetJs().SSF as NumberFormats).is_date(format)) return { text: dateText(value, traits) };
  const shown = shownAs(format, value);
  const isPercent = format.replace(/"[^"]*"|\\./g, '').includes('%');
  const ending = /\d\s?(%|\p{L}{1,12})(\/(px|pixel))?$/u.exec(shown)?.[1] ?? '';
  const unit = isPercent || ending === '%' ? '%' : nanometresIn(ending) ? ` ${ending}` : '';
  return { text: unambiguous(tidy(isPercent ? 100 * value : value)) + unit, shown };
}

/** A formula gives the value that was stored with it. */
export function cellText(
  { t: type, v: value, z: format, f: formula }: CellObject,
  traits: WorkbookTraits,
): CellText {
  const isBlank = type === 'z' || value === undefined;
  if (formula !== undefined && type !== 's' && (isBlank || (traits.awaitsCalculation && value === 0)))
    return { text: UNCALCULATED };
  if (type === 'e') return { text: ERRORS[Number(value)] ?? '#VALUE!' };
  if (isBlank) return { text: '' };
  if (type === 'b') return { text: value ? 'TRUE' : 'FALSE' };
  return typeof value === 'number'
    ? numberText(value, String(format ?? ''), traits)
    : { text: String(value).trim() };
}
