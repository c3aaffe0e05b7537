/** From one sheet's cells to its table, wherever on the sheet that lies. */
import type { CellObject, Range, WorkSheet } from '@e965/xlsx';
import { listed } from '../../words.js';
import { splitHeading } from '../headings.js';
import {
  headerIndex,
  isHeading,
  isUnit,
  tableOf,
  type TableSearch,
  type TextTable,
  withoutComments,
} from '../layout.js';
import { checkCellCount, checkTableSize, labelIn, type TableRow } from '../records.js';
import { sheetJs } from './archive.js';
import { type CellText, cellText, UNCALCULATED, UNCALCULATED_ADVICE, type WorkbookTraits } from './cells.js';

const MOST_HEADER_ROWS = 3;

function put(row: TableRow, column: number, { text, shown }: CellText): void {
  while (row.cells.length < column) row.cells.push('');
  row.cells[column] = text;
  if (shown !== undefined) (row.shown ??= [])[column] = shown;
}

/** The rows that hold anything. A merged cell counts in each row that it spans, but only in its first column. */
function rowsOf(sheet: WorkSheet, traits: WorkbookTraits, name: string): TableRow[] {
  const { decode_cell: placeOf } = sheetJs().utils;
  const rows = new Map<number, TableRow>();
  let cells = 0;
  for (const address in sheet) {
    const cell = address.startsWith('!') ? undefined : cellText(sheet[address] as CellObject, traits);
    if (!cell?.text) continue;
    const { r, c } = placeOf(address);
    if (r < 0 || c < 0) continue;
    const row = rows.get(r) ?? { line: r + 1, cells: [] };
    checkTableSize(rows.set(r, row).size, c + 1, name);
    checkCellCount((cells += Math.max(0, c + 1 - row.cells.length)), name);
    put(row, c, cell);
  }
  const lastRow = [...rows.keys()].reduce((last, r) => Math.max(last, r), 0);
  for (const { s: start, e: end } of sheet['!merges'] ?? []) {
    const top = rows.get(start.r);
    if (!top?.cells[start.c]) continue;
    for (let r = start.r + 1; r <= Math.min(end.r, lastRow); r++) {
      const row = rows.get(r);
      checkCellCount((cells += row ? Math.max(1, start.c + 1 - row.cells.length) : 1), name);
      if (row) put(row, start.c, { text: top.cells[start.c], shown: top.shown?.[start.c] });
    }
  }
  return [...rows.values()].sort((a, b) => a.line - b.line);
}

/** Each column's lowest name, with a unit from under it or from the group above it. */
function joinedHeader(lines: readonly TableRow[], merges: readonly Range[]): TableRow {
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const spread = lines.map((row) => {
    const texts = Array.from({ length: width }, (_, c) => labelIn(row, c) ?? '');
    for (const { s, e } of merges)
      if (s.r + 1 === row.line && e.c > s.c) texts.fill(texts[s.c], s.c, e.c + 1);
    return texts;
  });
  const cells = Array.from({ length: width }, (_, c) => {
    const texts = spread.map((line) => line[c]).filter(Boolean);
    const name = texts.findLast((text) => !isUnit(text)) ?? texts.at(-1) ?? '';
    const units = texts.map((text) =>
      isUnit(text) ? text.replace(/^[([]|[)\]]$/g, '') : splitHeading(text).unit,
    );
    const unit = isUnit(name) || splitHeading(name).unit ? undefined : units.findLast(Boolean);
    return unit ? `${name} (${unit})` : name;
  });
  return { line: lines[lines.length - 1].line, cells };
}

/** The rows from the header on. Headings that are merged over several rows make those rows one header. */
function fromHeader(rows: TableRow[], at: number, merges: readonly Range[]): TableRow[] {
  const r = rows[at].line - 1;
  const tall = merges.filter(({ s, e }) => s.r <= r && r <= e.r && s.r < e.r && rows[at].cells[s.c]);
  if (tall.length === 0) return rows.slice(at);
  const first = tall.reduce((least, { s }) => Math.min(least, s.r), r) + 1;
  const last = tall.reduce((most, { e }) => Math.max(most, e.r), r) + 1;
  const lines = rows.filter(({ line }) => line >= first && line <= last);
  // A label that is merged down the side of a table joins no rows of data to the header.
  if (lines.length > MOST_HEADER_ROWS || !lines.every(isHeading)) return rows.slice(at);
  return [joinedHeader(lines, merges), ...rows.filter(({ line }) => line > last)];
}

/** Keeps the columns from `left` up to `right`, and the rows that hold anything there. */
function cropped(rows: readonly TableRow[], left: number, right = Infinity): TableRow[] {
  return rows.flatMap(({ line, cells, shown }) => {
    const kept = cells.slice(left, right);
    while (kept.at(-1) === '') kept.pop();
    return kept.length > 0 ? { line, cells: kept, shown: shown?.slice(left, right) } : [];
  });
}

const leftEdge = (rows: readonly TableRow[]): number =>
  rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);

export function tableOfSheet(
  sheet: WorkSheet,
  traits: WorkbookTraits,
  name: string,
  search: TableSearch,
): TextTable {
  const all = withoutComments(rowsOf(sheet, traits, name));
  const at = headerIndex(all, search);
  if (all.length === 0) return tableOf(all, at, name, '');
  const left = leftEdge(all.slice(at));
  if (!isHeading(cropped([all[at]], left)[0])) {
    const rows = cropped(all, left);
    return tableOf(
      rows,
      rows.findIndex(({ line }) => line === all[at].line),
      name,
      '',
    );
  }
  const rows = fromHeader(all, at, sheet['!merges'] ?? []);
  // No separator can shift a sheet's cells, so what lies beyond the last heading is a note.
  const right = rows[0].cells.length;
  const beyond = rows.filter(({ cells }) => cells.length > right).map(({ line }) => String(line));
  const table = tableOf(cropped(rows, left, right), 0, name, '');
  if (beyond.length > 0)
    table.warnings.push(
      `${name}: cells to the right of the last heading were left out, in row ${listed(beyond)}.`,
    );
  const uncalculated = table.rows.find(({ cells }) => cells.includes(UNCALCULATED));
  if (uncalculated) {
    const heading = table.header[uncalculated.cells.indexOf(UNCALCULATED)];
    table.warnings.push(`${name}, row ${uncalculated.line}, column "${heading}": ${UNCALCULATED_ADVICE}`);
  }
  return table;
}
