import { randomStream } from '../numeric/random.js';
import { counted } from '../words.js';
import { distributionOf } from './estimates/distribution.js';
import { estimateLot, MIN_IMAGES_TO_RESAMPLE } from './estimates/estimate.js';
import { copiesIn, countGrains, type Members } from './members.js';
import { QUANTITIES, QUANTITY_NAMES } from './quantities.js';
import { profileOf } from './reference/profile.js';
import type { Lot } from './schema.js';
import { formatNumber, listed } from './verdict/wording.js';

/** Pixel sizes further apart than this are different magnifications, which resolve different small grains. */
export const OTHER_MAGNIFICATION = 1.25;
/** In pixels: the diameter of the 200-pixel grain from which shape classes hold. */
const SMALLEST_SHAPE = 16;

function resamplingWarning(lot: Lot): string | null {
  if (lot.usedImageCount === 0 || lot.resampled === 'images') return null;
  if (lot.resampled === null) return 'There are too few images and grains to give intervals.';
  return `With fewer than ${MIN_IMAGES_TO_RESAMPLE} images of grains, the intervals come from resampling grains. They miss some or all of the variation from field to field, and may be too narrow.`;
}

export function supportWarning(lot: Lot): string | null {
  const names = QUANTITY_NAMES.filter((name) => lot.quantities[name]?.supported === false);
  if (names.length === 0) return null;
  const what =
    names.length === QUANTITY_NAMES.length
      ? 'any figure'
      : listed(names.map((name) => QUANTITIES[name].label));
  return `Too few grains support ${what}. Measure more images.`;
}

function unitWarning({ flaggedImages: { leftOut }, unit }: Lot): string | null {
  if (leftOut === 0) return null;
  return `The figures leave out ${counted(leftOut, `${unit === 'nm' ? 'un' : ''}calibrated image`)}: nm and pixels are never pooled. Give every image a pixel size.`;
}

function magnificationWarning({ fields }: Members): string | null {
  const scales = fields.map((field) => field.scale).sort((a, b) => a - b);
  const [finest, coarsest] = [scales[0], scales[scales.length - 1]];
  if (!(coarsest > finest * OTHER_MAGNIFICATION)) return null;
  return `Several magnifications are pooled in physical units (${formatNumber(finest)} to ${formatNumber(coarsest)} nm a pixel). The coarser images may miss the smallest grains.`;
}

function resolutionWarning({ fields }: Members): string | null {
  let small = 0;
  for (const { sample } of fields) {
    for (const diameter of sample?.diameter ?? []) if (diameter < SMALLEST_SHAPE) small++;
  }
  if (2 * small <= countGrains(fields)) return null;
  return `Most grains are under ${SMALLEST_SHAPE} pixels across, too small for their shapes to be trusted. Use a higher magnification if shape matters.`;
}

function duplicateWarning(members: Members): string | null {
  const copies = copiesIn(members);
  if (copies.length === 0) return null;
  return `The lot holds copies of the same image (${listed(copies.map((image) => image.name))}), which make its intervals too narrow. Remove them.`;
}

/** A lot's figures and what weakens them, before any specification is applied. */
export function describeLot(members: Members, seed: number): Lot {
  const { name, unit, images, fields, flaggedImages } = members;
  const { resampled, quantities, tally } = estimateLot(fields, randomStream(seed, 'lot', name));
  const grainCount = countGrains(fields);
  const lot: Lot = {
    name,
    verdict: null,
    reasons: [],
    warnings: [],
    unit,
    imageCount: images.length,
    usedImageCount: fields.length,
    flaggedImages,
    grainCount: grainCount > 0 ? grainCount : null,
    resampled,
    quantities,
    checks: [],
    distribution: tally && grainCount > 0 ? distributionOf(tally) : null,
    profiles: fields.map(profileOf),
  };
  const warnings = [
    unitWarning(lot),
    duplicateWarning(members),
    resamplingWarning(lot),
    supportWarning(lot),
    magnificationWarning(members),
    resolutionWarning(members),
  ];
  return { ...lot, warnings: warnings.filter((warning) => warning !== null) };
}
