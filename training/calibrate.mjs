/**
 * `node training/calibrate.mjs OUTLINED_DIR DRAWN_DIR`: fits weights/confidence.json to weights/outlines.onnx,
 * on the validation part of the public sets and on drawn pictures. None of them was trained on.
 */
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from '../bench/harness.mjs';
import { summarise } from '../bench/validate/score.mjs';
import { imagesOfPart, outlinedImage } from '../bench/validate/split.mjs';
import { logOddsOf } from '../dist/segmentation/confidence/perceptron.js';
import { networkOf } from '../dist/segmentation/network/runtime.js';
import { readWeights, SHIPPED_JUDGES, shippedJudges } from '../dist/segmentation/network/weights.js';
import { fitImageJudge, fitProposalJudges, giveMerits, scored } from './calibration/judges.mjs';
import { readSample, surveyed } from './calibration/samples.mjs';

/** What one image of each set counts for. The metal powders are much alike, and the other sets' outlines leave out many grains. */
const WEIGHTS = { emps: 1, 'metal-powders': 0.6, sand: 2, drawn: 0.4, other: 0.3 };
const FOLDS = 2;

const [outlinedDir, drawnDir] = process.argv.slice(2);
if (!drawnDir || !existsSync(join(outlinedDir, 'emps')) || !existsSync(join(drawnDir, 'images'))) {
  console.error(
    'Usage: node training/calibrate.mjs OUTLINED_DIR DRAWN_DIR\n' +
      'OUTLINED_DIR holds the public sets, and `python3 -m training draw --out DRAWN_DIR` makes the other.',
  );
  process.exit(2);
}

const images = [
  ...imagesOfPart(outlinedDir, 'validation'),
  ...readdirSync(join(drawnDir, 'images'))
    .sort()
    .map((file) => outlinedImage('drawn', drawnDir, file)),
];
const network = await networkOf(readWeights());
// The present judges only decide which tiles are skipped.
const meritOf = (evidence) => logOddsOf(shippedJudges().alone, evidence);
const samples = [];
for (const [index, image] of images.entries()) {
  const sample = { ...(await readSample(image)), weight: WEIGHTS[image.set] ?? WEIGHTS.other };
  samples.push(await surveyed({ ...sample, isTakenAsLarge: index % 3 === 0 }, network, meritOf));
}

// The judge of images learns from outlines whose own judges had not seen those images.
const scores = Array.from({ length: FOLDS }, (_, fold) => {
  const judges = fitProposalJudges(samples.filter((_, index) => index % FOLDS !== fold));
  const own = samples.filter((_, index) => index % FOLDS === fold);
  giveMerits(own, judges.alone);
  return own.map((sample) => scored(sample, judges));
}).flat();
writeFileSync(
  SHIPPED_JUDGES,
  `${JSON.stringify({ ...fitProposalJudges(samples), image: fitImageJudge(scores) })}\n`,
);

printTable(
  'Validation images, each outlined by judges that had not seen it',
  [...new Set(images.map(({ set }) => set))].map((set) => {
    const own = scores.filter((score) => score.set === set && score.trueCount > 0);
    return { set, images: own.length, ...summarise(own) };
  }),
);
