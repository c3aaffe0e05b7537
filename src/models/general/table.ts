/** Puts any table on the common footing that the general model's prior assumes. */
import { type GeneralFeature, SIZE_AND_SHAPE } from '../../features/general.js';
import type { FeatureTable } from '../../features/types.js';
import { dot } from '../../numeric/dense.js';
import { median, quantile } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import type { WeightedPoints } from '../conjugate/scatter-class.js';

/** For a column that is not one of ours, differences under this share of its spread are taken to mean nothing. */
const RELATIVE_RESOLUTION = 0.01;
/** Sums of squares cannot resolve a smaller share of a column's standard deviation. */
const FINEST_RESOLUTION = 1e-6;
/** Columns correlated this closely are one measurement in two units. */
const DUPLICATE_CORRELATION = 1 - 1e-9;
/** How much of the median image's scatter is put down to its finite number of grains. */
const COUNTING_SHARE = 0.5;
/** With fewer grains, an image's spread of sizes is too rough to give its sampling error. */
const FEWEST_GRAINS_TO_COUNT = 10;

/** Columns with mean 0 and, resolution included, variance 1. */
export interface StandardTable extends WeightedPoints {
  /** For each coordinate, the difference that is too small to matter. */
  resolutions: number[];
}

export interface StandardColumn {
  index: number;
  values: Float64Array;
  resolution: number;
  /** The least scatter that a cluster is expected to show. */
  leastScatter: number;
  /** Whether that is the sampling error worked out from the images' own grains, and so likely to be all of it. */
  isCounted: boolean;
}

/**
 * Each image's precision relative to one with `reference` grains, when `countingShare` of that one's variance
 * falls as 1/grains and the rest does not.
 */
export function grainWeights(
  counts: readonly number[],
  reference: number,
  countingShare: number,
): Float64Array {
  return Float64Array.from(
    counts,
    (count) => 1 / (1 - countingShare + (countingShare * reference) / Math.max(1, count)),
  );
}

export function typicalGrainCount(counts: readonly number[]): number {
  return Math.max(1, median(counts));
}

export function imageWeights({ grainCounts, rows }: FeatureTable): Float64Array {
  if (!grainCounts) return new Float64Array(rows.length).fill(1);
  return grainWeights(grainCounts, typicalGrainCount(grainCounts), COUNTING_SHARE);
}

/** The columns that can tell items apart, and notes on those that cannot. */
export function standardColumns(table: FeatureTable): { columns: StandardColumn[]; warnings: string[] } {
  const grains = table.grainCounts ? typicalGrainCount(table.grainCounts) : Infinity;
  const [constant, repeated]: string[][] = [[], []];
  const byFingerprint = new Map<string, StandardColumn[]>();
  const columns = table.columns.flatMap((name, index) => {
    const feature = SIZE_AND_SHAPE.find((own) => own.name.toLowerCase() === name.toLowerCase());
    if (feature && grains < feature.leastGrains) return [];
    const column = standardise(
      Float64Array.from(table.rows, (row) => row[index]),
      feature && noiseOf(feature, table),
    );
    if (!column) {
      if (!feature) constant.push(name);
      return [];
    }
    const key = fingerprint(column.values);
    const alike = byFingerprint.get(key) ?? [];
    // Any two columns of two rows are proportional, and our own features are known to be distinct.
    if (
      !feature &&
      table.rows.length > 2 &&
      alike.some((other) => isDuplicate(other.values, column.values))
    ) {
      repeated.push(name);
      return [];
    }
    byFingerprint.set(key, [...alike, { index, ...column }]);
    return [{ index, ...column }];
  });
  const note = (names: string[], why: string): string[] =>
    names.length === 0
      ? []
      : [`Left out, ${why}: ${names.slice(0, 10).join(', ')}${names.length > 10 ? ' and more' : ''}.`];
  return {
    columns,
    warnings: [
      ...note(constant, 'being the same in every row'),
      ...note(repeated, 'as repeating another column'),
    ],
  };
}

/** What is known of one of our own features, in its own units. */
interface Noise {
  resolution: number;
  /** The standard error of the median image's value, from its finite number of grains. */
  sampling: number;
  isCounted: boolean;
}

function noiseOf(
  { name, resolution, grainScatter }: GeneralFeature,
  { columns, rows, grainCounts }: FeatureTable,
): Noise {
  if (!grainCounts) return { resolution, sampling: 0, isCounted: false };
  const grains = typicalGrainCount(grainCounts);
  const column = columns.findIndex((own) => own.toLowerCase() === 'sizespread');
  const spread =
    column >= 0 && grains >= FEWEST_GRAINS_TO_COUNT ? median(rows.map((row) => row[column])) : NaN;
  // The standard errors of a mean and of a standard deviation, times √grains.
  const measured =
    { logDiameter: Math.sqrt(Math.expm1(spread ** 2)), sizeSpread: spread / Math.SQRT2 }[name] ?? NaN;
  const isCounted = Number.isFinite(measured);
  return { resolution, sampling: (isCounted ? measured : grainScatter) / Math.sqrt(grains), isCounted };
}

/** Equal for proportional columns, so that only a few pairs need comparing. */
function fingerprint(values: Float64Array): string {
  return (Math.abs(values[0]) / Math.sqrt(dot(values, values) / values.length)).toFixed(3);
}

function isDuplicate(a: Float64Array, b: Float64Array): boolean {
  return Math.abs(dot(a, b)) >= DUPLICATE_CORRELATION * Math.sqrt(dot(a, a) * dot(b, b));
}

function standardise(raw: Float64Array, known?: Noise): Omit<StandardColumn, 'index'> | undefined {
  const sorted = raw.toSorted();
  const range = sorted[sorted.length - 1] - sorted[0];
  // A range within rounding error of the values is no variation.
  if (!(range > 1e-13 * Math.abs(sorted[0]))) return undefined;
  const centre = mean(sorted);
  const scaled = raw.map((value) => (value - centre) / range);
  const sd = Math.sqrt(dot(scaled, scaled) / scaled.length);
  const resolution = Math.max(
    (known?.resolution ?? resolutionOf(sorted, sd * range)) / range,
    FINEST_RESOLUTION * sd,
  );
  const unit = Math.hypot(sd, resolution);
  return {
    values: scaled.map((value) => value / unit),
    resolution: resolution / unit,
    leastScatter: Math.hypot(resolution, (known?.sampling ?? 0) / range) / unit,
    isCounted: known?.isCounted ?? false,
  };
}

/** Values that repeat have been rounded or counted, and their step is then no gap between groups. */
function resolutionOf(sorted: Float64Array, sd: number): number {
  const spread = quantile(sorted, 0.75) - quantile(sorted, 0.25) || sd;
  const steps = sorted
    .subarray(1)
    .map((value, i) => value - sorted[i])
    .filter((step) => step > 0);
  // A few distinct values, as in a table of copied rows, are the groups themselves unless they are evenly spaced.
  const step = steps.reduce((a, b) => Math.min(a, b));
  const isRounded = steps.length >= 2 && steps.length < sorted.length - 1 && isLattice(steps, step);
  return Math.max(RELATIVE_RESOLUTION * spread, isRounded ? step / 2 : 0);
}

function isLattice(steps: Float64Array, least: number): boolean {
  return steps.every((step) => Math.abs(step / least - Math.round(step / least)) < 0.01);
}
