import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchChromium } from '../../scripts/chromium.mjs';
import { granulo, squares } from '../support/workspace.js';
import { HOSTILE, hostileRun, LIMIT, lotsOfSquares, ran } from './results.js';

if (!chromiumPath)
  process.stderr.write('Skipped the browser tests of the report: chromium is not on the PATH.\n');

describe.skipIf(!chromiumPath)('in a browser, the report', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** Opens the page as the built command writes it. `faults` gathers errors, dialogs and requests. */
  async function open(space, width) {
    expect(await granulo('report out/result.json --out built', space.root)).toMatchObject({ status: 0 });
    const url = pathToFileURL(space.at('built/report.html')).href;
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    onTestFinished(() => page.close());
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push('dialog') && dialog.dismiss());
    page.on(
      'request',
      (one) => one.url() !== url && !one.url().startsWith('data:') && faults.push(one.url()),
    );
    await page.goto(url);
    return { page, faults };
  }

  async function seriousViolations(page) {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }

  it('works by keyboard, with no error, request or serious axe violation', async () => {
    const sides = (least) => Array.from({ length: 13 }, (_, i) => least + (i % 3));
    const files = {
      ...lotsOfSquares({ fine: sides(9), coarse: sides(28) }),
      'in/fine/cut.pgm': squares(9).subarray(0, 99),
    };
    const { space } = await ran(files, { qc: { ...LIMIT, referenceLot: 'fine' } });
    const { page, faults } = await open(space, 1100);
    expect(await page.locator('.banner h2').textContent()).toBe('Fail');
    expect(await seriousViolations(page)).toEqual([]);

    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(page.url()).toMatch(/#specification$/);

    const outlines = page.locator('.outlines').first();
    expect(await outlines.isVisible()).toBe(true);
    await page.getByLabel('Show outlines').press('Space');
    expect(await outlines.isVisible()).toBe(false);

    const table = page.locator('#images');
    const names = () => table.locator('tbody th').allTextContents();
    expect(await names()).toHaveLength(25);
    await table.getByRole('button', { name: 'Show more' }).press('Enter');
    await table.getByRole('button', { name: 'D50' }).press('Enter');
    const rising = await names();
    await table.getByRole('button', { name: 'D50' }).press('Enter');
    const falling = await names();
    expect([rising[0], rising[26]]).toEqual(['fine/0.pgm', 'fine/cut.pgm']);
    expect([falling[0], falling[26]]).toEqual([
      expect.stringMatching(/^coarse\/(2|5|8|11)\./),
      'fine/cut.pgm',
    ]);
    await table.getByRole('searchbox').fill('FAILED');
    expect(await names()).toEqual(['fine/cut.pgm']);

    await page.getByText('SHA-256 of each input').press('Enter');
    expect(await page.locator('td.hash').first().isVisible()).toBe(true);
    expect(faults).toEqual([]);
  });

  it('fits a phone, and shows hostile names as text', async () => {
    const { page, faults } = await open((await hostileRun()).space, 360);
    expect((await page.locator('.card h3 > :first-child').allTextContents()).sort()).toEqual(HOSTILE.lots);
    expect(await page.locator('#images tbody th').allTextContents()).toContain(HOSTILE.file);
    expect(await page.locator('script').count()).toBe(1);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    expect(await seriousViolations(page)).toEqual([]);
    expect(faults).toEqual([]);
  });
});
