import { recordOf } from '../../collections.js';
import { MEAN_NAMES, type MeanName, MEANS } from '../../grains/measures/registry.js';
import { WEIGHTING_POWERS } from '../../grains/sizes.js';
import { type GrainSample, SHAPE_CLASSES, type Weighting, WEIGHTINGS } from '../../grains/types.js';
import type { Random } from '../../numeric/random.js';
import { sum } from '../../numeric/statistics.js';
import { countGrains, type Field } from '../members.js';
import { QUANTITIES } from '../quantities.js';
import { BIN_COUNT, positionOfShare, sizeBins, type SizeBins } from './bins.js';
import type { ShareRequest } from './requests.js';

/**
 * Past this, images (or grains) are dealt at random into this many blocks, and blocks are resampled.
 * That estimates the same variance, to 7% in the standard error, at a cost that no longer grows with the lot.
 */
const MAX_BLOCKS = 100;

/** Sums over the blocks that are resampled. Every figure of a lot is a ratio of such sums, or a percentile. */
export interface LotTally {
  blockCount: number;
  bins: SizeBins;
  /** The weight of a block's grains below a bin edge, at `edge * blockCount + block`. */
  cumulative: Record<Weighting, Float64Array>;
  /** The sum of squared grain weights, over all blocks. */
  squaredWeight: Record<Weighting, number>;
  /** Weighted sums, by block. */
  measures: Record<MeanName, Float64Array>;
  shapes: Float64Array[];
  /** The weight of the grains beyond each size that was asked for. */
  beyond: (ShareRequest & { sums: Float64Array })[];
  fieldArea: Float64Array;
  coveredArea: Float64Array;
}

function emptyTally(blockCount: number, bins: SizeBins, shares: readonly ShareRequest[]): LotTally {
  const column = (): Float64Array => new Float64Array(blockCount);
  const table = (): Float64Array => new Float64Array((BIN_COUNT + 1) * blockCount);
  return {
    blockCount,
    bins,
    cumulative: { number: table(), area: table(), volume: table() },
    squaredWeight: { number: 0, area: 0, volume: 0 },
    measures: recordOf(MEAN_NAMES, column),
    shapes: SHAPE_CLASSES.map(column),
    beyond: shares.map((share) => ({ ...share, sums: column() })),
    fieldArea: column(),
    coveredArea: column(),
  };
}

function addGrains(tally: LotTally, sample: GrainSample, scale: number, nextBlock: () => number): void {
  const { cumulative, squaredWeight, measures, shapes, beyond, bins, blockCount } = tally;
  const means = MEAN_NAMES.map((name) => ({
    sums: measures[name],
    values: sample[name],
    unit: MEANS[name].kind === 'length' ? scale : 1,
  }));
  for (let i = 0; i < sample.weight.length; i++) {
    const block = nextBlock();
    const diameter = sample.diameter[i] * scale;
    const weight = sample.weight[i];
    const area = weight * diameter * diameter;
    const volume = area * diameter;
    const cell = (bins.indexOf(diameter) + 1) * blockCount + block;
    cumulative.number[cell] += weight;
    cumulative.area[cell] += area;
    cumulative.volume[cell] += volume;
    squaredWeight.number += weight * weight;
    squaredWeight.area += area * area;
    squaredWeight.volume += volume * volume;
    for (const { sums, values, unit } of means) sums[block] += weight * values[i] * unit;
    shapes[sample.shape[i]][block] += weight;
    for (const { name, isOver, cut, sums } of beyond) {
      const size = sample[cut.of][i] * scale;
      if (isOver ? size > cut.size : size < cut.size)
        sums[block] += weight * diameter ** WEIGHTING_POWERS[QUANTITIES[name].weighting];
    }
  }
}

function accumulate(tally: LotTally): void {
  for (const weighting of WEIGHTINGS) {
    const table = tally.cumulative[weighting];
    for (let cell = tally.blockCount; cell < table.length; cell++)
      table[cell] += table[cell - tally.blockCount];
  }
}

/** The weight of each block's grains below a bin edge; by default, of all its grains. */
export function blockWeights(tally: LotTally, weighting: Weighting, edge = BIN_COUNT): Float64Array {
  return tally.cumulative[weighting].subarray(edge * tally.blockCount, (edge + 1) * tally.blockCount);
}

/** Kish's effective number of grains, (Σw)²/Σw²: fewer than their count when a few carry most of the weight. */
export function kishGrains(tally: LotTally, weighting: Weighting): number {
  const squares = tally.squaredWeight[weighting];
  return squares > 0 ? sum(blockWeights(tally, weighting)) ** 2 / squares : 0;
}

/** The share of the weight that is taken as the coarse tail. */
const TAIL_SHARE = 0.1;

/**
 * How many grains a weighting in effect rests on. Kish's number is highest in the very samples that missed the
 * rare large grains, so by area and volume it is capped at ten times the number of grains in the coarsest tenth.
 */
export function effectiveGrains(tally: LotTally, weighting: Weighting): number {
  const kish = kishGrains(tally, weighting);
  if (weighting === 'number' || kish === 0) return kish;
  const edge = Math.floor(positionOfShare((at) => sum(blockWeights(tally, weighting, at)), 1 - TAIL_SHARE));
  const finer = sum(blockWeights(tally, 'number', edge)) / sum(blockWeights(tally, 'number'));
  return Math.min(kish, ((1 - finer) * kishGrains(tally, 'number')) / TAIL_SHARE);
}

/** Deals `count` items evenly into blocks, in random order. */
function dealer(count: number, blockCount: number, random: Random): () => number {
  const blocks = Uint8Array.from({ length: count }, (_, item) => item % blockCount);
  if (count > blockCount) random.shuffle(blocks);
  let item = 0;
  return () => blocks[item++];
}

/** A tally whose blocks are whole images. */
export function tallyByImage(
  fields: readonly Field[],
  random: Random,
  shares: readonly ShareRequest[],
): LotTally {
  const tally = emptyTally(Math.min(fields.length, MAX_BLOCKS), sizeBins(fields), shares);
  const nextBlock = dealer(fields.length, tally.blockCount, random);
  for (const { sample, scale, area, coverage } of fields) {
    const block = nextBlock();
    tally.fieldArea[block] += area;
    tally.coveredArea[block] += area * coverage;
    if (sample) addGrains(tally, sample, scale, () => block);
  }
  accumulate(tally);
  return tally;
}

/** A tally whose blocks are grains. They share the field by count, and the covered area by their own area. */
export function tallyByGrain(
  fields: readonly Field[],
  random: Random,
  shares: readonly ShareRequest[],
): LotTally {
  const grainCount = countGrains(fields);
  const tally = emptyTally(Math.min(grainCount, MAX_BLOCKS), sizeBins(fields), shares);
  const deal = dealer(grainCount, tally.blockCount, random);
  const areaPerGrain = sum(fields.map((field) => field.area)) / grainCount;
  const nextBlock = (): number => {
    const block = deal();
    tally.fieldArea[block] += areaPerGrain;
    return block;
  };
  for (const { sample, scale } of fields) if (sample) addGrains(tally, sample, scale, nextBlock);
  accumulate(tally);
  const areas = blockWeights(tally, 'area');
  const coveredPerWeight = sum(fields.map((field) => field.area * field.coverage)) / sum(areas);
  tally.coveredArea.set(areas.map((area) => area * coveredPerWeight));
  return tally;
}
