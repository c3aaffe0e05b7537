/** A table of core features as the batches model sees it: each image's traits, and their variances in any lot. */
import { COARSE_PIXELS, CORE_TRAITS } from '../../features/core.js';
import { REACH } from '../../features/core-sample.js';
import { logSumExp } from '../../numeric/log-space.js';
import { median } from '../../numeric/quantiles.js';
import type { Rows } from '../types.js';
import { type BatchPrior, NEAR_SHARE, RESOLUTIONS, ROUGHNESS, SCATTERS } from './prior.js';

export const TRAITS = CORE_TRAITS.length;
export const [SIZE, SPREAD, FINES] = [0, 1, 2];
/** An image's hidden condition. */
export const [SOUND, ROUGH, STRAY] = [0, 1, 2];

/** What is believed of the scatter between grains weighs as much as this many grains of the image itself. */
const PRIOR_GRAINS = 3;
/** Fines under this many pixels are often missed. */
const LEAST_SEEN = 6;
/** The standard deviation of a trait that the image cannot show. */
const UNSEEN = { spread: 3, fines: 0.6 };
/** An image whose doubts are both 1 is so many times more likely to be a stray. */
const DOUBTFUL_STRAY = 4;
/** Past this coarseness, that of grains 30 pixels wide, the magnification effect is no longer a straight line. */
const SHARP = 0.5;
/** Clumps blur shapes as coarse pixels do: a doubt of 1 counts as so much coarseness. */
const CLUMPING = 2;
/** A stray is like the one image of a new lot that has this scatter. */
const STRAY_SCATTER = 2;

export interface BatchImages {
  prior: BatchPrior;
  count: number;
  /** The median of each trait. */
  centre: number[];
  /** By image and trait: the value, less the centre. */
  offsets: Float64Array;
  /** By image and trait: how poorly it is imaged, less the median of that. A lot's slope multiplies it. */
  blurs: Float64Array;
  /** By image, condition (sound or rough), trait and the lot's scatter: see `varianceIndex`. */
  variances: Float64Array;
  logVariances: Float64Array;
  /** By image and condition: its log prior. That of a stray includes its density, which no lot affects. */
  logPriors: Float64Array;
}

/** Where a trait's variances start; one follows for each of `SCATTERS`. */
export function varianceIndex(item: number, condition: number, trait: number): number {
  return ((2 * item + condition) * TRAITS + trait) * SCATTERS.length;
}

/** One grain shows no spread, and fines below the resolution are unseen, not absent. */
function unseenVariance(trait: number, grains: number, coarseness: number): number {
  if (trait === SPREAD) return (UNSEEN.spread / grains ** 2) ** 2;
  if (trait !== FINES) return 0;
  const finest = Math.log(COARSE_PIXELS / Math.expm1(Math.max(coarseness, 1e-9))) - REACH.fines;
  const hidden = (Math.log(LEAST_SEEN) - finest) / (REACH.fines - REACH.core);
  return (UNSEEN.fines * Math.min(1, Math.max(0, hidden))) ** 2;
}

/** The part of a variance that is the same in any lot, and the part that the lot's scatter multiplies. */
function varianceParts(row: readonly number[], trait: number, prior: BatchPrior): [number, number] {
  const [count, coarseness, doubt, sizeDoubt] = row.slice(2 * TRAITS);
  const grains = Math.max(1, count);
  const own = (grains - 1) / (grains - 1 + PRIOR_GRAINS);
  const believed = prior.traits[trait];
  return [
    own * row[TRAITS + trait] ** 2 + RESOLUTIONS[trait] ** 2 + unseenVariance(trait, grains, coarseness),
    ((1 - own) * believed.grain ** 2) / grains +
      believed.field ** 2 +
      (believed.slope * Math.max(0, coarseness - SHARP)) ** 2 +
      (believed.doubt * doubt) ** 2 +
      (believed.sizeDoubt * sizeDoubt) ** 2,
  ];
}

/** `rows` hold the features of the core group, in its order. Densities leave out the factors of √2π. */
export function batchImages(rows: Rows, prior: BatchPrior): BatchImages {
  const count = rows.length;
  const middleOf = (column: number): number => median(rows.map((row) => row[column]));
  const centre = CORE_TRAITS.map((_, trait) => middleOf(trait));
  const [usualCoarseness, usualDoubt] = [middleOf(2 * TRAITS + 1), middleOf(2 * TRAITS + 2)];
  const blurs = new Float64Array(count * TRAITS);
  const offsets = new Float64Array(count * TRAITS);
  const variances = new Float64Array(varianceIndex(count, SOUND, 0));
  const logPriors = new Float64Array(3 * count);
  rows.forEach((row, item) => {
    let logStray = 0;
    for (let trait = 0; trait < TRAITS; trait++) {
      const offset = (offsets[item * TRAITS + trait] = row[trait] - centre[trait]);
      const clumping = trait === SIZE ? 0 : CLUMPING * (row[2 * TRAITS + 2] - usualDoubt);
      blurs[item * TRAITS + trait] = row[2 * TRAITS + 1] - usualCoarseness + clumping;
      const [fixed, scaled] = varianceParts(row, trait, prior);
      SCATTERS.forEach(({ factor }, scatter) => {
        const variance = fixed + factor ** 2 * scaled;
        variances[varianceIndex(item, SOUND, trait) + scatter] = variance;
        variances[varianceIndex(item, ROUGH, trait) + scatter] = ROUGHNESS ** 2 * variance;
      });
      const { near, far } = prior.traits[trait];
      const logDensity = (between: number, share: number): number => {
        const variance = between ** 2 + fixed + STRAY_SCATTER ** 2 * scaled;
        return Math.log(share) - (offset ** 2 / variance + Math.log(variance)) / 2;
      };
      logStray += logSumExp([logDensity(near, NEAR_SHARE), logDensity(far, 1 - NEAR_SHARE)]);
    }
    const doubt = Math.min(1, Math.max(0, (row[2 * TRAITS + 2] + row[2 * TRAITS + 3]) / 2));
    const stray = prior.strayShare * DOUBTFUL_STRAY ** doubt;
    logPriors[3 * item + SOUND] = Math.log((1 - stray) * (1 - prior.roughShare));
    logPriors[3 * item + ROUGH] = Math.log((1 - stray) * prior.roughShare);
    logPriors[3 * item + STRAY] = Math.log(stray) + logStray;
  });
  return { prior, count, centre, offsets, blurs, variances, logVariances: variances.map(Math.log), logPriors };
}
