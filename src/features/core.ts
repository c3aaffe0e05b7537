/** Size and shape of an image's core, each with its standard error, for lots imaged at mixed magnifications. */
import type { Grain } from '../grains/types.js';
import { dot } from '../numeric/dense.js';
import { sum } from '../numeric/statistics.js';
import { type Core, coreErrors, coreOf, type CoreSample, coreSampleOf, REACH } from './core-sample.js';
import { angularity } from './general.js';
import type { Feature, FeatureGroup, FeatureInput } from './types.js';

/** The coarseness is ln 2 for grains of this many pixels. */
export const COARSE_PIXELS = 20;

/** In the order of `Core.statistics`. */
export const CORE_TRAITS: readonly Feature[] = [
  {
    name: 'coreLogDiameter',
    label: 'main grain size',
    unit: 'ln {length}',
    formula: 'mean of ln(diameter) over the core, less a tenth at each end',
  },
  {
    name: 'coreLogSpread',
    label: 'spread of the main sizes',
    unit: '',
    formula: 'ln(0.04 + s), for a trimmed standard deviation s of ln(diameter) over the core',
  },
  {
    name: 'coreFinesShare',
    label: 'share of fines',
    unit: '',
    formula: 'of the grains over 0.17 of the middle size by area, the share by number under 0.43 of it',
  },
  {
    name: 'coreLogAspect',
    label: 'elongation of the main grains',
    unit: '',
    formula: 'mean of ln(greatest Feret diameter / least) over the core, less a fifth at each end',
  },
  {
    name: 'coreAngularity',
    label: 'angularity of the main grains',
    unit: '',
    formula: 'the same mean of ln(π/4 × both Feret diameters / convex area); 0 for ellipses',
  },
  {
    name: 'coreConcavity',
    label: 'concavity of the main grains',
    unit: '',
    formula: 'the same mean of −ln(solidity)',
  },
];

const SHAPES: ((grain: Grain) => number)[] = [
  ({ feretMax, feretMin }) => Math.log(feretMax / feretMin),
  angularity,
  ({ solidity }) => -Math.log(solidity),
];

/** What says how far the traits can be believed. */
const QUALIFIERS: readonly Feature[] = [
  ...CORE_TRAITS.map(({ name, label }) => ({
    name: `${name}Error`,
    label: `standard error of the ${label}`,
    unit: '',
    formula: `the jackknife standard error of ${name}; 0 for one grain`,
  })),
  {
    name: 'coreGrainCount',
    label: 'grains in the core',
    unit: '',
    formula: '(Σw)² / Σw² for the weights w of the core',
  },
  {
    name: 'coreCoarseness',
    label: 'coarseness of the pixels',
    unit: '',
    formula: `ln(1 + ${COARSE_PIXELS} / the main grain size in pixels)`,
  },
  {
    name: 'coreDoubt',
    label: 'doubt of the outlines',
    unit: '',
    formula:
      '1 − the mean trust of the core, which falls with low confidence, concavity, contact and the frame',
  },
  {
    name: 'coreSizeDoubt',
    label: 'doubt of the sizes',
    unit: '',
    formula: '1 − outlineConfidence; 0 where there is none',
  },
];

function qualities({ weights, trust }: CoreSample, { membership, statistics }: Core): number[] {
  const core = membership.map((share, i) => share * weights[i]);
  return [
    sum(core) ** 2 / dot(core, core),
    Math.log1p(COARSE_PIXELS / Math.exp(statistics[0])),
    1 - dot(core, trust) / sum(core),
  ];
}

/** Up to `count` whole grains that are nearest the core's size and elongation, with sure and free ones first. */
export function typicalGrains(
  grains: readonly Grain[],
  confidences: Float32Array | undefined,
  count: number,
): Grain[] {
  const sample = coreSampleOf(grains, confidences, SHAPES.slice(0, 1));
  const [size, , , aspect] = coreOf(sample, sample.weights).statistics;
  const oddities = grains.map(
    (_, i) =>
      Math.hypot(sample.size.values[i] - size, sample.shapes[0].values[i] - aspect) +
      (1 - sample.trust[i]) / 2,
  );
  return [...grains.keys()]
    .filter((i) => grains[i].weight > 0 && Math.abs(sample.size.values[i] - size) < REACH.core)
    .sort((a, b) => oddities[a] - oddities[b])
    .slice(0, count)
    .map((i) => grains[i]);
}

function compute({ grains, learnt, pixelSizeNm }: FeatureInput): number[] {
  if (grains.length === 0) return [...CORE_TRAITS, ...QUALIFIERS].map(() => NaN);
  const sample = coreSampleOf(grains, learnt?.confidences, SHAPES);
  const core = coreOf(sample, sample.weights);
  const [size, ...others] = core.statistics;
  const traits = [size + Math.log(pixelSizeNm ?? 1), ...others];
  return [...traits, ...coreErrors(sample), ...qualities(sample, core), 1 - (learnt?.outlineConfidence ?? 1)];
}

/** The traits, their errors, then the count, coarseness and two doubts. All are finite for an image with a grain. */
export const CORE_FEATURES: FeatureGroup = {
  name: 'core',
  needsGrains: true,
  features: [...CORE_TRAITS, ...QUALIFIERS],
  compute,
};
