/** Grains that were counted, but are too small for a quantity. Each could have any value of it. */
import { LENGTH_MEAN_NAMES, MEAN_NAMES, MEANS } from '../../grains/measures/registry.js';
import { isClassed, LEAST_CLASSED, LEAST_SIZED } from '../../grains/resolution.js';
import { WEIGHTING_POWERS } from '../../grains/sizes.js';
import { type GrainSample, SHAPE_CLASSES, WEIGHTINGS } from '../../grains/types.js';
import { sum } from '../../numeric/statistics.js';
import { counted } from '../../words.js';
import type { ShareRequest } from '../estimates/requests.js';
import type { Field } from '../members.js';
import {
  FERET_NAMES,
  feretPercentileNames,
  QUANTITIES,
  type QuantityName,
  shareName,
  sizeName,
} from '../quantities.js';
import type { Doubt, DoubtedFigure, DoubtedFigures } from './types.js';

/** A figure that is a mean over grains, as a share is the mean of ones and zeros. */
interface Average {
  name: QuantityName;
  /** What any one grain's value lies between. */
  range: readonly [number, number];
  valueOf(sample: GrainSample, i: number): number;
  isKnown(sample: GrainSample, i: number): boolean;
}

const AVERAGES: Average[] = [
  ...MEAN_NAMES.flatMap((name): Average | [] => {
    const mean = MEANS[name];
    if (mean.kind === 'length') return [];
    return {
      name,
      range: mean.unknownRange,
      valueOf: (sample, i) => sample[name][i],
      isKnown: ({ diameter }, i) => diameter[i] >= mean.leastDiameter,
    };
  }),
  ...SHAPE_CLASSES.map((own, index): Average => ({
    name: shareName(own),
    range: [0, 1],
    valueOf: ({ shape }, i) => Number(shape[i] === index),
    // A small grain that is surely a rod is surely no hexagon.
    isKnown: ({ diameter, shape }, i) =>
      diameter[i] >= LEAST_CLASSED[own] || isClassed(diameter[i], SHAPE_CLASSES[shape[i]]),
  })),
];

/** The grains that a mean knows nothing of: how many, their weight, and the weighted sum that they gave it. */
interface Unknowns {
  count: number;
  weight: number;
  total: number;
}

function unknownsOf({ valueOf, isKnown }: Average, fields: readonly Field[]): Unknowns {
  const unknowns = { count: 0, weight: 0, total: 0 };
  for (const { sample } of fields) {
    for (let i = 0; sample && i < sample.weight.length; i++) {
      if (isKnown(sample, i)) continue;
      unknowns.count++;
      unknowns.weight += sample.weight[i];
      unknowns.total += sample.weight[i] * valueOf(sample, i);
    }
  }
  return unknowns;
}

/**
 * Each mean and share, with the ends of its interval moved as far as its unknown grains could move the figure.
 * `extraWeight` is that of further objects, of which nothing is known.
 */
export function widenedAverages(
  figures: DoubtedFigures,
  fields: readonly Field[],
  extraWeight = 0,
): DoubtedFigures {
  const weight = sum(fields.map(({ sample }) => sum(sample?.weight ?? [])));
  const widened: DoubtedFigures = {};
  for (const average of AVERAGES) {
    const figure = figures[average.name];
    if (!figure || figure.low === null || figure.high === null) continue;
    const unknowns = unknownsOf(average, fields);
    if (unknowns.weight + extraWeight === 0) continue;
    const [fall, rise] = average.range.map(
      (extreme) =>
        (extreme * (unknowns.weight + extraWeight) - unknowns.total - figure.value * extraWeight) /
        (weight + extraWeight),
    );
    const most = QUANTITIES[average.name].kind === 'share' ? 1 : Infinity;
    widened[average.name] = {
      ...figure,
      low: Math.max(0, figure.low + Math.min(0, fall)),
      high: Math.min(most, figure.high + Math.max(0, rise)),
    };
  }
  return widened;
}

function countUnsized({ sample }: Field): number {
  return sample?.diameter.filter((diameter) => diameter < LEAST_SIZED).length ?? 0;
}

/** A percentile that may fall among grains too small to size is only known to be small, and its span is not known. */
function widenedSizes(figures: DoubtedFigures, fields: readonly Field[]): DoubtedFigures {
  const least = fields.reduce(
    (most, field) => (countUnsized(field) > 0 ? Math.max(most, LEAST_SIZED * field.scale) : most),
    0,
  );
  const widen = (figure: DoubtedFigure | undefined): DoubtedFigure | null =>
    figure && figure.low !== null && figure.high !== null && figure.low < least
      ? { ...figure, low: 0, high: Math.max(figure.high, least) }
      : null;
  const widened: DoubtedFigures = {};
  for (const name of [...LENGTH_MEAN_NAMES, ...FERET_NAMES.flatMap(feretPercentileNames)]) {
    const figure = widen(figures[name]);
    if (figure) widened[name] = figure;
  }
  for (const weighting of WEIGHTINGS) {
    for (const percentile of ['d10', 'd50', 'd90'] as const) {
      const figure = widen(figures[sizeName(percentile, weighting)]);
      if (figure) widened[sizeName(percentile, weighting)] = figure;
    }
    const span = figures[sizeName('span', weighting)];
    if (span && widened[sizeName('d10', weighting)])
      widened[sizeName('span', weighting)] = { ...span, low: null, high: null };
  }
  return widened;
}

/** A grain too small to size could be on either side of a size that is as small. */
function widenedShares(
  figures: DoubtedFigures,
  fields: readonly Field[],
  shares: readonly ShareRequest[],
): DoubtedFigures {
  const widened: DoubtedFigures = {};
  for (const { name, isOver, cut } of shares) {
    const weights = { all: 0, within: 0, beyond: 0 };
    for (const { sample, scale } of fields) {
      sample?.diameter.forEach((diameter, i) => {
        const weight = sample.weight[i] * (diameter * scale) ** WEIGHTING_POWERS[QUANTITIES[name].weighting];
        weights.all += weight;
        if (diameter < LEAST_SIZED && cut.size < LEAST_SIZED * scale)
          weights[sample[cut.of][i] * scale > cut.size === isOver ? 'beyond' : 'within'] += weight;
      });
    }
    const figure = figures[name];
    if (!figure || figure.low === null || figure.high === null || weights.within + weights.beyond === 0)
      continue;
    const [low, high] = [
      figure.low - weights.beyond / weights.all,
      figure.high + weights.within / weights.all,
    ];
    widened[name] = { ...figure, low: Math.max(0, low), high: Math.min(1, high) };
  }
  return widened;
}

export function unresolvedDoubt(
  figures: DoubtedFigures,
  fields: readonly Field[],
  shares: readonly ShareRequest[],
): Doubt {
  return {
    figures: {
      ...widenedSizes(figures, fields),
      ...widenedShares(figures, fields, shares),
      ...widenedAverages(figures, fields),
    },
    effect: 'blurs',
    condition(name) {
      const average = AVERAGES.find((one) => one.name === name);
      const count = average ? unknownsOf(average, fields).count : sum(fields.map(countUnsized));
      const job = !average ? 'size' : name.endsWith('Share') ? 'class' : 'measure it on';
      return `with ${counted(count, 'grain')} too small to ${job}`;
    },
    remedy: 'Use a higher magnification.',
  };
}
