/**
 * The review page in Chromium: the first view of 5,000 grains in a 3072×2188 image, an edit to it, and a folder of
 * 2,000 images from the cache. With --small the folder holds 200, for a quick check.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeGreyPng } from '../dist/imaging/encode.js';
import { randomStream } from '../dist/numeric/random.js';
import { chromiumPath, launchChromium } from '../scripts/chromium.mjs';
import { assertSame, CLI, printTable, scratchFolder } from './harness.mjs';

if (!chromiumPath) {
  console.log('Skipped the review page. To install its browser: apt-get install chromium');
  process.exit();
}

const FOLDER = { images: process.argv.includes('--small') ? 200 : 2000, lots: 20 };
const EDITS = 7;
const root = scratchFolder();
const rows = [];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const note = (figure, milliseconds, target = '') =>
  rows.push({ figure, seconds: milliseconds / 1000, target });

/** Discs scattered so that none touches another or the frame. With `noise` it is a micrograph, and without it a mask. */
async function writeDiscs(path, { width, height, count, largest, noise }) {
  const random = randomStream(1, path);
  const data = Uint8Array.from({ length: width * height }, () => (noise ? 60 + noise * random.uniform() : 0));
  for (const placed = []; placed.length < count;) {
    const radius = largest * (0.55 + 0.45 * random.uniform());
    const [x, y] = [width, height].map((side) => 2 * largest + (side - 4 * largest) * random.uniform());
    if (placed.some((disc) => (disc.x - x) ** 2 + (disc.y - y) ** 2 < (disc.radius + radius + 5) ** 2))
      continue;
    placed.push({ x, y, radius });
    for (let v = Math.floor(y - radius); v < y + radius; v++)
      for (let u = Math.floor(x - radius); u < x + radius; u++)
        if (Math.hypot(u + 0.5 - x, v + 0.5 - y) < radius) data[v * width + u] += 120;
  }
  mkdirSync(join(root, path, '..'), { recursive: true });
  writeFileSync(join(root, path), await encodeGreyPng({ width, height, data }));
}

/** Starts the command and opens its page at once, as the command itself would. Times are by the wall clock. */
async function open(browser, folder, ...flags) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(0);
  await page.addInitScript(() => {
    const marks = (globalThis.marks = []);
    new PerformanceObserver((list) => marks.push(...list.getEntries())).observe({ type: 'mark' });
    globalThis.addEventListener('keydown', () => performance.mark('key'), true);
  });
  const started = Date.now();
  const args = [
    CLI,
    'review',
    folder,
    '--out',
    `${folder}-out`,
    '--no-open',
    '--operator',
    'bench',
    ...flags,
  ];
  const server = spawn(process.execPath, args, { cwd: root });
  const measured = new Promise((resolve) =>
    server.stderr.on('data', (text) => /is ready/.test(text) && resolve(Date.now())),
  );
  const [address] = await once(server.stdout, 'data');
  await page.goto(String(address).trim());
  const markAfter = async (name, time) => {
    const find = ([mark, since]) =>
      globalThis.marks
        .filter((one) => one.name === mark)
        .map(({ startTime }) => performance.timeOrigin + startTime)
        .find((at) => at >= since);
    return (await page.waitForFunction(find, [name, time], { polling: 100 })).jsonValue();
  };
  const shown = await markAfter('outlines', 0);
  const close = async () => {
    await page.close();
    server.kill('SIGINT');
    await once(server, 'exit');
  };
  return { page, started, measured: await measured, shown, markAfter, close };
}

async function largeImage(browser) {
  await writeDiscs('large/1.png', { width: 3072, height: 2188, count: 5000, largest: 12, noise: 16 });
  writeFileSync(join(root, 'threshold.yaml'), 'segment: { method: threshold }\nread: { infoBar: 0 }');
  const { page, measured, shown, markAfter, close } = await open(
    browser,
    'large',
    '--pipeline',
    'threshold.yaml',
  );
  note('5,000 grains: first view, from the end of measuring', shown - measured, '1 s');

  const holds = (count) =>
    page.locator('.tally', { hasText: `${count.toLocaleString('en')} whole grains` }).waitFor();
  const times = { Delete: [], 'Control+z': [] };
  await holds(5000);
  for (let round = 0; round < EDITS; round++) {
    for (const [key, count] of [
      ['Delete', 4999],
      ['Control+z', 5000],
    ]) {
      if (key === 'Delete') await page.keyboard.press('g');
      await page.waitForTimeout(300);
      const before = await page.evaluate(() => performance.timeOrigin + performance.now());
      await page.keyboard.press(key);
      await page.waitForFunction(
        (text) => globalThis.document.querySelector('.tally').textContent.includes(text),
        `${count.toLocaleString('en')} whole`,
      );
      const figured = Date.now();
      const pressed = await markAfter('key', before);
      times[key].push([(await markAfter('outlines', pressed)) - pressed, figured - pressed]);
    }
  }
  for (const [what, key] of [
    ['A deletion', 'Delete'],
    ['Its undo', 'Control+z'],
  ]) {
    note(`${what} is drawn`, median(times[key].map(([drawn]) => drawn)), '0.1 s');
    note(`${what} is in the lot's figures`, median(times[key].map(([, figured]) => figured)), '1 s');
  }
  await close();
  const [{ corrections }] = Object.values(
    JSON.parse(readFileSync(join(root, 'large-out/review.json'), 'utf8')).images,
  );
  assertSame('Saved corrections', corrections.length, EDITS);
}

async function largeFolder(browser) {
  for (let i = 0; i < FOLDER.images; i++)
    await writeDiscs(`many/lot-${i % FOLDER.lots}/${i}.png`, {
      width: 320,
      height: 240,
      largest: 9,
      count: 80,
    });
  await (await open(browser, 'many')).close();
  const { page, started, shown, close } = await open(browser, 'many');
  const images = `${FOLDER.images.toLocaleString('en')} images`;
  note(`${images} from the cache: first view, from the command's start`, shown - started, '2 s');
  await page
    .locator('.lot .figures')
    .nth(FOLDER.lots - 1)
    .locator('data')
    .first()
    .waitFor();
  note(`The figures of all ${FOLDER.lots} lots`, Date.now() - started);
  await close();
}

const browser = await launchChromium();
try {
  await largeImage(browser);
  await largeFolder(browser);
} finally {
  await browser.close();
}
printTable('The review page', rows);
