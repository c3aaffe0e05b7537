import { type Weighting, WEIGHTINGS } from '../../grains/types.js';
import { sum } from '../../numeric/statistics.js';
import type { Distribution } from '../schema.js';
import { BIN_COUNT, positionOfShare } from './bins.js';
import { blockWeights, kishGrains, type LotTally } from './tally.js';

/** Bins between the points of a curve, which leaves it smooth at the width of a page. */
const STEP = 8;
const EDGES = Array.from({ length: BIN_COUNT / STEP + 1 }, (_, point) => point * STEP);
/** More digits than a chart can show, and few enough to keep a result of many lots small. */
const DIGITS = 5;
/** Silverman's bandwidth is 0.9·(IQR / 1.34)·n^(−1/5); a triangle of that spread reaches √6 times as far. */
const REACH_PER_IQR = (0.9 / 1.34) * Math.sqrt(6);
/** The narrower kernel of a larger lot would show only the steps of whole pixels. */
const MOST_GRAINS = 2000;

function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}

/** The share per bin about each point, under a triangular kernel. */
function smoothedShares(below: readonly number[], grains: number): number[] {
  const [lower, upper] = [0.25, 0.75].map((share) => positionOfShare((edge) => below[edge], share));
  const reach = Math.max(
    STEP,
    Math.round(REACH_PER_IQR * (upper - lower) * Math.min(grains, MOST_GRAINS) ** -0.2),
  );
  return EDGES.map((edge) => {
    let total = 0;
    for (let bin = Math.max(0, edge - reach); bin < Math.min(BIN_COUNT, edge + reach); bin++) {
      total += (below[bin + 1] - below[bin]) * (reach - Math.abs(bin + 0.5 - edge));
    }
    return total / reach ** 2;
  });
}

/** The cumulative and density curves of a lot's diameters, from its smallest grain to its largest. */
export function distributionOf(tally: LotTally): Distribution {
  const { diameterAt } = tally.bins;
  const decadesPerBin = Math.log10(diameterAt(BIN_COUNT) / diameterAt(0)) / BIN_COUNT;
  const blank = (): Record<Weighting, number[]> => ({ number: [], area: [], volume: [] });
  const [cumulative, density] = [blank(), blank()];
  for (const weighting of WEIGHTINGS) {
    const total = sum(blockWeights(tally, weighting));
    const below = Array.from(
      { length: BIN_COUNT + 1 },
      (_, edge) => sum(blockWeights(tally, weighting, edge)) / total,
    );
    cumulative[weighting] = EDGES.map((edge) => rounded(below[edge]));
    density[weighting] = smoothedShares(below, kishGrains(tally, weighting)).map((share) =>
      rounded(share / decadesPerBin),
    );
  }
  return { diameters: EDGES.map(diameterAt).map(rounded), cumulative, density };
}
