import type { Grain } from '../grains/types.js';
import { dot } from '../numeric/dense.js';
import { sum } from '../numeric/statistics.js';
import type { Feature, FeatureGroup, FeatureInput } from './types.js';

/**
 * Grains fade out of the features below this share of the image's area-weighted mean diameter, because how many
 * specks are found depends on noise and magnification more than on the material. A sharp cut would make the
 * features jump whenever it passed a whole number of pixels.
 */
const SPECK_SHARE = 0.15;

export interface GeneralFeature extends Feature {
  /** Differences of about this size come from focus, threshold and pixelation, and say nothing of the material. */
  resolution: number;
  /** The least standard deviation to expect between single grains of one material. */
  grainScatter: number;
  /** It says nothing of an image with fewer grains. */
  leastGrains: number;
}

/** All are logarithms of ratios, so a difference of 0.01 is about 1%, and none depends on a grain's angle. */
export const SIZE_AND_SHAPE: readonly GeneralFeature[] = [
  {
    name: 'logDiameter',
    label: 'typical grain size',
    unit: 'ln {length}',
    formula: 'ln of the mean area-equivalent diameter',
    resolution: 0.01,
    grainScatter: 0.04,
    leastGrains: 1,
  },
  {
    name: 'sizeSpread',
    label: 'spread of grain sizes',
    unit: '',
    formula: '√ln(1 + CV²), for the coefficient of variation CV of the diameter; 0 for one grain',
    resolution: 0.015,
    grainScatter: 0.03,
    leastGrains: 5,
  },
  {
    name: 'logAspect',
    label: 'grain elongation',
    unit: '',
    formula: 'mean of ln(greatest Feret diameter / least), weighted by diameter',
    resolution: 0.015,
    grainScatter: 0.03,
    leastGrains: 1,
  },
  {
    name: 'angularity',
    label: 'grain angularity',
    unit: '',
    formula: 'mean of ln(π/4 × both Feret diameters / convex area), weighted by diameter; 0 for ellipses',
    resolution: 0.015,
    grainScatter: 0.015,
    leastGrains: 1,
  },
  {
    name: 'concavity',
    label: 'grain concavity',
    unit: '',
    formula: 'mean of −ln(solidity), weighted by diameter',
    resolution: 0.015,
    grainScatter: 0.005,
    leastGrains: 1,
  },
];

function meanOf(
  grains: readonly Grain[],
  weights: readonly number[],
  value: (grain: Grain) => number,
): number {
  return dot(weights, grains.map(value)) / sum(weights);
}

export function angularity({ feretMax, feretMin, solidity, area }: Grain): number {
  return Math.log((Math.PI * feretMax * feretMin * solidity) / (4 * area));
}

function compute({ grains: found, pixelSizeNm }: FeatureInput): number[] {
  const whole = found.filter((grain) => grain.weight > 0);
  // Where the frame cuts every grain, what shows of them is all that there is to go by.
  const grains = whole.length > 0 ? whole : found.map((grain) => ({ ...grain, weight: 1 }));
  const byArea = grains.map(({ weight, area }) => weight * area);
  const speck = SPECK_SHARE * meanOf(grains, byArea, (grain) => grain.diameter);
  const byNumber = grains.map(({ weight, diameter }) => weight / (1 + (speck / diameter) ** 4));
  // Larger grains show their shape better.
  const byDiameter = grains.map(({ diameter }, i) => byNumber[i] * diameter);
  const diameter = meanOf(grains, byNumber, (grain) => grain.diameter);
  return [
    Math.log(diameter * (pixelSizeNm ?? 1)),
    Math.sqrt(Math.log1p(meanOf(grains, byNumber, (grain) => (grain.diameter / diameter - 1) ** 2))),
    meanOf(grains, byDiameter, (grain) => Math.log(grain.feretMax / grain.feretMin)),
    meanOf(grains, byDiameter, angularity),
    meanOf(grains, byDiameter, (grain) => -Math.log(grain.solidity)),
  ];
}

/** Size and shape, for grains of any kind. Each feature is finite for an image with at least one grain. */
export const GENERAL_FEATURES: FeatureGroup = {
  name: 'general',
  needsGrains: true,
  features: SIZE_AND_SHAPE,
  compute,
};
