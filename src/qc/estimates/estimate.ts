import { WEIGHTING_POWERS } from '../../grains/sizes.js';
import { WEIGHTINGS } from '../../grains/types.js';
import type { Random } from '../../numeric/random.js';
import { sum, variance } from '../../numeric/statistics.js';
import { countGrains, type Field } from '../members.js';
import { PER_AREA_NAMES, QUANTITIES, QUANTITY_NAMES, type QuantityName } from '../quantities.js';
import type { Estimate, Lot } from '../schema.js';
import { type Figures, figuresOf, setSizes } from './figures.js';
import { positiveInterval, shareInterval, wilsonInterval } from './interval.js';
import { exactPercentiles } from './percentiles.js';
import type { ShareRequest } from './requests.js';
import { blockWeights, effectiveGrains, type LotTally, tallyByGrain, tallyByImage } from './tally.js';

/** Leaves 2% of Monte Carlo noise in a standard error. */
export const RESAMPLES = 1000;
/** With two images Student's t is 12.7, and no interval would decide anything. */
export const MIN_IMAGES_TO_RESAMPLE = 3;
/** A standard error below this is rounding: every resample gave the same share. */
const NO_VARIATION = 1e-12;

export interface LotEstimates {
  resampled: Lot['resampled'];
  quantities: Lot['quantities'];
  /** Null when there is no field to measure. */
  tally: LotTally | null;
}

function whatToResample(fields: readonly Field[]): Lot['resampled'] {
  if (fields.length >= MIN_IMAGES_TO_RESAMPLE) return 'images';
  return countGrains(fields) > 1 ? 'grains' : null;
}

/** The figures of each resample. Resampling grains fixes their count, so its Poisson noise is put back. */
function resample(tally: LotTally, poissonCount: number | null, random: Random): Figures[] {
  const counts = new Float64Array(tally.blockCount);
  return Array.from({ length: RESAMPLES }, () => {
    counts.fill(0);
    for (let draw = 0; draw < counts.length; draw++) counts[random.integer(counts.length)]++;
    const figures = figuresOf(tally, counts);
    if (poissonCount !== null) {
      const factor = random.gamma(poissonCount) / poissonCount;
      figures.density = (figures.density ?? 0) * factor;
      figures.coverage = (figures.coverage ?? 0) * factor;
    }
    return figures;
  });
}

/** How much each block counts towards a figure. */
function weightsOf(tally: LotTally, name: QuantityName): Float64Array {
  return PER_AREA_NAMES.includes(name) ? tally.fieldArea : blockWeights(tally, QUANTITIES[name].weighting);
}

/** Kish's effective number of blocks behind a figure: an image with few of the grains counts for little. */
function effectiveBlocks(tally: LotTally, name: QuantityName): number {
  const weights = weightsOf(tally, name);
  return Math.max(2, sum(weights) ** 2 / sum(weights.map((weight) => weight * weight)));
}

/**
 * Areas are whole pixels, so diameters come in steps of 2·pixel² / (π·d). In a large lot every resample lands on
 * the same step, and this rounding is all the error that a percentile has left.
 */
function roundingVariance(diameter: number, pixel: number): number {
  return ((2 * pixel ** 2) / (Math.PI * diameter)) ** 2 / 12;
}

/**
 * For a lot of two images, the variance of each figure that their difference implies. It has one degree of
 * freedom, but is the only sign of how fields vary, which resampling grains cannot see.
 */
function varianceBetweenTwo(
  fields: readonly Field[],
  random: Random,
  shares: readonly ShareRequest[],
): Figures {
  if (fields.length !== 2) return {};
  const tally = tallyByImage(fields, random, shares);
  const [first, second] = [Float64Array.of(1, 0), Float64Array.of(0, 1)].map((counts) =>
    figuresOf(tally, counts),
  );
  const variances: Figures = {};
  for (const name of QUANTITY_NAMES) {
    const [a, b] = [first[name], second[name]];
    const [weightA, weightB] = weightsOf(tally, name);
    if (a !== undefined && b !== undefined)
      variances[name] = ((a - b) ** 2 * weightA * weightB) / (weightA + weightB) ** 2;
  }
  return variances;
}

/** How many grains of the size that a share is over would weigh as much as the lot: by volume, one unseen giant counts for many. */
function trialsOver(tally: LotTally, name: QuantityName): number {
  const { cut } = tally.beyond.find((share) => share.name === name && share.isOver) ?? {};
  const { weighting } = QUANTITIES[name];
  return cut ? sum(blockWeights(tally, weighting)) / cut.size ** WEIGHTING_POWERS[weighting] : Infinity;
}

/** What every figure's interval is built from. */
interface IntervalBasis {
  tally: LotTally;
  resamples: readonly Figures[];
  betweenTwo: Figures;
  /** The length of the coarsest pixel. */
  pixel: number;
}

/**
 * The bootstrap gives the standard error only. Its percentiles would under-cover with few images, since it
 * divides by n where n − 1 is due and ignores the error of the spread itself; both are put right here.
 */
function estimateOf(
  name: QuantityName,
  value: number,
  { tally, resamples, betweenTwo, pixel }: IntervalBasis,
): Estimate {
  const { kind, weighting, grainsNeeded } = QUANTITIES[name];
  const grains = effectiveGrains(tally, weighting);
  // Without grains there is only the covered area, which rests on the images alone.
  const supported = grains === 0 || Math.round(grains) >= grainsNeeded;
  const none = { value, low: null, high: null, standardError: null, degreesOfFreedom: null, supported };
  const values = resamples.map((figures) => figures[name]).filter((figure) => figure !== undefined);
  if (values.length < 2) return none;

  const blocks = effectiveBlocks(tally, name);
  const resampled = (variance(values) * blocks) / (blocks - 1);
  const unseen = Math.max(0, (betweenTwo[name] ?? 0) - resampled);
  // Satterthwaite's rule.
  const degreesOfFreedom =
    unseen > 0 ? (resampled + unseen) ** 2 / (resampled ** 2 / (blocks - 1) + unseen ** 2) : blocks - 1;
  const rounding = kind === 'length' ? roundingVariance(value, pixel) : 0;
  const standardError = Math.sqrt(resampled + unseen + rounding);
  if (kind === 'share' && (standardError < NO_VARIATION || value <= 0 || value >= 1)) {
    return grains > 0
      ? { ...none, ...wilsonInterval(value, Math.min(grains, trialsOver(tally, name))) }
      : none;
  }
  const interval = kind === 'share' ? shareInterval : positiveInterval;
  return { ...interval(value, standardError, degreesOfFreedom), standardError, degreesOfFreedom, supported };
}

/** Every figure of a lot, pooled over its fields, with a 95% interval. `poolFields` says which fields count for which. */
export function estimateLot(
  fields: readonly Field[],
  random: Random,
  shares: readonly ShareRequest[] = [],
): LotEstimates {
  if (fields.length === 0) return { resampled: null, quantities: {}, tally: null };
  const grainCount = countGrains(fields);
  const resampled = whatToResample(fields);
  const tally = (resampled === 'grains' ? tallyByGrain : tallyByImage)(fields, random, shares);

  const figures = figuresOf(tally, new Float64Array(tally.blockCount).fill(1));
  if (grainCount === 0) delete figures.density;
  else {
    const percentiles = exactPercentiles(fields, tally);
    for (const weighting of WEIGHTINGS) setSizes(figures, weighting, percentiles[weighting]);
  }

  const resamples = resampled ? resample(tally, resampled === 'grains' ? grainCount : null, random) : [];
  const pixel = fields.reduce((coarsest, { scale }) => Math.max(coarsest, scale), 0);
  const evidence = { tally, resamples, betweenTwo: varianceBetweenTwo(fields, random, shares), pixel };
  const quantities: Lot['quantities'] = {};
  for (const name of QUANTITY_NAMES) {
    const value = figures[name];
    const { cut } = shares.find((share) => share.name === name) ?? {};
    if (value !== undefined) quantities[name] = { ...estimateOf(name, value, evidence), ...(cut && { cut }) };
  }
  return { resampled, quantities, tally };
}
