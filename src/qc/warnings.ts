/** What weakens a lot's figures, in words. */
import { isClassed, LEAST_CLASSED } from '../grains/resolution.js';
import { SHAPE_CLASSES } from '../grains/types.js';
import { indexOfLargest, sum } from '../numeric/statistics.js';
import { counted } from '../words.js';
import type { OddImage } from './doubts/odd-images.js';
import { MIN_IMAGES_TO_RESAMPLE } from './estimates/estimate.js';
import { isOverrun } from './estimates/interval.js';
import type { Assessment } from './lot.js';
import { countGrains, type Members } from './members.js';
import { QUANTITIES, QUANTITY_NAMES, type QuantityName } from './quantities.js';
import type { Lot } from './schema.js';
import { describeDoubt } from './verdict/check.js';
import { type Display, formatInterval, formatNumber, labelOf, listed, withUnit } from './verdict/wording.js';

/** Pixel sizes further apart than this are different magnifications, which resolve different small grains. */
export const OTHER_MAGNIFICATION = 1.25;
const HEADLINE_QUANTITIES = ['d50', 'd10', 'd90'] as const;

function resamplingWarning(lot: Lot): string | null {
  if (lot.usedImageCount === 0 || lot.resampled === 'images') return null;
  if (lot.resampled === null) return 'There are too few images and grains to give intervals.';
  return `With fewer than ${MIN_IMAGES_TO_RESAMPLE} images of grains, the intervals come from resampling grains. They miss some or all of the variation from field to field, and may be too narrow.`;
}

export function supportWarning(lot: Lot): string | null {
  const names = QUANTITY_NAMES.filter((name) => lot.quantities[name]?.supported === false);
  if (names.length === 0) return null;
  const what =
    names.length === Object.keys(lot.quantities).length
      ? 'any figure'
      : listed(names.map((name) => labelOf(name, lot.quantities[name])));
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
  for (const { sample } of fields)
    sample?.diameter.forEach(
      (diameter, i) => (small += Number(!isClassed(diameter, SHAPE_CLASSES[sample.shape[i]]))),
    );
  if (2 * small <= countGrains(fields)) return null;
  return `Most grains are under ${LEAST_CLASSED.round} pixels across, too small for their shapes to be trusted. Use a higher magnification if shape matters.`;
}

function fieldSizeWarning({ images }: Members): string | null {
  const cramped = images.filter((image) => image.oversizeCount && image.sameFieldAs === undefined);
  if (cramped.length === 0) return null;
  const grains = counted(sum(cramped.map((image) => image.oversizeCount ?? 0)), 'grain');
  const names = cramped.map(({ name }) => name);
  return `The field is too small for the largest grains (${grains} in ${listed(names, 3)}), so the figures hold too few of them. Use a lower magnification.`;
}

function intervalWarning(lot: Lot): string | null {
  const names = QUANTITY_NAMES.filter(
    (name) => lot.quantities[name]?.low === null && lot.quantities[name].value > 0,
  );
  if (lot.resampled === null || names.length === 0) return null;
  const labels = names.map((name) => labelOf(name, lot.quantities[name]));
  return `The data support no interval for ${listed(labels, 3)}: the images are too few or too unlike. Take more images.`;
}

function describeOdd({ field, share, dominates, unlikeIn }: OddImage): string {
  const faults = [
    dominates && `holds ${Math.floor(100 * share)}% of the lot's grains`,
    unlikeIn !== null && `is unlike the other images in ${unlikeIn}`,
  ];
  return `${field.name} ${listed(faults.filter((fault) => fault !== false))}`;
}

function oddImageWarning({ lot, oddImages }: Assessment, display: Display): string | null {
  if (!lot.oddImages) return null;
  const shown: QuantityName[] = oddImages.some(({ unlikeIn }) => unlikeIn === 'aspect ratio')
    ? ['d50', 'aspect']
    : ['d50'];
  const figures = shown.flatMap((name) => {
    const [own, without] = [lot.quantities[name], lot.oddImages?.without[name]];
    if (!own || !without) return [];
    const unit = display(QUANTITIES[name].kind, lot.unit);
    const { value, range } = formatInterval(without, unit);
    const before = withUnit(formatNumber(own.value * unit.factor), unit);
    return `${QUANTITIES[name].label} is ${withUnit(value, unit)} (${range}), not ${before}`;
  });
  const them = oddImages.length === 1 ? 'it' : 'them';
  return `${listed(oddImages.map(describeOdd), 3)}. Without ${them}, ${figures.join('; ')}. Check the overlay, and whether the image is of this lot.`;
}

/** Said even without a specification, of the headline figure that unknown objects could move furthest. */
function unknownWarnings({ lot, unknowns }: Assessment, display: Display): string[] {
  const unit = display('length', lot.unit);
  return unknowns.flatMap((doubt) => {
    const overrun = HEADLINE_QUANTITIES.flatMap((name) => {
      const [own, wider] = [lot.quantities[name], doubt.figures[name]];
      if (!own || !isOverrun(own, wider)) return [];
      return { name, own, reach: (wider?.high ?? Infinity) / (wider?.low ?? 0) };
    });
    if (overrun.length === 0) return [];
    const { name, own } = overrun[indexOfLargest(overrun.map(({ reach }) => reach))];
    const value = withUnit(formatInterval(own, unit).value, unit);
    return `${QUANTITIES[name].label} is ${value}, but ${describeDoubt(doubt, name, unit)}. ${doubt.remedy}`;
  });
}

/** The weightiest first. */
export function lotWarnings(assessment: Assessment, display: Display): string[] {
  const { lot, members } = assessment;
  return [
    unitWarning(lot),
    oddImageWarning(assessment, display),
    ...unknownWarnings(assessment, display),
    fieldSizeWarning(members),
    resamplingWarning(lot),
    intervalWarning(lot),
    supportWarning(lot),
    magnificationWarning(members),
    resolutionWarning(members),
  ].filter((warning) => warning !== null);
}
