/**
 * `node bench/micrograph.mjs [FILE…]`: a 3072×2188 micrograph from file to grain table by the threshold method, beside a
 * scikit-image script. Without a file it makes one. FILE must show bright grains.
 */
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { randomStream } from '../dist/numeric/random.js';
import { printTable, pythonPeer, scratchFolder, timeMs } from './harness.mjs';
import { measureFile } from './validate/open.mjs';

const [WIDTH, FIELD_ROWS, BAR_ROWS] = [3072, 2048, 140];
const CALLS = 3;
const SKIMAGE = { modules: ['skimage'], packages: 'python3-skimage' };

/** A noisy JPEG of 1,000 grains, a tenth of them touching, above a blank info bar. */
async function generatedFile() {
  const size = { law: 'log-normal', median: 28, sigma: 0.25 };
  const grains = Object.entries({ triangle: 0.3, hexagon: 0.4, rod: 0.3 }).map(([primitive, share]) => ({
    primitive,
    share,
    size,
  }));
  const recipe = {
    width: WIDTH,
    height: FIELD_ROWS,
    classes: [{ grains }],
    rotation: 180,
    touching: 0.1,
    grey: { noise: 12 },
  };
  const { picture } = renderEmulsion(
    generateSettingsSchema.parse(recipe),
    0,
    {},
    randomStream(1, 'micrograph'),
  );
  const file = join(scratchFolder(), 'generated.jpg');
  await sharp(Buffer.concat([picture.grey, Buffer.alloc(WIDTH * BAR_ROWS)]), {
    raw: { width: WIDTH, height: FIELD_ROWS + BAR_ROWS, channels: 1 },
  })
    .toColourspace('b-w')
    .jpeg({ quality: 90 })
    .toFile(file);
  return file;
}

/** Both times leave out start-up and a first call. The two need not agree: only granulo finds its own settings. */
async function compare(file) {
  sharp.concurrency(1);
  let values;
  const work = async () =>
    ({ values } = await measureFile(file, { metadata: false }, { method: 'threshold' }));
  const ms = await timeMs(work, { fewestCalls: CALLS });
  const peer = pythonPeer('micrograph.py', {
    ...SKIMAGE,
    args: [file, values.infoBarRows, CALLS].map(String),
  });
  return { ours: { ms, grains: values.grainCount, d50: values.d50 }, peer };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const named = process.argv.slice(2).filter((word) => !word.startsWith('--'));
  for (const file of named.length > 0 ? named : [await generatedFile()]) {
    const { ours, peer } = await compare(file);
    printTable(
      `${basename(file)}, from file to grain table, one thread`,
      Object.entries({ granulo: ours, ...(peer && { 'scikit-image': peer }) }).map(
        ([method, { ms, grains, d50 }]) => ({
          method,
          seconds: ms / 1000,
          'times granulo': ms / ours.ms,
          grains,
          'D50 (pixels)': d50,
        }),
      ),
    );
  }
}
