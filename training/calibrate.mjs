/**
 * `node training/calibrate.mjs OUTLINED_DIR DRAWN_DIR`: fits weights/confidence.json to weights/outlines.onnx,
 * on the validation and training parts of the public sets, and on drawn pictures.
 */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from '../bench/harness.mjs';
import { summarise } from '../bench/validate/score.mjs';
import { logOddsOf } from '../dist/segmentation/confidence/perceptron.js';
import { networkOf } from '../dist/segmentation/network/runtime.js';
import { readWeights, SHIPPED_JUDGES, shippedJudges } from '../dist/segmentation/network/weights.js';
import { fitJudges } from './calibration/judges.mjs';
import { calibrationImages, readSample, surveyed } from './calibration/samples.mjs';

const [outlinedDir, drawnDir] = process.argv.slice(2);
if (!drawnDir || !existsSync(join(outlinedDir, 'emps')) || !existsSync(join(drawnDir, 'strewn'))) {
  console.error(
    'Usage: node training/calibrate.mjs OUTLINED_DIR DRAWN_DIR\n' +
      'OUTLINED_DIR holds the public sets, and `python3 -m training draw --public OUTLINED_DIR --out DRAWN_DIR` makes the other.',
  );
  process.exit(2);
}

const images = calibrationImages(outlinedDir, drawnDir);
const network = await networkOf(readWeights());
// The present judges only decide which tiles are skipped.
const meritOf = (evidence) => logOddsOf(shippedJudges().alone, evidence);
const samples = [];
for (const [index, image] of images.entries()) {
  const sample = await readSample(image);
  samples.push(await surveyed({ ...sample, isTakenAsLarge: index % 3 === 0 }, network, meritOf));
}

const { judges, scores } = fitJudges(samples);
writeFileSync(SHIPPED_JUDGES, `${JSON.stringify(judges)}\n`);

const groupOf = ({ set, isTrainedOn }) => (isTrainedOn ? `${set}, trained on` : set);
printTable(
  'Images, each outlined by judges that had not seen it',
  [...new Set(images.map(groupOf))].map((set) => {
    const own = scores.filter((score) => groupOf(score) === set && score.trueCount > 0);
    return { set, images: own.length, ...summarise(own) };
  }),
);
