/** The registry of per-grain measures. It feeds grains.csv, the lots' figures, their limits, the report and the docs. */
import { recordOf } from '../../collections.js';
import { diameterOf } from '../../raster/regions.js';
import { signedArea } from '../../raster/ring.js';
import { contactOf } from './contact.js';
import type { GrainGeometry } from './geometry.js';

export interface GrainMeasure {
  /** Lengths and areas are measured in pixels, and reported in nm where the pixel size is known. */
  unit: 'length' | 'area' | '°' | '';
  /** For the documentation, as is `range`. */
  definition: string;
  range?: string;
  of(grain: GrainGeometry): number;
  /** Makes its mean by number a figure of each lot, which can carry a limit. */
  mean?: {
    label: string;
    /** A sentence for the report. */
    formula: string;
  } & (
    | { kind: 'length' }
    | {
        kind: 'number' | 'share';
        /** In pixels. On a smaller grain the measure is unknown; `bench/resolution.mjs` shows where that begins. */
        leastDiameter: number;
        /** What an unknown grain's value is taken to lie between, when a verdict asks what it could change. */
        unknownRange: readonly [number, number];
      }
  );
}

const ENTRIES = {
  area: {
    unit: 'area',
    definition: 'A, the number of pixels; holes do not count',
    range: '≥ 1',
    of: ({ area }) => area,
  },
  diameter: {
    unit: 'length',
    definition: 'd = 2√(A/π), that of the disc of equal area',
    of: ({ area }) => diameterOf(area),
  },
  feretMax: {
    unit: 'length',
    definition: 'The greatest Feret diameter: the widest reading of calipers on the outline',
    of: ({ calipers }) => calipers.feretMax,
    mean: {
      label: 'Mean greatest Feret',
      kind: 'length',
      formula: 'The greatest Feret diameter is the widest reading of calipers on the outline.',
    },
  },
  feretMin: {
    unit: 'length',
    definition: 'The least Feret diameter: their narrowest reading',
    of: ({ calipers }) => calipers.feretMin,
    mean: { label: 'Mean least Feret', kind: 'length', formula: 'The least is their narrowest reading.' },
  },
  perimeter: {
    unit: 'length',
    definition: 'P, the length of the outline round the outside of each piece; holes do not count',
    of: ({ perimeter }) => perimeter,
  },
  aspect: {
    unit: '',
    definition: 'The extent at right angles to the least Feret diameter, over that diameter',
    range: '≥ 1; a square is 1',
    of: ({ calipers }) => Math.max(calipers.length / calipers.feretMin, 1),
    mean: {
      label: 'Mean aspect ratio',
      kind: 'number',
      formula: 'Aspect ratio = length / least width.',
      leastDiameter: 5,
      unknownRange: [1, 5],
    },
  },
  circularity: {
    unit: '',
    definition: '4πA / P²',
    range: '0 to 1; a square is 0.785',
    // The outline encloses the whole area, so the isoperimetric inequality keeps this under 1.
    of: ({ area, perimeter }) => (4 * Math.PI * area) / perimeter ** 2,
    mean: {
      label: 'Mean circularity',
      kind: 'number',
      formula: 'Circularity = 4π·A / P², with the perimeter P taken on a fitted outline.',
      leastDiameter: 12,
      unknownRange: [0, 1],
    },
  },
  solidity: {
    unit: '',
    definition: "A over the area of the outline's convex hull",
    range: '0 to 1',
    of: ({ area, hull }) => Math.min(area / signedArea(hull), 1),
    mean: {
      label: 'Mean solidity',
      kind: 'number',
      formula: 'Solidity = A / area of the convex hull.',
      leastDiameter: 4,
      unknownRange: [0, 1],
    },
  },
  orientation: {
    unit: '°',
    definition:
      'The axis of least inertia, anticlockwise from horizontal. It means nothing for a disc, a square, or a regular triangle or hexagon',
    range: '0° to 180°',
    of: ({ inertia: { xx, xy, yy } }) => ((Math.atan2(-2 * xy, xx - yy) * 90) / Math.PI + 180) % 180,
  },
  contact: {
    unit: '',
    definition:
      'The share of the outline round each piece that borders another grain, with no background between',
    range: '0 to 1',
    of: contactOf,
    mean: {
      label: 'Mean contact',
      kind: 'share',
      formula: 'Contact = the share of the outline that touches other grains.',
      leastDiameter: 4,
      unknownRange: [0, 1],
    },
  },
} satisfies Record<string, GrainMeasure>;

export type MeasureName = keyof typeof ENTRIES;
export const MEASURES: Record<MeasureName, GrainMeasure> = ENTRIES;
export const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

/** The measures whose mean is a figure of each lot. */
export type MeanName = {
  [Name in MeasureName]: (typeof ENTRIES)[Name] extends { mean: object } ? Name : never;
}[MeasureName];
export const MEAN_NAMES = MEASURE_NAMES.filter((name): name is MeanName => 'mean' in ENTRIES[name]);
export const MEANS = recordOf(MEAN_NAMES, (name): Required<GrainMeasure>['mean'] => ENTRIES[name].mean);
/** Those among them that are sizes, and need no more resolution than the diameter does. */
export const LENGTH_MEAN_NAMES = MEAN_NAMES.filter((name) => MEANS[name].kind === 'length');
