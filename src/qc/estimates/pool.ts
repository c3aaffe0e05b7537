import { randomStream } from '../../numeric/random.js';
import { sum } from '../../numeric/statistics.js';
import { type Field, informative, inOwnOrder } from '../members.js';
import { type FeretName, feretPercentileNames } from '../quantities.js';
import type { Estimate, Lot } from '../schema.js';
import { estimateLot, type LotEstimates } from './estimate.js';
import { wilsonInterval } from './interval.js';
import { type FigureRequests, NO_REQUESTS } from './requests.js';

export interface PooledEstimates extends LotEstimates {
  /** The figures without the fields that hold no whole grain; null when that leaves out none, or all. */
  withoutBlanks: Lot['quantities'] | null;
}

/** Gives the figures of some fields, as those of the lot were worked out. */
export type Pooler = (fields: readonly Field[]) => PooledEstimates;

interface Blanks {
  /** The share of the area examined that is not in them. */
  otherShare: number;
  otherCount: number;
  /** What they add to the figure, per area of the other fields: the cover of grains that the frame cuts. */
  added: number;
}

/**
 * A figure per area, with the blank fields counted in. A blank may be a failed exposure, so it never lowers the
 * upper end. It may as well be bare specimen, so the lower end allows for the most such area that the count suggests.
 * Resampling would not do: each further blank could then narrow the interval, and earn a pass.
 */
function thinned(own: Estimate, { otherShare, otherCount, added }: Blanks, most: number): Estimate {
  const leastShare = wilsonInterval(otherShare, otherCount / otherShare).low ?? 0;
  return {
    ...own,
    value: (own.value + added) * otherShare,
    low: own.low === null ? null : own.low * leastShare,
    high: own.high === null ? null : Math.min(most, own.high + added),
    standardError: null,
    degreesOfFreedom: null,
  };
}

/** The percentiles of a Feret diameter are those of a lot whose grains have it for their diameter. */
function feretPercentiles(fields: readonly Field[], feret: FeretName, seed: number): Lot['quantities'] {
  const resized = fields.map(({ sample, ...field }) => ({
    ...field,
    sample: sample && { ...sample, diameter: sample[feret] },
  }));
  const { d10, d50, d90 } = estimateLot(resized, randomStream(seed, 'lot')).quantities;
  return d50
    ? Object.fromEntries(feretPercentileNames(feret).map((name, i) => [name, [d10, d50, d90][i]]))
    : {};
}

/**
 * A lot's figures, which depend on nothing but its fields and the seed. A blank field says nothing of sizes or
 * shapes, and leaves them and their intervals just as they were. It counts in the figures per area.
 */
export function poolFields(
  fields: readonly Field[],
  seed: number,
  { ferets, shares }: FigureRequests = NO_REQUESTS,
): PooledEstimates {
  const others = new Set(informative(fields));
  const ordered = inOwnOrder(others.size > 0 ? [...others] : fields);
  const own = estimateLot(ordered, randomStream(seed, 'lot'), shares);
  for (const feret of ferets) Object.assign(own.quantities, feretPercentiles(ordered, feret, seed));
  const blanks = fields.filter((field) => !others.has(field));
  if (others.size === 0 || blanks.length === 0) return { ...own, withoutBlanks: null };

  const otherArea = sum([...others].map(({ area }) => area));
  const counts = { otherShare: otherArea / sum(fields.map(({ area }) => area)), otherCount: others.size };
  const cutCover = sum(blanks.map(({ area, coverage }) => area * coverage)) / otherArea;
  const { density, coverage } = own.quantities;
  const quantities = {
    ...own.quantities,
    ...(density && { density: thinned(density, { ...counts, added: 0 }, Infinity) }),
    ...(coverage && { coverage: thinned(coverage, { ...counts, added: cutCover }, 1) }),
  };
  return { ...own, quantities, withoutBlanks: own.quantities };
}
