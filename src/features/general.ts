import type { Grain } from '../grains/types.js';
import type { Feature, FeatureGroup, FeatureInput } from './types.js';

/**
 * Grains under this share of the image's area-weighted mean diameter are left out. How many specks are found
 * depends on noise and magnification more than on the material.
 */
const SPECK_SHARE = 0.15;

export interface GeneralFeature extends Feature {
  /** Differences of about this size come from focus, threshold and pixelation, and say nothing of the material. */
  resolution: number;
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
    leastGrains: 1,
  },
  {
    name: 'sizeSpread',
    label: 'spread of grain sizes',
    unit: '',
    formula: '√ln(1 + CV²), for the coefficient of variation CV of the diameter; 0 for one grain',
    resolution: 0.015,
    leastGrains: 5,
  },
  {
    name: 'logAspect',
    label: 'grain elongation',
    unit: '',
    formula: 'mean of ln(greatest Feret diameter / least), weighted by diameter',
    resolution: 0.015,
    leastGrains: 1,
  },
  {
    name: 'angularity',
    label: 'grain angularity',
    unit: '',
    formula: 'mean of ln(π/4 × both Feret diameters / convex area), weighted by diameter; 0 for ellipses',
    resolution: 0.015,
    leastGrains: 1,
  },
  {
    name: 'concavity',
    label: 'grain concavity',
    unit: '',
    formula: 'mean of −ln(solidity), weighted by diameter',
    resolution: 0.015,
    leastGrains: 1,
  },
];

function meanOf(grains: readonly Grain[], value: (grain: Grain) => number, diameterPower: number): number {
  let [total, weights] = [0, 0];
  for (const grain of grains) {
    const weight = (grain.weight || 1) * grain.diameter ** diameterPower;
    total += weight * value(grain);
    weights += weight;
  }
  return total / weights;
}

function compute({ grains: found, pixelSizeNm }: FeatureInput): number[] {
  const whole = found.filter((grain) => grain.weight > 0);
  // Where the frame cuts every grain, what shows of them is all that there is to go by.
  const usable = whole.length > 0 ? whole : found;
  const smallest = SPECK_SHARE * meanOf(usable, (grain) => grain.diameter, 2);
  const grains = usable.filter((grain) => grain.diameter >= smallest);
  const diameter = meanOf(grains, (grain) => grain.diameter, 0);
  return [
    Math.log(diameter * (pixelSizeNm ?? 1)),
    Math.sqrt(Math.log1p(meanOf(grains, (grain) => (grain.diameter / diameter - 1) ** 2, 0))),
    meanOf(grains, (grain) => Math.log(grain.feretMax / grain.feretMin), 1),
    meanOf(
      grains,
      (grain) => Math.log((Math.PI * grain.feretMax * grain.feretMin * grain.solidity) / (4 * grain.area)),
      1,
    ),
    meanOf(grains, (grain) => -Math.log(grain.solidity), 1),
  ];
}

/** Size and shape, for grains of any kind. Each feature is finite for an image with at least one grain. */
export const GENERAL_FEATURES: FeatureGroup = {
  name: 'general',
  needsGrains: true,
  features: SIZE_AND_SHAPE,
  compute,
};
