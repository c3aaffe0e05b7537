import { expect, it } from 'vitest';
import { renderPdf } from '../../src/report/pdf.js';
import { MARGIN, TEXT_WIDTH } from '../../src/report/pdf/page.js';
import { pagesOf, unspaced } from './pdf-text.js';
import { LIMIT, lotsOfSquares, ran, TWO_LOTS } from './results.js';

it('has a first page to sign, numbered pages and vector charts, and prints µ, σ and accents', async () => {
  const fields = {
    lab: 'Łódź Ångström',
    customer: 'Société Müller',
    operator: 'Rene\u0301e',
    sample: 'σ-phase',
    date: '3 May',
  };
  const { result } = await ran(TWO_LOTS, { qc: LIMIT, report: fields });
  const { bytes, warnings } = await renderPdf(result);
  const pages = pagesOf(bytes);
  expect(warnings).toEqual([]);
  for (const text of [...Object.values(fields), 'coarse fails', 'at most 3 µm', 'Decision rule', 'Signature'])
    expect(pages[0].text).toContain(unspaced(text.normalize()));
  pages.forEach(({ text }, i) => {
    expect(text).toContain(`Report${result.id}`);
    expect(text).toContain(`Page${i + 1}of${pages.length}`);
  });
  const chart = pages.find(({ text }) => text.includes(unspaced('Grains below this size (%)')));
  expect(chart.commands).not.toMatch(/ Do$/m);
  expect(pages.at(-1).text).toContain(result.images[7].sha256);
});

it('warns of the characters that its font lacks, and spells them out', async () => {
  const { result } = await ran(lotsOfSquares({ 試料: [20] }));
  const { bytes, warnings } = await renderPdf(result);
  expect(warnings).toEqual([expect.stringContaining('lacks 試 (U+8A66), 料 (U+6599)')]);
  expect(pagesOf(bytes)[0].text).toContain('[U+8A66][U+6599]');
});

it('keeps every column on the page when names are long', async () => {
  const name = (n) => `Charge_${n}_Reaktor_Nord_2026_Nachtschicht_Wiederholung`;
  const files = lotsOfSquares(Object.fromEntries([0, 1, 2].map((n) => [name(n), [20 + n, 24 + n, 28 + n]])));
  const { result } = await ran(files, { qc: { ...LIMIT, referenceLot: name(0) } });
  const starts = pagesOf((await renderPdf(result)).bytes).flatMap(({ commands }) =>
    [...commands.matchAll(/^1 0 0 1 ([\d.]+) [\d.]+ Tm$/gm)].map(([, x]) => Number(x)),
  );
  expect(starts.length).toBeGreaterThan(1000);
  expect(Math.max(...starts)).toBeLessThan(MARGIN + TEXT_WIDTH);
});

it('cuts a long table short, and says where the rest is', async () => {
  const { result } = await ran(lotsOfSquares({ a: [20] }));
  const images = Array.from({ length: 500 }, (_, i) => ({ ...result.images[0], name: `${i}.pgm` }));
  const pages = pagesOf((await renderPdf({ ...result, images })).bytes);
  expect(pages.map(({ text }) => text).join('')).toContain(
    unspaced('The first 14 of 500 rows. All are in images.csv'),
  );
});
