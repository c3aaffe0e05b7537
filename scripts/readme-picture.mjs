/** Remakes docs/figures/report.png: the top of the report on samples/lots. It needs a build, and chromium. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { run } from '../dist/index.js';
import { launchChromium } from './chromium.mjs';

const WIDTH = 1000;
const PICTURE = 'docs/figures/report.png';

const browser = await launchChromium();
const out = mkdtempSync(join(tmpdir(), 'granulo-picture-'));
try {
  await run({ inputs: ['samples/lots'], pipeline: 'lot-qc', out });
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  const last = await page.locator('#specification table').first().boundingBox();
  const clip = { x: 0, y: 0, width: WIDTH, height: last.y + last.height + 6 };
  mkdirSync('docs/figures', { recursive: true });
  await sharp(await page.screenshot({ clip, fullPage: true }))
    .png({ palette: true, dither: 0 })
    .toFile(PICTURE);
  console.log(`Wrote ${PICTURE}`);
} finally {
  await browser.close();
  rmSync(out, { recursive: true });
}
