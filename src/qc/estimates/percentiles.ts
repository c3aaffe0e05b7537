import { WEIGHTING_POWERS } from '../../grains/sizes.js';
import { type Weighting, WEIGHTINGS } from '../../grains/types.js';
import { weightedPercentiles } from '../../numeric/quantiles.js';
import { sum } from '../../numeric/statistics.js';
import type { Field } from '../members.js';
import { BIN_COUNT } from './bins.js';
import { PERCENTILE_SHARES } from './figures.js';
import { blockWeights, type LotTally } from './tally.js';

/** Grains near the percentiles one by one, and every other bin as a single point of the same weight. */
interface BinnedGrains {
  power: number;
  opened: Uint8Array;
  diameters: number[];
  weights: number[];
}

function summarise(tally: LotTally, weighting: Weighting): BinnedGrains {
  const below = Array.from({ length: BIN_COUNT + 1 }, (_, edge) => sum(blockWeights(tally, weighting, edge)));
  const occupied = Array.from({ length: BIN_COUNT }, (_, bin) => bin).filter(
    (bin) => below[bin + 1] > below[bin],
  );
  const opened = new Uint8Array(BIN_COUNT);
  for (const share of PERCENTILE_SHARES) {
    const at = occupied.findIndex((bin) => below[bin + 1] >= share * below[BIN_COUNT]);
    // A percentile lies between two neighbouring grains, one of which may be in the next occupied bin.
    for (const bin of occupied.slice(Math.max(0, at - 1), at + 2)) opened[bin] = 1;
  }
  const closed = occupied.filter((bin) => !opened[bin]);
  return {
    power: WEIGHTING_POWERS[weighting],
    opened,
    diameters: closed.map((bin) => tally.bins.diameterAt(bin + 0.5)),
    weights: closed.map((bin) => below[bin + 1] - below[bin]),
  };
}

/** D10, D50 and D90 of the pooled grains, exactly, but sorting only the grains in the bins around each. */
export function exactPercentiles(fields: readonly Field[], tally: LotTally): Record<Weighting, number[]> {
  const summaries = WEIGHTINGS.map((weighting) => summarise(tally, weighting));
  for (const { sample, scale } of fields) {
    if (!sample) continue;
    for (let i = 0; i < sample.weight.length; i++) {
      const diameter = sample.diameter[i] * scale;
      const bin = tally.bins.indexOf(diameter);
      for (const summary of summaries) {
        if (!summary.opened[bin]) continue;
        summary.diameters.push(diameter);
        summary.weights.push(sample.weight[i] * diameter ** summary.power);
      }
    }
  }
  const [number, area, volume] = summaries.map(({ diameters, weights }) =>
    weightedPercentiles(diameters, weights, PERCENTILE_SHARES),
  );
  return { number, area, volume };
}
