/** Runs in the reader's browser, so it may use nothing from outside its own body. */
function enhanceTable(holder: HTMLElement): void {
  const body = holder.querySelector('tbody');
  if (!body) return;
  const rows = Array.from(body.rows);
  const search = holder.querySelector('input');
  const status = holder.querySelector('[role=status]');
  const more = holder.querySelector<HTMLElement>('.more');
  const collator = new Intl.Collator('en', { numeric: true });
  const rowsPerClick = 200;
  let limit = Number(holder.dataset.firstRows);

  const show = (): void => {
    const query = search?.value.trim().toLowerCase() ?? '';
    const found = rows.filter(
      (row) => !query || Array.from(row.cells).some((cell) => cell.textContent.toLowerCase().includes(query)),
    );
    const shown = found.slice(0, limit);
    for (const row of shown) row.className = '';
    body.replaceChildren(...shown);
    if (status) status.textContent = `Showing ${shown.length} of ${found.length} rows.`;
    if (more) more.hidden = shown.length === found.length;
  };

  const headings = Array.from(holder.querySelectorAll('thead th'));
  headings.forEach((heading, column) => {
    heading.querySelector('button')?.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      rows.sort((first, second) => {
        const [a, b] = [first.cells[column], second.cells[column]];
        if (!a.dataset.sort && !b.dataset.sort) return sign * collator.compare(a.textContent, b.textContent);
        // Cells with no number go last either way.
        if (!a.dataset.sort || !b.dataset.sort) return Number(!a.dataset.sort) - Number(!b.dataset.sort);
        return sign * (Number(a.dataset.sort) - Number(b.dataset.sort));
      });
      show();
    });
  });
  search?.addEventListener('input', show);
  more?.addEventListener('click', () => {
    limit += rowsPerClick;
    show();
  });
  show();
}

/** Sorts, searches and pages the long tables. */
export const SCRIPT = `document.querySelectorAll('[data-first-rows]').forEach(${enhanceTable.toString()});`;
