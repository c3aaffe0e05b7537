import { WEIGHTINGS, type Weighting } from '../grains/types.js';
import { sum } from '../numeric/statistics.js';
import { BIN_COUNT } from './bins.js';
import type { Distribution } from './schema.js';
import { blockWeights, type Tally } from './tally.js';

/** Steps of a cumulative curve: smooth at the width of a page. */
const CURVE_STEPS = 128;
/** More digits than a chart can show, and few enough to keep a result of many lots small. */
const DIGITS = 5;

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}

/** Rice's rule, 2·n^⅓, as a power of two so that the classes are whole bins. */
function classCount(grainCount: number): number {
  return Math.min(64, Math.max(4, 2 ** Math.round(Math.log2(2 * Math.cbrt(grainCount)))));
}

function byWeighting(curve: (weighting: Weighting) => number[]): Record<Weighting, number[]> {
  const [number, area, volume] = WEIGHTINGS.map((weighting) => curve(weighting).map(rounded));
  return { number, area, volume };
}

function edges(steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => (step * BIN_COUNT) / steps);
}

/** The cumulative and density curves of a lot's diameters. */
export function distributionOf(tally: Tally, grainCount: number): Distribution {
  const { diameterAt } = tally.bins;
  const shareBelow = (weighting: Weighting, edge: number): number =>
    sum(blockWeights(tally, weighting, edge)) / sum(blockWeights(tally, weighting));
  const [, ...classEnds] = edges(classCount(grainCount));
  const width = classEnds[0];
  const decades = Math.log10(diameterAt(width) / diameterAt(0));
  return {
    cumulative: {
      diameters: edges(CURVE_STEPS).map(diameterAt).map(rounded),
      values: byWeighting((weighting) => edges(CURVE_STEPS).map((edge) => shareBelow(weighting, edge))),
    },
    density: {
      diameters: classEnds.map((end) => rounded(diameterAt(end - width / 2))),
      values: byWeighting((weighting) =>
        classEnds.map((end) => (shareBelow(weighting, end) - shareBelow(weighting, end - width)) / decades),
      ),
    },
  };
}
