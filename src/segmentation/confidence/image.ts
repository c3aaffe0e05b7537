/** What bears on whether an image's D50 can be trusted, and the warning when it cannot. */
import { median, quantile } from '../../numeric/quantiles.js';
import { mean, sum } from '../../numeric/statistics.js';
import { diameterOf } from '../../raster/regions.js';
import type { Box, LabelImage } from '../../raster/types.js';
import type { Drawing } from '../network/draw.js';
import { type Maps, SHARE } from '../network/maps.js';
import { expectedCount, type Judged, type Selection } from '../network/select.js';
import { agreementOf } from './standing.js';

/** What the judge of images takes. Most are means over the grains. */
export type Doubts = Record<
  | 'logDoubt' // 1 less the confidence
  | 'logRisk' // how far the median would move, were the objects read otherwise
  | 'logSpread' // the range of the middle half of the sizes: the wider, the further a few missed grains move the median
  | 'logMapDoubt' // how unsure the network is that the grains' pixels are grain
  | 'logMissed' // grains expected among the dropped objects, for each one kept
  | 'logUnexplained' // the share of what looks like grain that has no outline
  | 'logDiscord' // how far the levels differ on a grain's size
  | 'twoKinds' // 0 when the free grains are all bright or all dark, and near 1 when half are
  | 'fineness' // 1 over the diameter in pixels
  | 'looseness' // 1 over the median diameter, or 0 when the outlines were put on clear edges
  | 'touching'
  | 'haze'
  | 'logSignal'
  | 'fewness',
  number
>;

/** An image is warned of below this confidence. */
export const LOW_CONFIDENCE = 0.75;

/** Ranks in the distribution, in its standard deviations, at which the median is tried. */
const TRIALS = [-1.6, -0.9, -0.4, 0, 0.4, 0.9, 1.6];
/** Errors within an image run together, so this share of its doubt may all fall on one side of the median. */
const SHARED_DOUBT = 0.4;

/** For a grain that only one level proposes. */
const LONE_DISCORD = 0.15;
const SURELY_INSIDE = 0.75;

const freePolarity = ({ evidence }: Judged): number => evidence.polarity * (1 - evidence.touching) ** 2;
const logSize = ({ area }: Judged): number => Math.log(diameterOf(area));

/** The mean distance, in the logarithm, from the median found to those that other readings of the objects would give. */
function medianRisk(grains: Judged[], others: Judged[]): number {
  const found = median(grains.map(logSize));
  const objects = [...grains, ...others].sort((a, b) => a.area - b.area);
  const total = expectedCount(objects);
  const doubt = sum(objects.map(({ confidence }) => confidence * (1 - confidence)));
  const deviation = Math.hypot(Math.sqrt(doubt) / 2, SHARED_DOUBT * doubt);
  const firstReaching = (rank: number): number => {
    let below = 0;
    return logSize(
      objects.find(({ confidence }) => (below += confidence) >= rank) ?? objects[objects.length - 1],
    );
  };
  // A rank between two grains takes their mean, as a median does.
  const sizeAt = (rank: number): number => (firstReaching(rank - 0.25) + firstReaching(rank + 0.25)) / 2;
  return mean(TRIALS.map((trial) => Math.abs(sizeAt(total / 2 + trial * deviation) - found)));
}

/** How far the levels differ on a grain's size, in the logarithm. */
function levelDiscord(grain: Judged): number {
  const twins = grain.overlaps.filter(
    ({ other, shared }) => other.bin !== grain.bin && agreementOf(grain, other, shared) > 0.4,
  );
  return twins.length > 0
    ? Math.min(...twins.map(({ other }) => Math.abs(Math.log(other.area / grain.area)) / 2))
    : LONE_DISCORD;
}

/** The area, in pixels of the image, that the network surely saw as grain at one level, and that no outline holds. */
export function unexplainedArea(maps: Maps, bin: number, labels: LabelImage, field: Box): number {
  let count = 0;
  for (let y = 0, i = 0; y < maps.height; y++) {
    const start = (field.y + Math.min(field.height - 1, y * bin + (bin >> 1))) * labels.width + field.x;
    for (let x = 0; x < maps.width; x++, i++)
      if (
        SHARE[maps.inside[i]] > SURELY_INSIDE &&
        labels.data[start + Math.min(field.width - 1, x * bin + (bin >> 1))] === 0
      )
        count++;
  }
  return count * bin * bin;
}

/** The measures that the judge of images takes. There must be at least one grain. */
export function doubtsOf(
  { grains, unlikely, held, share }: Selection & Pick<Drawing, 'share'>,
  unexplained: number,
): Doubts {
  const typical = (measure: (grain: Judged) => number): number => mean(grains.map(measure));
  const sizes = grains.map(logSize);
  return {
    logDoubt: Math.log(1.01 - typical(({ confidence }) => confidence)),
    logRisk: Math.log(0.015 + medianRisk(grains, unlikely)),
    logSpread: Math.log(0.05 + quantile(sizes, 0.75) - quantile(sizes, 0.25)),
    logMapDoubt: typical(({ evidence }) => evidence.logDoubt),
    logMissed: Math.log(0.03 + (expectedCount(unlikely) + expectedCount(held)) / grains.length),
    logUnexplained: Math.log(0.02 + unexplained / (unexplained + sum(grains.map(({ area }) => area)))),
    logDiscord: Math.log(0.01 + typical(levelDiscord)),
    twoKinds: typical((grain) => Math.abs(freePolarity(grain))) - Math.abs(typical(freePolarity)),
    fineness: typical(({ area }) => 1 / diameterOf(area)),
    looseness: share === null ? Math.exp(-median(sizes)) : 0,
    touching: typical(({ evidence }) => evidence.touching),
    haze: typical(({ evidence }) => evidence.haze),
    logSignal: typical(({ evidence }) => evidence.logSignal),
    fewness: 1 / Math.sqrt(grains.length),
  };
}
