/**
 * `node bench/outlines.mjs [FOLDER…]`: the network beside the threshold, as whole commands on one worker.
 * Without folders it makes two: crowded images of 1024 × 768, and dilute ones of 3072 × 2188.
 */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { encodeGreyPng } from '../dist/imaging/encode.js';
import { randomStream } from '../dist/numeric/random.js';
import { CLI, printTable, scratchFolder } from './harness.mjs';

const root = scratchFolder();
const size = { law: 'log-normal', median: 28, sigma: 0.25 };
const grains = Object.entries({ triangle: 0.3, hexagon: 0.4, rod: 0.3 }).map(([primitive, share]) => ({
  primitive,
  share,
  size,
}));

async function generated(name, count, changes) {
  const folder = join(root, name);
  mkdirSync(folder);
  const recipe = generateSettingsSchema.parse({
    classes: [{ grains }],
    rotation: 180,
    grey: { noise: 12 },
    ...changes,
  });
  for (let i = 0; i < count; i++) {
    const { width, height, grey } = renderEmulsion(recipe, 0, {}, randomStream(1, name, i)).picture;
    writeFileSync(join(folder, `${i}.png`), await encodeGreyPng({ width, height, data: grey }));
  }
  return folder;
}

function secondsFor(folder, method) {
  const [out, pipeline] = [join(root, 'out'), join(root, 'method.yaml')];
  writeFileSync(pipeline, `extends: micrographs\nsegment: { method: ${method} }\n`);
  rmSync(out, { recursive: true, force: true });
  const start = performance.now();
  const args = [CLI, 'measure', folder, '--pipeline', pipeline, '--workers', '1', '--out', out];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, images: JSON.parse(readFileSync(join(out, 'result.json'), 'utf8')).images.length };
}

const named = process.argv.slice(2).filter((word) => !word.startsWith('--'));
const folders =
  named.length > 0
    ? named.map((folder) => resolve(folder))
    : [
        await generated('crowded 1024 × 768', 20, {
          width: 1024,
          height: 768,
          grainCount: 250,
          touching: 0.6,
        }),
        await generated('dilute 3072 × 2188', 8, { width: 3072, height: 2188, touching: 0.1 }),
      ];
printTable(
  'granulo measure on one worker, start-up included',
  folders.map((folder) => {
    const [network, threshold] = ['network', 'threshold'].map((method) => secondsFor(folder, method));
    return {
      folder: basename(folder),
      images: network.images,
      'network, s': network.seconds,
      'threshold, s': threshold.seconds,
      ratio: network.seconds / threshold.seconds,
    };
  }),
);
