/** Remakes docs/figures/review.png: the review page on the generated samples/lots. It needs a build, and chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { launchChromium } from './chromium.mjs';

const PICTURE = 'docs/figures/review.png';

const browser = await launchChromium();
const scratch = mkdtempSync(join(tmpdir(), 'granulo-picture-'));
const flags = [
  '--pipeline',
  'lot-qc',
  '--operator',
  'QC lab',
  '--workers',
  '1',
  '--no-open',
  '--out',
  join(scratch, 'qc'),
];
const server = spawn(process.execPath, ['dist/cli/main.js', 'review', 'samples/lots', ...flags]);
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(0);
  await page.goto(String((await once(server.stdout, 'data'))[0]).trim());
  await page.getByRole('button', { name: /^lot-a/ }).click();
  await page.locator('.lot.open .curve').waitFor();
  await page.locator('.blank').waitFor({ state: 'detached' });
  await page.getByRole('button', { name: 'Accept as checked' }).click();
  await page.locator('.tag.checked').waitFor();
  await page.getByLabel('From', { exact: true }).fill('520');
  await page.keyboard.press('Enter');
  await page.locator('.gallery').waitFor();
  await page.locator('.viewer').focus();
  for (let grain = 0; grain < 30; grain++) await page.keyboard.press('g');
  await page.mouse.move(680, 300);
  await page.mouse.move(680, 20);
  await page.locator('.viewer').blur();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  await sharp(await page.screenshot())
    .png({ palette: true, dither: 0 })
    .toFile(PICTURE);
  console.log(`Wrote ${PICTURE}`);
} finally {
  await browser.close();
  server.kill('SIGINT');
  await once(server, 'exit');
  rmSync(scratch, { recursive: true });
}
