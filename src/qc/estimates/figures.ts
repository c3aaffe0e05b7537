import { MEAN_NAMES } from '../../grains/measures/registry.js';
import { SHAPE_CLASSES, type Weighting, WEIGHTINGS } from '../../grains/types.js';
import { DENSITY_AREA, QUANTITIES, type QuantityName, shareName, sizeName } from '../quantities.js';
import { positionOfShare } from './bins.js';
import { blockWeights, kishGrains, type LotTally } from './tally.js';

export type Figures = Partial<Record<QuantityName, number>>;

export const PERCENTILE_SHARES = [0.1, 0.5, 0.9] as const;

const SHARE_NAMES = SHAPE_CLASSES.map(shareName);
const SIZE_NAMES = new Map(
  WEIGHTINGS.map((weighting) => [
    weighting,
    (['d10', 'd50', 'd90', 'span'] as const).map((figure) => sizeName(figure, weighting)),
  ]),
);

/** Enters D10, D50, D90 and the span that follows from them. */
export function setSizes(figures: Figures, weighting: Weighting, [d10, d50, d90]: readonly number[]): void {
  const values = [d10, d50, d90, (d90 - d10) / d50];
  SIZE_NAMES.get(weighting)?.forEach((name, index) => (figures[name] = values[index]));
}

/** Keeps both ends of the smoothing inside the distribution, at D10 and D90. */
const MOST_SMOOTHING = 0.09;

/**
 * The mean of the percentiles one standard error to either side. Resampling a raw percentile counts the gaps
 * between single grains as extra variance, which makes the intervals of small lots too wide.
 */
function smoothedPosition(cumulativeAt: (edge: number) => number, share: number, grains: number): number {
  const reach = Math.min(MOST_SMOOTHING, Math.sqrt((share * (1 - share)) / grains));
  return (positionOfShare(cumulativeAt, share - reach) + positionOfShare(cumulativeAt, share + reach)) / 2;
}

/**
 * A lot's figures when each block is taken `counts[block]` times. Percentiles are binned and smoothed;
 * the rest are exact. Figures that the blocks taken do not define are absent.
 */
export function figuresOf(tally: LotTally, counts: Float64Array): Figures {
  const total = (column: Float64Array, offset = 0): number => {
    let result = 0;
    for (let block = 0; block < counts.length; block++) result += counts[block] * column[offset + block];
    return result;
  };
  const area = total(tally.fieldArea);
  const weight = total(blockWeights(tally, 'number'));
  const figures: Figures = {
    coverage: total(tally.coveredArea) / area,
    density: (weight / area) * DENSITY_AREA,
  };
  if (weight === 0) return figures;

  for (const name of MEAN_NAMES) figures[name] = total(tally.measures[name]) / weight;
  SHARE_NAMES.forEach((name, shape) => (figures[name] = total(tally.shapes[shape]) / weight));
  // The two sums are taken in different orders, so that the whole may come to just over 1.
  for (const { name, sums } of tally.beyond)
    figures[name] = Math.min(1, total(sums) / total(blockWeights(tally, QUANTITIES[name].weighting)));
  for (const weighting of WEIGHTINGS) {
    const table = tally.cumulative[weighting];
    const cumulativeAt = (edge: number): number => total(table, edge * counts.length);
    const grains = kishGrains(tally, weighting);
    const sizes = PERCENTILE_SHARES.map((share) =>
      tally.bins.diameterAt(smoothedPosition(cumulativeAt, share, grains)),
    );
    setSizes(figures, weighting, sizes);
  }
  return figures;
}
