/** `node bench/validate/robustness.mjs DATA_DIR [METHOD] [--each]`: the scores again, on altered copies of the public images. */
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { randomStream } from '../../dist/numeric/random.js';
import { printTable, scratchFolder } from '../harness.mjs';
import { measureFile, percent } from './open.mjs';
import { imagesOfSet, readTruth } from './outlined.mjs';
import { scoreLabels, summarise } from './score.mjs';

const NOISE = 8;
/** Every fourth seed image is enough to show a kind of fault. */
const SEED_STRIDE = 4;

async function withNoise(image) {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  const random = randomStream(1, 'robustness');
  const noisy = new Uint8ClampedArray(data.length);
  for (let i = 0, noise = 0; i < data.length; i++) {
    if (i % info.channels === 0) noise = NOISE * random.normal();
    noisy[i] = data[i] + noise;
  }
  return sharp(noisy, { raw: info });
}

async function scaled(image, factor) {
  return image.resize(Math.round(factor * (await image.metadata()).width));
}

const ALTERATIONS = {
  mirrored: { alter: (image) => image.flop(), isMirrored: true },
  inverted: { alter: (image) => image.negate() },
  'scaled by 0.7': { alter: (image) => scaled(image, 0.7) },
  'scaled by 2': { alter: (image) => scaled(image, 2) },
  [`noise of ${NOISE} grey levels`]: { alter: withNoise },
  'JPEG at quality 50': { alter: (image) => image, format: ['jpeg', { quality: 50 }] },
};

/** True labels at another size, by the nearest pixel. */
function resampled(truth, { width, height }, isMirrored) {
  return Uint16Array.from({ length: width * height }, (_, i) => {
    const x = Math.floor((((i % width) + 0.5) * truth.width) / width);
    const y = Math.floor(((Math.floor(i / width) + 0.5) * truth.height) / height);
    return truth.grey[y * truth.width + (isMirrored ? truth.width - 1 - x : x)];
  });
}

const [dataDir, method = 'auto'] = process.argv.slice(2).filter((word) => word !== '--each');
const each = process.argv.includes('--each');
const copy = join(scratchFolder(), 'copy');
const seeds = readdirSync(join(dataDir, 'seeds'), { recursive: true })
  .filter((file) => file.endsWith('.jpg'))
  .sort()
  .filter((_, index) => index % SEED_STRIDE === 0);

const rows = [];
for (const [name, { alter, isMirrored, format = ['png', { compressionLevel: 1 }] }] of Object.entries(
  ALTERATIONS,
)) {
  const measureCopy = async (path) => {
    writeFileSync(copy, await (await alter(sharp(path).removeAlpha())).toFormat(...format).toBuffer());
    return measureFile(copy, {}, { method });
  };
  const scoresOf = async (set) => {
    const scores = [];
    for (const image of imagesOfSet(dataDir, set)) {
      const [{ path }, truth] = [image, await readTruth(image)];
      const { segmentation } = await measureCopy(path);
      const labels = segmentation.labels();
      scores.push(scoreLabels(resampled(truth, labels, isMirrored), labels.data));
      if (each)
        console.log(name, basename(path), JSON.stringify({ ...scores.at(-1), ...segmentation.choices }));
    }
    return summarise(scores);
  };
  const [particles, powder] = [await scoresOf('particles'), await scoresOf('powder')];
  let single = 0;
  for (const file of seeds)
    single += (await measureCopy(join(dataDir, 'seeds', file))).values.grainCount === 1;
  rows.push({
    copy: name,
    'particles F1': particles.f1.toFixed(3),
    'D50 error': percent(particles.d50Error),
    'powder F1': powder.f1.toFixed(3),
    'seeds with one grain': `${single} of ${seeds.length}`,
  });
}
printTable('Altered copies', rows);
