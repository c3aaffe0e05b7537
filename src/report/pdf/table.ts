import type { Content, TableCell } from 'pdfmake/interfaces.js';
import { formatCount } from '../../words.js';
import { NO_BREAK_SPACE } from '../content/blocks.js';
import type { Cell, Column, Table } from '../content/types.js';
import { TONES } from '../tones.js';
import { fitsOnePage, type Press, RULED, SMALL, subheading } from './page.js';

/** About three pages. Nobody reads more on paper, and the CSV file has them all. */
const MOST_ROWS = 120;
/** A table this short is kept on one page. */
const SHORT_TABLE = 14;
const GAUGE_POINTS = 100;
/** A name with more characters is long, and all columns of such names share this width. */
const LONG_NAME = 16;
const LONG_NAME_POINTS = 130;

function renderCell(cell: Cell, { kind }: Column, { type }: Press): TableCell {
  const alignment = kind === 'number' ? 'right' : 'left';
  if (typeof cell === 'string') {
    return kind === 'hash' && /^\w{64}$/.test(cell)
      ? { text: cell, fontSize: 7.5 }
      : { text: type.text(cell), alignment };
  }
  if ('svg' in cell) return { svg: type.svg(cell.svg), width: GAUGE_POINTS, margin: [10, 3, 0, 0] };
  const text = type.text(cell.text);
  if (cell.tone) return { text, bold: true, color: TONES[cell.tone].ink, fillColor: TONES[cell.tone].wash };
  const note =
    cell.note === undefined
      ? []
      : [{ text: `\n${type.text(cell.note.replaceAll(' ', NO_BREAK_SPACE))}`, ...SMALL, fontSize: 7 }];
  return { text: [{ text, bold: cell.strong }, ...note], alignment };
}

function holdsLongName({ title, kind }: Column, cells: readonly Cell[]): boolean {
  const names = kind === undefined ? cells.filter((cell) => typeof cell === 'string') : title.split(' ');
  return names.some((name) => name.length > LONG_NAME);
}

/**
 * A few plain columns share the page evenly; otherwise the spare width goes to the prose, or else to the names.
 * Columns of long names get a set width to wrap in, or they would push the last column off the page.
 */
function widthsOf(columns: readonly Column[], rows: readonly Cell[][]): (string | number)[] {
  const even = columns.length <= 6 && columns.every(({ kind }) => kind === undefined || kind === 'number');
  const prose = columns.findIndex(({ kind }) => kind === 'prose');
  const long = columns.map((column, index) =>
    holdsLongName(
      column,
      rows.map((cells) => cells[index]),
    ),
  );
  const longCount = long.filter(Boolean).length;
  return columns.map(({ kind }, index) => {
    if (kind === 'gauge') return GAUGE_POINTS + 10;
    const spare = index === Math.max(0, prose);
    const hasRoom = spare && !even && longCount === 1;
    if (long[index] && !hasRoom) return LONG_NAME_POINTS / longCount;
    return even || spare ? '*' : 'auto';
  });
}

/** `lead` is kept on the same page as the table's start. */
export function renderTable(
  { caption, columns, rows, fullCopy, routine }: Table,
  press: Press,
  lead: Content[],
): Content {
  const cut = fullCopy !== undefined && rows.length > MOST_ROWS;
  const shown = cut ? rows.slice(0, routine ? SHORT_TABLE : MOST_ROWS) : rows;
  const header = columns.map(({ title, kind }): TableCell => ({
    text: press.type.text(title),
    bold: true,
    fontSize: 7.5,
    alignment: kind === 'number' ? 'right' : 'left',
    fillColor: '#f0f3f7',
    margin: [kind === 'gauge' ? 10 : 0, 0, 0, 0],
  }));
  const body = shown.map((cells) => cells.map((cell, column) => renderCell(cell, columns[column], press)));
  const title = [...lead, subheading(caption, press)];
  const short = shown.length <= SHORT_TABLE && fitsOnePage(shown);
  return {
    unbreakable: short,
    stack: [
      { stack: title, headlineLevel: short ? undefined : 1 },
      {
        table: {
          headerRows: 1,
          dontBreakRows: true,
          widths: widthsOf(columns, shown),
          body: [header, ...body],
        },
        layout: RULED,
        fontSize: 8,
      },
      shown.length < rows.length
        ? {
            text: `The first ${shown.length} of ${formatCount(rows.length)} rows. All are in ${fullCopy} and report.html.`,
            ...SMALL,
            margin: [0, 3, 0, 0],
          }
        : [],
    ],
  };
}
