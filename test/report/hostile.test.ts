import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { pagesOf, unspaced } from './pdf-text.js';
import { HOSTILE, hostileRun } from './results.js';

it('keeps file names, sheet cells and fields as text in HTML, SVG, PDF and CSV', async () => {
  const { space, result } = await hostileRun({ pdf: true, svg: true });
  expect(result.qc.lots.map(({ name }) => name).sort()).toEqual(HOSTILE.lots);

  const html = space.text('out/report.html');
  expect(html).toContain('&lt;img src=x onerror=alert(1)&gt;&amp;&quot;');
  expect(html).not.toMatch(/<img src=x|<script>alert|<b>\)|\u202e/);

  const charts = readdirSync(space.at('out/charts')).map((name) => space.text(`out/charts/${name}`));
  expect(charts.join()).toContain('&lt;/text&gt;');
  for (const svg of charts) {
    expect(svg).not.toMatch(/<(script|img)/);
    // librsvg refuses a document that is not well formed.
    expect(await sharp(Buffer.from(svg)).metadata()).toMatchObject({ format: 'svg' });
  }

  const pages = pagesOf(readFileSync(space.at('out/report.pdf')));
  for (const text of [HOSTILE.file, ...HOSTILE.lots, HOSTILE.field.slice(0, -1)])
    expect(pages.map((page) => page.text).join('')).toContain(unspaced(text));

  for (const table of ['images', 'grains', 'spectra', 'lots']) {
    const rows = parse(space.text(`out/${table}.csv`), { bom: true });
    expect(rows.flat()).toContain(`'${HOSTILE.lots[1]}`);
    expect(rows.flat().filter((cell) => /^[=+@-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
  }
});
