/** A table of core features as the batches model sees it: each image's traits, and their variances in any lot. */
import { COARSE_PIXELS, CORE_TRAITS } from '../../features/core.js';
import { REACH } from '../../features/core-sample.js';
import { logSumExp } from '../../numeric/log-space.js';
import { median } from '../../numeric/quantiles.js';
import { variance } from '../../numeric/statistics.js';
import type { Rows } from '../types.js';
import { kindsOf, type LotKind } from './kinds.js';
import { type BatchPrior, RESOLUTIONS, ROUGHNESS, SCATTERS, type TraitPrior } from './prior.js';

export const TRAITS = CORE_TRAITS.length;
export const [SIZE, SPREAD, FINES] = [0, 1, 2];
/** The columns that follow the traits and their errors. */
const [GRAINS, COARSENESS, DOUBT, SIZE_DOUBT] = [0, 1, 2, 3].map((place) => 2 * TRAITS + place);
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
  /** By trait: where a lot may lie, counted from the centre. */
  kinds: LotKind[][];
  /** By image and trait: the value, less the centre. */
  offsets: Float64Array;
  /** By image and trait: how poorly it is imaged, less the median of that. A lot's slope multiplies it. */
  blurs: Float64Array;
  /** By image and trait: the variance of an error that all images so poorly taken may share. */
  biases: Float64Array;
  /** By image and trait: the sampling variance that it has too few grains to show. */
  unshown: Float64Array;
  /** By image, condition (sound or rough), trait and the lot's scatter: see `varianceIndex`. */
  variances: Float64Array;
  logVariances: Float64Array;
  /** By image and condition: its log prior. That of a stray includes its density, which no lot affects. */
  logPriors: Float64Array;
  priors: Float64Array;
}

/** Where a trait's variances start; one follows for each of `SCATTERS`. */
export function varianceIndex(item: number, condition: number, trait: number): number {
  return ((2 * item + condition) * TRAITS + trait) * SCATTERS.length;
}

/** The logarithm of the main grain size in pixels. */
const logPixelsOf = (coarseness: number): number =>
  Math.log(COARSE_PIXELS / Math.expm1(Math.max(coarseness, 1e-9)));

/**
 * How much of the spread in coarseness comes from the magnification, from 0 to 1. At one magnification coarseness only
 * restates the size, and so cannot explain a difference in it.
 */
function magnificationShare(rows: Rows): number {
  const spreadOf = (value: (row: readonly number[]) => number): number =>
    Math.sqrt(variance(rows.map(value)));
  const ofPixelSizes = spreadOf((row) => row[SIZE] - logPixelsOf(row[COARSENESS]));
  return Math.min(1, ofPixelSizes / spreadOf((row) => logPixelsOf(row[COARSENESS]))) || 0;
}

/** One grain shows no spread, and fines below the resolution are unseen, not absent. */
function unseenVariance(trait: number, grains: number, coarseness: number): number {
  if (trait === SPREAD) return (UNSEEN.spread / grains ** 2) ** 2;
  if (trait !== FINES) return 0;
  const finest = logPixelsOf(coarseness) - REACH.fines;
  const hidden = (Math.log(LEAST_SEEN) - finest) / (REACH.fines - REACH.core);
  return (UNSEEN.fines * Math.min(1, Math.max(0, hidden))) ** 2;
}

/** The variance that poor outlines and coarse pixels add, the latter counted from the coarseness `from`. */
function imagingVariance(row: readonly number[], believed: TraitPrior, from: number): number {
  const coarser = Math.max(SHARP, row[COARSENESS]) - Math.max(SHARP, from);
  return (
    (believed.slope * coarser) ** 2 +
    (believed.doubt * row[DOUBT]) ** 2 +
    (believed.sizeDoubt * row[SIZE_DOUBT]) ** 2
  );
}

/** How far an image's own standard errors are believed, from 0 for one grain. */
function ownShareOf(grains: number): number {
  return (grains - 1) / (grains - 1 + PRIOR_GRAINS);
}

/** The sampling variance that an image has too few grains to show. */
function unshownVariance(row: readonly number[], { grain }: TraitPrior): number {
  const grains = Math.max(1, row[GRAINS]);
  return ((1 - ownShareOf(grains)) * grain ** 2) / grains;
}

/** The part of a variance that is the same in any lot, and the part that the lot's scatter multiplies. */
function varianceParts(
  row: readonly number[],
  trait: number,
  believed: TraitPrior,
  usualCoarseness: number,
): [number, number] {
  const grains = Math.max(1, row[GRAINS]);
  // Where it is unsure which grains are the core, every trait is.
  const unsureCore = believed.far * Math.min(1, row[TRAITS + SIZE] ** 2);
  const unseen = unseenVariance(trait, grains, row[COARSENESS]) + unsureCore ** 2;
  return [
    ownShareOf(grains) * row[TRAITS + trait] ** 2 + RESOLUTIONS[trait] ** 2 + unseen,
    unshownVariance(row, believed) + believed.field ** 2 + imagingVariance(row, believed, usualCoarseness),
  ];
}

/** `rows` hold the features of the core group, in its order. Densities leave out the factors of √2π. */
export function batchImages(rows: Rows, prior: BatchPrior): BatchImages {
  const count = rows.length;
  const middleOf = (column: number): number => median(rows.map((row) => row[column]));
  const centre = CORE_TRAITS.map((_, trait) => middleOf(trait));
  const kinds = centre.map((middle, trait) =>
    kindsOf(
      rows.map((row) => row[trait] - middle),
      prior.traits[trait],
    ),
  );
  const [usualCoarseness, usualDoubt] = [middleOf(COARSENESS), middleOf(DOUBT)];
  const magnified = magnificationShare(rows);
  const blurs = new Float64Array(count * TRAITS);
  const biases = new Float64Array(count * TRAITS);
  const unshown = new Float64Array(count * TRAITS);
  const offsets = new Float64Array(count * TRAITS);
  const variances = new Float64Array(varianceIndex(count, SOUND, 0));
  const logPriors = new Float64Array(3 * count);
  rows.forEach((row, item) => {
    let logStray = 0;
    for (let trait = 0; trait < TRAITS; trait++) {
      const offset = (offsets[item * TRAITS + trait] = row[trait] - centre[trait]);
      const coarser = row[COARSENESS] - usualCoarseness;
      blurs[item * TRAITS + trait] =
        trait === SIZE ? magnified * coarser : coarser + CLUMPING * (row[DOUBT] - usualDoubt);
      const [fixed, scaled] = varianceParts(row, trait, prior.traits[trait], usualCoarseness);
      unshown[item * TRAITS + trait] = unshownVariance(row, prior.traits[trait]);
      biases[item * TRAITS + trait] = imagingVariance(
        row,
        prior.traits[trait],
        trait === SIZE ? usualCoarseness : 0,
      );
      SCATTERS.forEach(({ factor }, scatter) => {
        const variance = fixed + factor ** 2 * scaled;
        variances[varianceIndex(item, SOUND, trait) + scatter] = variance;
        variances[varianceIndex(item, ROUGH, trait) + scatter] = ROUGHNESS ** 2 * variance;
      });
      logStray += logSumExp(
        kinds[trait].map(({ mean, deviation, share }) => {
          const variance = deviation ** 2 + fixed + STRAY_SCATTER ** 2 * scaled;
          return Math.log(share) - ((offset - mean) ** 2 / variance + Math.log(variance)) / 2;
        }),
      );
    }
    const doubt = Math.min(1, Math.max(0, (row[DOUBT] + row[SIZE_DOUBT]) / 2));
    const stray = prior.strayShare * DOUBTFUL_STRAY ** doubt;
    logPriors[3 * item + SOUND] = Math.log((1 - stray) * (1 - prior.roughShare));
    logPriors[3 * item + ROUGH] = Math.log((1 - stray) * prior.roughShare);
    logPriors[3 * item + STRAY] = Math.log(stray) + logStray;
  });
  return {
    prior,
    count,
    centre,
    kinds,
    offsets,
    blurs,
    biases,
    unshown,
    variances,
    logVariances: variances.map(Math.log),
    logPriors,
    priors: logPriors.map(Math.exp),
  };
}
