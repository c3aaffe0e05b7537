/** Both pattern spectra of a byte mask on one thread, beside loops of openings and NumPy run lengths. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mask } from 'image-js';
import { renderEmulsion } from '../dist/emulsion/render.js';
import { generateSettingsSchema } from '../dist/emulsion/settings.js';
import { sizeDistribution } from '../dist/granulometry/moments.js';
import { patternSpectra } from '../dist/granulometry/spectra.js';
import { randomStream } from '../dist/numeric/random.js';
import { assertSame, printTable, pythonPeer, scratchFolder, timeMs } from './harness.mjs';

const PAPER_SIDE = 550;
const PEER_SECONDS = 0.5;
const NUMPY = { modules: ['numpy'], packages: 'python3-numpy' };
const PEERS = {
  opencv: { label: 'OpenCV openings', modules: ['cv2'], packages: 'python3-opencv' },
  skimage: { label: 'scikit-image openings', modules: ['skimage'], packages: 'python3-skimage' },
  numpy: { label: 'NumPy run lengths', ...NUMPY },
  'numpy-kept-heap': { label: 'NumPy run lengths, malloc tuned', ...NUMPY },
};

/** The paper's emulsion, magnified to fill the frame. */
function maskOf(side) {
  const recipe = generateSettingsSchema.parse({ magnification: side / PAPER_SIDE });
  return renderEmulsion(recipe, 0, { rho: 0.5, theta: 2 }, randomStream(1, 'spectra')).mask;
}

/** image-js takes only odd lengths, so it does half the work. It needs a margin of background. */
function timeImageJs({ width, height, data }, spectra) {
  const padded = new Mask(width + 2, height + 2);
  data.forEach((value, at) => padded.setBit((at % width) + 1, Math.floor(at / width) + 1, value ? 1 : 0));
  const start = performance.now();
  for (const [direction, spectrum] of Object.entries(spectra)) {
    const left = sizeDistribution(spectrum);
    for (let length = 3; length <= left.length; length += 2) {
      const line = Array(length).fill(1);
      const opened = padded.open({ kernel: direction === 'vertical' ? line.map(() => [1]) : [line] });
      assertSame('image-js', left[length - 1], opened.getNbNonZeroPixels());
    }
  }
  return performance.now() - start;
}

async function compare(side, peers) {
  const mask = maskOf(side);
  const file = join(scratchFolder(), 'mask.raw');
  writeFileSync(file, mask.data);
  const spectra = patternSpectra(mask);
  const times = { granulo: await timeMs(() => patternSpectra(mask)) };
  for (const name of peers) {
    const args = [name, file, mask.width, mask.height, PEER_SECONDS].map(String);
    const theirs = pythonPeer('spectra.py', { ...PEERS[name], args });
    if (!theirs) continue;
    assertSame(name, [spectra.vertical.area, spectra.horizontal.area], [theirs.vertical, theirs.horizontal]);
    times[PEERS[name].label] = theirs.ms;
  }
  if (side === PAPER_SIDE) times['image-js openings, odd lengths only'] = timeImageJs(mask, spectra);
  printTable(
    `Both spectra of a ${mask.width}×${mask.height} mask, one thread`,
    Object.entries(times).map(([method, ms]) => ({ method, ms, 'times granulo': ms / times.granulo })),
  );
}

await compare(PAPER_SIDE, Object.keys(PEERS));
await compare(4096, ['opencv', 'numpy']);
