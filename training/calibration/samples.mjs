/** Outlined pictures, surveyed by the network, with the truth about each proposal. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readMicrograph } from '../../bench/validate/open.mjs';
import { imagesOfPart, outlinedImage } from '../../bench/validate/split.mjs';
import { sum } from '../../dist/numeric/statistics.js';
import { survey } from '../../dist/segmentation/network/proposals.js';
import { pyramidOf } from '../../dist/segmentation/network/pyramid.js';

/** The outlines of these sets leave out many plain fines, so their ground says nothing against an object. */
const INCOMPLETE_SETS = ['metal-powders', 'strewn', 'pebbles', 'carbides'];

/** What one image of each set counts for. The metal powders are much alike, and the other sets' outlines leave out many grains. */
const WEIGHTS = { emps: 1, 'metal-powders': 0.6, strewn: 0.6, sand: 2, drawn: 0.12, other: 0.3 };
/** An image that the network was trained on counts for this share of that. */
const TRAINED_ON = 0.5;

/**
 * The validation images alone show too few kinds of debris, support and ragged grain. The network is too small to learn
 * the training images by heart, and scores little better on them, so they are used as well.
 */
export function calibrationImages(outlinedDir, drawnDir) {
  const allIn = (set, folder) =>
    readdirSync(join(folder, 'images'))
      .sort()
      .map((file) => outlinedImage(set, folder, file));
  return [
    ...imagesOfPart(outlinedDir, 'validation'),
    ...allIn('drawn', drawnDir),
    ...allIn('strewn', join(drawnDir, 'strewn')),
    ...imagesOfPart(outlinedDir, 'train').map((image) => ({ ...image, isTrainedOn: true })),
  ].map((image) => ({
    ...image,
    weight: (WEIGHTS[image.set] ?? WEIGHTS.other) * (image.isTrainedOn ? TRAINED_ON : 1),
  }));
}

/** The greatest share of their union that a proposal has in common with any true grain; null where that is unknown. */
function bestOverlap({ region, bin, area }, { set, truth, micrograph: { field } }, trueAreas) {
  const shared = new Map();
  for (let y = 1; y < region.height - 1; y++) {
    const row = field.y + Math.min(field.height - 1, (region.y + y) * bin + (bin >> 1));
    for (let x = 1; x < region.width - 1; x++) {
      if (region.data[y * region.width + x] === 0) continue;
      const label =
        truth.grey[
          row * truth.width + field.x + Math.min(field.width - 1, (region.x + x) * bin + (bin >> 1))
        ];
      if (label !== 0) shared.set(label, (shared.get(label) ?? 0) + bin * bin);
    }
  }
  if (INCOMPLETE_SETS.includes(set) && 2 * sum([...shared.values()]) < area) return null;
  return Math.max(0, ...[...shared].map(([label, count]) => count / (area + trueAreas[label] - count)));
}

export async function readSample(image) {
  const truth = await readMicrograph(image.truthPath, { infoBar: 0, annotations: false });
  return { ...image, truth, micrograph: await readMicrograph(image.path) };
}

/** `sample.isTakenAsLarge` skips parts of the finest level, as is done in large images, so that the judges know both ways. */
export async function surveyed(sample, network, meritOf) {
  const { micrograph, truth } = sample;
  const found = await survey(
    network,
    pyramidOf(micrograph, 'grey'),
    meritOf,
    sample.isTakenAsLarge ? 0 : undefined,
  );
  const trueAreas = new Int32Array(65_536);
  for (const label of truth.grey) trueAreas[label]++;
  return {
    ...sample,
    survey: found,
    trueCount: trueAreas.subarray(1).filter(Boolean).length,
    overlaps: found.proposals.map((proposal) => bestOverlap(proposal, sample, trueAreas)),
  };
}
