/** A class mask from another program, and masks made from people's outlines, each in a coding of its own. */
import { join } from 'node:path';
import { readSettingsSchema } from '../../dist/imaging/settings.js';
import { micrographOf } from '../../dist/imaging/micrograph.js';
import { randomStream } from '../../dist/numeric/random.js';
import { classMapOf } from '../../dist/segmentation/given/classes/recognise.js';
import { twoValuesOf } from '../../dist/segmentation/given/recognise.js';
import { segmentSettingsSchema } from '../../dist/segmentation/settings.js';
import { measureFile, readMicrograph } from './open.mjs';
import { imagesOfPart } from './split.mjs';

/** From class-mask/SOURCE.txt. */
const REAL_MASK = { file: 'torrey_pines_mask.png', wholeGrains: 379, medianDiameter: 39.9 };
const CODINGS = [
  [0, 1, 2],
  [1, 2, 3],
  [0, 127, 255],
];
const RIM = 2;
/** Of fewer grains, two kinds cannot be told from labels. */
const LEAST_GRAINS = 12;
const PLAIN = { infoBar: 0, annotations: false, region: 'none' };

function mapOf({ width, height }, grey) {
  const micrograph = micrographOf({ width, height, grey, colour: null }, readSettingsSchema.parse(PLAIN));
  return classMapOf(micrograph, segmentSettingsSchema.parse({}), twoValuesOf(micrograph));
}

/** How a mask ends whose pixels `classAt` gives as 0 for ground, 1 for a grain, and 2 for a boundary or another kind. */
function readingOf(labels, classAt, hasBoundary, random) {
  const values = [...CODINGS[random.integer(CODINGS.length)]];
  random.shuffle(values);
  const grey = new Uint8Array(labels.grey.length);
  for (let i = 0; i < grey.length; i++) grey[i] = values[classAt(i)];
  const map = mapOf(labels, grey);
  if (!map) return 'not known';
  const [ground, boundary] = [map.ground, map.boundary].map((index) => map.patches.keys[index]);
  const isRight = ground === values[0] && boundary === (hasBoundary ? values[2] : undefined);
  return `${isRight ? 'right' : 'wrong'}${map.isUnsure ? ' and warned' : ''}`;
}

/** By kind of image, how one outlined image ends. */
export async function readingsOf({ path, truthPath, file }) {
  const [labels, photo] = [await readMicrograph(truthPath, PLAIN), await readMicrograph(path, PLAIN)];
  const { grey: label, width } = labels;
  const random = randomStream(1, file);
  const differs = (i, other) => label[other] !== undefined && label[other] !== label[i];
  const isRim = (i) =>
    differs(i, i - RIM * width) ||
    differs(i, i + RIM * width) ||
    (i % width >= RIM && differs(i, i - RIM)) ||
    (i % width < width - RIM && differs(i, i + RIM));
  const outcomeOfOther = (map) => (map ? `wrong${map.isUnsure ? ' and warned' : ''}` : 'right');
  const step = 255 / (2 + random.integer(4));
  const posterised = new Uint8Array(photo.grey.length);
  for (let i = 0; i < posterised.length; i++) posterised[i] = step * Math.round(photo.grey[i] / step);
  return {
    'ground, interior and boundary': readingOf(labels, (i) => label[i] && (isRim(i) ? 2 : 1), true, random),
    ...(label.some((value) => value >= LEAST_GRAINS) && {
      'ground and two kinds': readingOf(labels, (i) => label[i] && 1 + (label[i] % 2), false, random),
    }),
    'label images': outcomeOfOther(mapOf(labels, label)),
    'photographs of 3 to 6 greys': outcomeOfOther(mapOf(photo, posterised)),
  };
}

async function realMask(dataDir) {
  const { file, wholeGrains, medianDiameter } = REAL_MASK;
  const { grains, values } = await measureFile(join(dataDir, 'class-mask', file));
  const diameters = grains.flatMap(({ onEdge, diameter }) => (onEdge ? [] : diameter)).sort((a, b) => a - b);
  const median = diameters[diameters.length >> 1];
  return {
    figure: 'real class mask: whole grains; their median diameter; warnings',
    value: `${diameters.length}; ${median.toFixed(1)} px; ${values.warnings.length}`,
    target: `${wholeGrains}; ${medianDiameter} px; 0`,
    met:
      diameters.length === wholeGrains &&
      Math.abs(median - medianDiameter) < 0.05 &&
      values.warnings.length === 0,
  };
}

export default async function classes(dataDir) {
  const tallies = {};
  for (const image of imagesOfPart(join(dataDir, 'outlined'), 'test')) {
    for (const [kind, outcome] of Object.entries(await readingsOf(image))) {
      tallies[kind] ??= {};
      tallies[kind][outcome] = (tallies[kind][outcome] ?? 0) + 1;
    }
  }
  const figures = Object.entries(tallies).map(([kind, tally]) => ({
    figure: `classes: ${kind}`,
    value: Object.entries(tally)
      .map(([outcome, count]) => `${count} ${outcome}`)
      .join(', '),
  }));
  return [await realMask(dataDir), ...figures];
}
