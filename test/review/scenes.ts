import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomStream } from '../../src/numeric/random.js';
import { unwrapParcel } from '../../src/review/protocol/parcel.js';
import { start, until } from '../support/workspace.js';

export const [WIDTH, HEIGHT] = [640, 320];

export const disc = (x, y, radius) => (u, v) => (u - x) ** 2 + (v - y) ** 2 < radius ** 2;
export const box = (x, y, width, height) => (u, v) => u > x && u < x + width && v > y && v < y + height;

/** The pixels whose centres lie in any of the shapes. */
export function pixelsOf(shapes, width = WIDTH, height = HEIGHT) {
  const pixels = new Uint8Array(width * height);
  for (const holds of shapes)
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) if (holds(x + 0.5, y + 0.5)) pixels[y * width + x] = 255;
  return pixels;
}

export const areaOf = (...shapes) => pixelsOf(shapes).filter(Boolean).length;

export function maskOf(shapes) {
  return Buffer.concat([Buffer.from(`P5\n${WIDTH} ${HEIGHT}\n255\n`), pixelsOf(shapes)]);
}

/** Twenty discs in the left half, each within a pixel of the radius given. */
export function discs(seed, radius = 11) {
  const random = randomStream(seed, 'discs');
  const near = (middle, reach) => middle + reach * (2 * random.uniform() - 1);
  return Array.from({ length: 20 }, (_, i) =>
    disc(near(40 + 60 * (i % 5), 12), near(45 + 75 * Math.floor(i / 5), 18), near(radius, 1)),
  );
}

/** What a method might get wrong, in the right half. The debris is ragged and large enough to make its image doubtful. */
export const FAULTS = {
  debris: (u, v) => box(360, 170, 250, 32)(u, v) || box(360, 170, 32, 120)(u, v),
  cracked: (u, v) => disc(380, 60, 12)(u, v) && Math.floor(u) !== 380,
  pair: (u, v) => disc(460, 60, 11)(u, v) || disc(480, 60, 11)(u, v),
};

/** Two lots of three masks. lot-b is coarse, and lot-a/1.pgm holds the faults. */
export function twoLots() {
  return Object.fromEntries(
    [1, 2, 3].flatMap((n) => [
      [`in/lot-a/${n}.pgm`, maskOf([...discs(n), ...(n === 1 ? Object.values(FAULTS) : [])])],
      [`in/lot-b/${n}.pgm`, maskOf(discs(10 + n, 16))],
    ]),
  );
}

/** A shape as review.json names a grain, a run for each pixel. */
export function patchOf(shape) {
  const patch = [];
  pixelsOf([shape]).forEach((value, i) => value && patch.push(Math.floor(i / WIDTH), i % WIDTH, 1));
  return patch;
}

export const sha256Of = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The text of a review.json, from pairs of a file's bytes and the actions on it. */
export function reviewOf(...images) {
  let revision = 0;
  const stamped = (action) => ({
    revision: ++revision,
    operator: 'Ann',
    time: '2026-01-05T09:00:00.000Z',
    ...action,
  });
  const entries = images.map(([bytes, actions]) => [
    sha256Of(bytes),
    { name: 'old.pgm', corrections: actions.map(stamped) },
  ]);
  return JSON.stringify({ formatVersion: 1, revision, images: Object.fromEntries(entries) });
}

/** The areas of one image's grains in a grains.csv, in rising order and in square pixels. */
export function areasIn(csv, name, pixelSizeNm = 1) {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = header.findIndex((title) => title.startsWith('area'));
  const areas = rows
    .filter((row) => row[2] === name)
    .map((row) => Math.round(row[column] / pixelSizeNm ** 2));
  return areas.sort((a, b) => a - b);
}

/** Starts `granulo review` and waits until it has measured. `ask` is the page's side of a request. */
export async function serve(space, flags = []) {
  const server = start(['review', 'in', '--out', 'out', '--no-open', '--workers', '0', ...flags], space.root);
  await until(() => server.output.stderr.includes('is ready') || server.child.exitCode !== null);
  const address = server.output.stdout.trim();
  const ask = async (name, request = {}) => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(request),
    };
    const response = await fetch(address + name, init);
    if (!response.ok) throw new Error(await response.text());
    return unwrapParcel(await response.arrayBuffer());
  };
  const settled = async () => {
    for (; ; await sleep(20)) {
      const overview = await ask('overview', { since: 0 });
      if (!overview.isWorking) return overview;
    }
  };
  return { ...server, address, ask, settled };
}
