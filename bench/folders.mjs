/**
 * Whole commands on folders of generated images: the cost over decoding alone, threads, the cache, and start-up.
 * With --large, also 10,000 images and one of 16,384 × 16,384 pixels, which takes some minutes.
 */
import { spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { encodeGreyPng } from '../dist/imaging/encode.js';
import { randomStream } from '../dist/numeric/random.js';
import { assertSame, CLI, peerPath, printTable, scratchFolder } from './harness.mjs';

const large = process.argv.includes('--large');
const root = scratchFolder();
const at = (name) => join(root, name);
const USAGE = `data:text/javascript,import{isMainThread}from"node:worker_threads";if(isMainThread)process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))`;
const rows = [];
const note = (figure, value, target = '') => rows.push({ figure, value, target });

/** Runs Node with `args`. */
function timed(...args) {
  const [command, ...rest] = [process.execPath, '--import', USAGE, ...args];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, rest, { cwd: root, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const seconds = (performance.now() - start) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/usage (.+)/.exec(stderr)[1]);
  return { seconds, cores: (userCPUTime + systemCPUTime) / 1e6 / seconds, megabytes: maxRSS / 1024, stdout };
}

function cold(line) {
  rmSync(at('out'), { recursive: true, force: true });
  return warm(line);
}
const warm = (line) => timed(CLI, ...line.split(' '), '--out', 'out');
const result = () => JSON.parse(readFileSync(at('out/result.json'), 'utf8'));

/** The median seconds of each job over rounds that take them in turn, so that drift touches all alike. */
function medians(rounds, ...jobs) {
  const times = Array.from({ length: rounds }, () => jobs.map((job) => job().seconds));
  return jobs.map((_, i) => times.map((round) => round[i]).sort((a, b) => a - b)[rounds >> 1]);
}

const render = (recipe, i) =>
  renderEmulsion(
    generateSettingsSchema.parse(recipe),
    i % 2,
    { rho: 0.47, theta: 1.8 },
    randomStream(1, 'bench', i),
  ).picture;

async function fill(folder, count, recipe) {
  mkdirSync(at(folder));
  for (let i = 0; i < count; i++) {
    const { width, height, grey } = render(recipe, i);
    writeFileSync(
      at(`${folder}/${String(i).padStart(5, '0')}.png`),
      await encodeGreyPng({ width, height, data: grey }),
    );
  }
}

function subset(folder, count) {
  mkdirSync(at(folder));
  for (const name of readdirSync(at('masks')).slice(0, count))
    linkSync(at(`masks/${name}`), at(`${folder}/${name}`));
}

await fill('masks', large ? 10_000 : 2000, {});
subset('2000', 2000);
const measureMasks = () => cold('measure 2000 --pipeline tgrain-paper --no-grains');
measureMasks();
const grainPixels = result().images.map(({ coverage, fieldArea }) => Math.round(coverage * fieldArea));
assertSame('Grain pixels', grainPixels, JSON.parse(timed(peerPath('decode.mjs'), '2000', '--count').stdout));
const [ours, decoding] = medians(5, measureMasks, () => timed(peerPath('decode.mjs'), '2000'));
note('2,000 masks: measure --no-grains, s', ours);
note('2,000 masks: decoding with sharp, s', decoding);
note('  ratio', ours / decoding, '≤ 1.5');

const MICROGRAPH = { magnification: 4, rotation: 180, grey: {} };
await fill('micrographs', 20, MICROGRAPH);
const one = cold('measure micrographs --workers 1');
const two = cold('measure micrographs --workers 2');
const repeat = warm('measure micrographs --workers 2');
note('20 micrographs of 2200 × 2200: one worker, s', one.seconds);
note('  cores that it keeps busy', one.cores);
note('  two workers, times faster', one.seconds / two.seconds, '≥ 1.7');
note('  cores that they keep busy', two.cores);
note('  repeat run, times faster than two workers', two.seconds / repeat.seconds, '≥ 10');
note('granulo --help, s', medians(9, () => timed(CLI, '--help'))[0], '≤ 0.3');

if (large) {
  subset('1000', 1000);
  for (const command of ['measure', 'run']) {
    const [few, many] = ['1000', 'masks'].map((folder) =>
      cold(`${command} ${folder} --pipeline tgrain-paper`),
    );
    note(`${command} with grains.csv: 1,000 masks, s`, few.seconds);
    note('  10,000 masks, times longer', many.seconds / few.seconds, '≤ 11');
    note('  10,000 masks, peak MB', many.megabytes, '< 1,000');
  }
  const { width, height, grey } = render(MICROGRAPH, 0);
  const mosaic = { right: 16_384 - width, bottom: 16_384 - height, extendWith: 'repeat' };
  await sharp(grey, { raw: { width, height, channels: 1 } })
    .extend(mosaic)
    .toColourspace('b-w')
    .tiff({ compression: 'none' })
    .toFile(at('huge.tif'));
  const huge = cold('measure huge.tif');
  note(`16,384 × 16,384 grey, ${result().images[0].grainCount} grains: s`, huge.seconds);
  note('  peak MB', huge.megabytes, '≤ 4,000');
}
printTable('Folders, as whole commands with start-up included', rows);
