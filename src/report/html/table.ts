import type { Cell, Column, Table, TextCell } from '../content/types.js';
import { Markup, tag, type MarkupContent } from '../markup.js';

/** Rows past these start hidden, which spares the browser laying out thousands. */
const FIRST_ROWS = 25;

export function badge({ text, tone }: TextCell): Markup {
  return tag('span', { class: `badge ${tone}` }, text);
}

export function cellContent(cell: Cell): MarkupContent {
  if (typeof cell === 'string') return cell;
  if ('svg' in cell) return new Markup(cell.svg);
  if (cell.tone) return badge(cell);
  return [
    cell.strong ? tag('strong', {}, cell.text) : cell.text,
    cell.note !== undefined && [' ', tag('small', {}, cell.note)],
  ];
}

function renderRow(cells: readonly Cell[], { columns, fullCopy }: Table, row: number): Markup {
  const rendered = cells.map((cell, column) => {
    const sort = fullCopy && typeof cell === 'object' && 'sort' in cell ? String(cell.sort) : undefined;
    const attributes = { class: columns[column].kind, 'data-sort': sort, scope: column === 0 && 'row' };
    return tag(column === 0 ? 'th' : 'td', attributes, cellContent(cell));
  });
  return tag('tr', { class: fullCopy !== undefined && row >= FIRST_ROWS && 'later' }, rendered);
}

function heading({ title, kind }: Column, sortable: boolean): Markup {
  const content = sortable && kind !== 'gauge' ? tag('button', { type: 'button' }, title) : title;
  return tag('th', { scope: 'col', class: kind }, content);
}

export function renderTable(table: Table): Markup {
  const { caption, columns, rows, folded } = table;
  const sortable = table.fullCopy !== undefined && rows.length > 1;
  const long = sortable && rows.length > FIRST_ROWS;
  const headings = columns.map((column) => heading(column, sortable));
  const head = tag('thead', {}, tag('tr', {}, headings));
  const lines = rows.map((cells, row) => renderRow(cells, table, row));
  const grid = tag('table', { 'aria-label': caption }, head, tag('tbody', {}, lines));
  const body = [
    long &&
      tag('input', {
        type: 'search',
        class: 'control',
        placeholder: 'Search',
        'aria-label': `Search: ${caption}`,
      }),
    tag('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': caption }, grid),
    long &&
      tag(
        'p',
        { class: 'control small' },
        tag('span', { role: 'status' }, ''),
        ' ',
        tag('button', { type: 'button', class: 'more' }, 'Show more'),
      ),
  ];
  const attributes = { class: 'table', 'data-first-rows': sortable && FIRST_ROWS };
  return tag(folded ? 'details' : 'div', attributes, tag(folded ? 'summary' : 'h3', {}, caption), body);
}
