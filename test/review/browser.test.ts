import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchChromium } from '../../scripts/chromium.mjs';
import { pagesOf, unspaced } from '../report/pdf-text.js';
import { granulo, workspace } from '../support/workspace.js';
import { areaOf, areasIn, box, disc, discs, FAULTS, maskOf, serve, twoLots } from './scenes.js';

if (!chromiumPath)
  process.stderr.write('Skipped the browser tests of the review: chromium is not on the PATH.\n');

const WAIT = { timeout: 60_000 };

describe.skipIf(!chromiumPath)('in a browser, the review', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** `faults` gathers errors, dialogs, and requests to anywhere else. */
  async function open({ address }) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(WAIT.timeout);
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push('dialog') && dialog.dismiss());
    page.on('request', (one) => !one.url().startsWith(address) && faults.push(one.url()));
    await page.goto(address);

    const onScreen = (spot) =>
      page.locator('.viewer').evaluate((element, at) => {
        const [[x, y], { left, top }] = [element.__zoom.apply(at), element.getBoundingClientRect()];
        return [left + x, top + y];
      }, spot);
    return {
      page,
      faults,
      button: (name) => page.getByRole('button', { name }),
      click: async (spot) => page.mouse.click(...(await onScreen(spot))),
      async drag(first, ...rest) {
        await page.mouse.move(...(await onScreen(first)));
        await page.mouse.down();
        for (const spot of rest) await page.mouse.move(...(await onScreen(spot)));
        await page.mouse.up();
      },
      async press(...keys) {
        for (const key of keys) await page.keyboard.press(key);
      },
      /** Waits until the server has measured the open image as holding so many. */
      async holds(count) {
        await page.locator('.imagebar', { hasText: `${count} grains` }).waitFor();
        await page.locator('.blank').waitFor({ state: 'detached' });
        await page.getByText('All changes saved').waitFor();
      },
      async violations() {
        await page.evaluate(axe.source);
        const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
      },
    };
  }

  it(
    'does the whole job, loses nothing to a SIGKILL, and shows the figures of a run',
    { timeout: 300_000 },
    async () => {
      const space = workspace(twoLots());
      const server = await serve(space);
      const { page, faults, button, click, drag, press, holds, violations } = await open(server);
      const verdict = (lot) =>
        page
          .getByRole('region', { name: `Lot ${lot}` })
          .locator('h2 .badge')
          .textContent();
      await holds(24);
      expect(await page.locator('.images [aria-current=true]').textContent()).toBe('1.pgmdoubtful');

      await button('Scale').click();
      await drag([400, 120], [500, 120]);
      await page.getByLabel('Your name').fill('Ann <b>');
      await press('Enter');
      await page.getByLabel('The line is').fill('2');
      expect(await violations()).toEqual([]);
      expect(Number(await page.getByLabel('Its length in pixels').inputValue())).toBeCloseTo(100, 0);
      await page.getByLabel('Its length in pixels').fill('100');
      await button('Set the scale').click();
      await page.getByText('A pixel is now 20 nm in 6 images').waitFor();

      await button('Delete').click();
      await click([376, 250]);
      await holds(23);
      await button('Merge').click();
      await click([374, 60]);
      await click([386, 60]);
      await holds(22);
      await button('Split').click();
      await drag([470, 42], [470, 60], [470, 78]);
      await holds(23);
      await button('Add').click();
      await drag([540, 50], [560, 50], [560, 70], [540, 70], [540, 50]);
      await holds(24);
      await button('Delete').click();
      await click([460, 60]);
      await holds(23);

      await button('Set up').click();
      const limit = page.getByRole('group', { name: 'D50 by number (nm)' });
      await limit.getByLabel('at least').fill('380');
      await limit.getByLabel('at most').fill('500');
      await button('Save the limits').click();
      await expect.poll(() => verdict('lot-a'), WAIT).toBe('Inconclusive');
      expect(await violations()).toEqual([]);

      await page.reload();
      await holds(23);
      await button('Undo').click();
      await holds(24);
      await button('Accept as checked').click();
      await expect.poll(() => verdict('lot-a'), WAIT).toBe('Pass');
      expect(await verdict('lot-b')).toBe('Fail');

      await button('Write the report').click();
      const href = await page.getByRole('link', { name: 'report.pdf' }).evaluate((link) => link.href);
      const pdf = Buffer.from(await (await fetch(href)).arrayBuffer());
      expect(pdf.equals(readFileSync(space.at('out/report.pdf')))).toBe(true);
      expect(pagesOf(pdf)[0].text).toContain(
        unspaced('changed the verdict of lot-a from inconclusive to pass'),
      );
      expect(pagesOf(pdf)[0].text).toContain(unspaced('Reviewed by Ann <b>: 5 grains changed in 1 image'));
      await button('Close').click();

      await button(/^2\.pgm/).click();
      await holds(20);
      await press('g', 'Delete');
      await holds(19);
      await button('Write the report again').waitFor();
      await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
      const shown = await page
        .locator('.figures data')
        .evaluateAll((all) => all.map(({ value }) => Number(value)));
      expect(faults).toEqual([]);
      server.child.kill('SIGKILL');
      await page.getByText('The review has stopped').waitFor();

      expect((await granulo('run in --out out --workers 0', space.root)).status).toBe(1);
      await granulo('run in --out fresh --review out/review.json --workers 0', space.root);
      for (const folder of ['out', 'fresh']) {
        const { lots } = space.json(`${folder}/result.json`).qc;
        expect(lots.flatMap(({ quantities: q }) => [q.d10.value, q.d50.value, q.d90.value])).toEqual(shown);
        expect(lots).toMatchObject([{ verdict: 'pass', grainCount: 63 }, { verdict: 'fail' }]);
      }
      const truth = [...discs(1), disc(380, 60, 12), box(540, 50, 20, 20)].map((shape) => areaOf(shape));
      const half = areaOf(FAULTS.pair) / 2;
      expect(areasIn(space.text('out/grains.csv'), 'lot-a/1.pgm', 20)).toEqual(
        [...truth, half, half].sort((a, b) => a - b),
      );
    },
  );

  it(
    "works from the keyboard, keeps names as text, and shows another tab's changes",
    { timeout: 300_000 },
    async () => {
      const name = "=1 & 'x' #%.pgm";
      const space = workspace({
        [`in/${name}`]: maskOf([disc(320, 160, 20), disc(400, 200, 14), disc(500, 250, 14)]),
      });
      const server = await serve(space, ['--operator', 'Bo']);
      const { page, faults, button, press, holds, violations } = await open(server);
      const times = (count, key) => Array(count).fill(key);
      await holds(3);

      await press('g');
      await page.getByRole('region', { name: 'Selected grain' }).getByText('40.1 px').first().waitFor();
      await press('s', ...times(4, 'ArrowUp'), 'Enter', ...times(8, 'ArrowDown'), 'Enter');
      await holds(4);
      await press('m', ...times(4, 'ArrowUp'), 'ArrowLeft', 'Enter', 'ArrowRight', 'ArrowRight', 'Enter');
      await holds(3);
      await press('d', 'Enter');
      await holds(2);
      await press('a', 'Enter');
      await holds(3);
      await press('Control+z');
      await holds(2);
      await press('Control+y');
      await holds(3);
      await press(
        'r',
        ...times(6, 'ArrowUp'),
        'Enter',
        ...times(3, 'ArrowUp'),
        'Enter',
        ...times(3, 'ArrowLeft'),
        'Enter',
        'Enter',
        'c',
      );

      await page.getByLabel('From', { exact: true }).focus();
      await page.keyboard.type('35\n');
      await page.getByText('1 grain in range').waitFor();
      expect(await violations()).toEqual([]);
      await button(`in ${name}`).press('Enter');
      await press('x');
      await page.keyboard.type('<img src=x onerror=alert(1)>\n');
      await page.getByText('Left out of every figure: <img src=x').waitFor();
      await button('History').press('Enter');
      expect(await violations()).toEqual([]);

      const other = await open(server);
      await other.button('Put back').click();
      await button('Leave out').waitFor();
      expect([...faults, ...other.faults]).toEqual([]);
      const [{ corrections }] = Object.values(space.json('out/review.json').images);
      expect(corrections.map(({ kind, undone }) => kind + (undone ? '!' : '')).join(' ')).toBe(
        'split merge delete add leaveOutRegion accept leaveOutImage!',
      );
      const { grains } = await server.ask('facts', { image: name });
      expect(Math.max(...grains.diameter)).toBeCloseTo(40, 0);
    },
  );
});
