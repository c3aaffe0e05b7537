import { recordOf } from '../collections.js';
import { MEAN_NAMES, MEANS } from '../grains/measures/registry.js';
import type { ShapeClass, Weighting } from '../grains/types.js';

/** Decides a quantity's unit, how its limits are written, and the scale on which its interval is built. */
export type QuantityKind = 'length' | 'number' | 'share' | 'density';

export interface Quantity {
  label: string;
  kind: QuantityKind;
  /** The fewest effective grains that support the figure. */
  grainsNeeded: number;
  /** The weighting under which those grains are counted. */
  weighting: Weighting;
}

/** A percentile needs about ten grains beyond it before resampling can see how it varies. */
const GRAINS_FOR_TAIL = 100;
/** The usual size from which a mean or a median is close to normal. */
const GRAINS_FOR_CENTRE = 30;
/** A median by area or volume also depends on the coarse tail, of which this sees five grains. */
const GRAINS_FOR_WEIGHTED_MEDIAN = 50;

function percentile(percent: 10 | 50 | 90, weighting: Weighting): Quantity {
  const forMedian = weighting === 'number' ? GRAINS_FOR_CENTRE : GRAINS_FOR_WEIGHTED_MEDIAN;
  const grainsNeeded = percent === 50 ? forMedian : GRAINS_FOR_TAIL;
  return { label: `D${percent} by ${weighting}`, kind: 'length', grainsNeeded, weighting };
}

function span(weighting: Weighting): Quantity {
  return { label: `Span by ${weighting}`, kind: 'number', grainsNeeded: GRAINS_FOR_TAIL, weighting };
}

function average(label: string, kind: QuantityKind): Quantity {
  return { label, kind, grainsNeeded: GRAINS_FOR_CENTRE, weighting: 'number' };
}

export const FERET_NAMES = ['feretMax', 'feretMin'] as const;
export type FeretName = (typeof FERET_NAMES)[number];
export const FERET_WORDS: Record<FeretName, string> = { feretMax: 'greatest Feret', feretMin: 'least Feret' };

function feretPercentile(percent: 10 | 50 | 90, feret: FeretName): Quantity {
  return { ...percentile(percent, 'number'), label: `D${percent} of ${FERET_WORDS[feret]}` };
}

function sizeShare(side: 'over' | 'under', weighting: Weighting): Quantity {
  return { ...percentile(50, weighting), label: `Share ${side} a size by ${weighting}`, kind: 'share' };
}

/** The shares of the grains beyond a size, which the specification gives with each. */
const SIZE_SHARES = {
  shareOver: sizeShare('over', 'number'),
  shareOverArea: sizeShare('over', 'area'),
  shareOverVolume: sizeShare('over', 'volume'),
  shareUnder: sizeShare('under', 'number'),
  shareUnderArea: sizeShare('under', 'area'),
  shareUnderVolume: sizeShare('under', 'volume'),
};
export type SizeShareName = keyof typeof SIZE_SHARES;
export const SIZE_SHARE_NAMES = Object.keys(SIZE_SHARES) as SizeShareName[];

/** What a grain's size may be read from, for such a share. */
export const SIZE_MEASURES = ['diameter', ...FERET_NAMES] as const;

/** Every figure reported for a lot, under the name that a specification uses. Those after `coverage` are worked out only when it does. */
export const QUANTITIES = {
  d10: percentile(10, 'number'),
  d50: percentile(50, 'number'),
  d90: percentile(90, 'number'),
  span: span('number'),
  d10Area: percentile(10, 'area'),
  d50Area: percentile(50, 'area'),
  d90Area: percentile(90, 'area'),
  spanArea: span('area'),
  d10Volume: percentile(10, 'volume'),
  d50Volume: percentile(50, 'volume'),
  d90Volume: percentile(90, 'volume'),
  spanVolume: span('volume'),
  ...recordOf(MEAN_NAMES, (name) => average(MEANS[name].label, MEANS[name].kind)),
  triangleShare: average('Triangle share', 'share'),
  hexagonShare: average('Hexagon share', 'share'),
  rodShare: average('Rod share', 'share'),
  roundShare: average('Round share', 'share'),
  otherShare: average('Share of other shapes', 'share'),
  density: average('Grain density', 'density'),
  coverage: average('Area covered', 'share'),
  feretMaxD10: feretPercentile(10, 'feretMax'),
  feretMaxD50: feretPercentile(50, 'feretMax'),
  feretMaxD90: feretPercentile(90, 'feretMax'),
  feretMinD10: feretPercentile(10, 'feretMin'),
  feretMinD50: feretPercentile(50, 'feretMin'),
  feretMinD90: feretPercentile(90, 'feretMin'),
  ...SIZE_SHARES,
} as const satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];

/** The figures that are amounts per area examined, to which a field without grains adds too. */
export const PER_AREA_NAMES: readonly QuantityName[] = ['density', 'coverage'];

export function sizeName(figure: 'd10' | 'd50' | 'd90' | 'span', weighting: Weighting): QuantityName {
  return `${figure}${({ number: '', area: 'Area', volume: 'Volume' } as const)[weighting]}`;
}

/** D10, D50 and D90 of a Feret diameter, by number. */
export function feretPercentileNames(feret: FeretName): QuantityName[] {
  return [`${feret}D10`, `${feret}D50`, `${feret}D90`];
}

export function shareName(shape: ShapeClass): QuantityName {
  return `${shape}Share`;
}

export type LengthUnit = 'nm' | 'px';

/** Densities are per million square units: per µm² when lengths are in nm, and per megapixel otherwise. */
export const DENSITY_AREA = 1e6;

/** The unit of an image's lengths. */
export function lengthUnitOf({ pixelSizeNm }: { pixelSizeNm: number | null }): LengthUnit {
  return pixelSizeNm === null ? 'px' : 'nm';
}

/** False for an image that a reviewer left out. It keeps its row, and is in no figure. */
export function isCounted({ review }: { review?: { leftOut?: string } }): boolean {
  return review?.leftOut === undefined;
}
