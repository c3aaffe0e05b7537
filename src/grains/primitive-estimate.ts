import { checkMask } from '../granulometry/lines.js';
import { ORDERS } from '../granulometry/moment-matrix.js';
import { sum } from '../numeric/statistics.js';
import { labelComponents } from '../raster/labels.js';
import type { LabelImage, Mask } from '../raster/types.js';
import { type IntervalEstimate, meanEstimate, sdEstimate, shareEstimate } from './intervals.js';
import { measureGrains } from './measure.js';
import { fitOutline } from './outline.js';
import { primitiveModel, type PrimitiveModel, type PrimitiveOptions } from './primitive-model.js';
import { traceLabels, traceRings } from './trace.js';
import type { Grain } from './types.js';

/** Under this area in pixels, a pixel of blur can make a triangle's chords nearer a hexagon's than its own. */
export const LEAST_MATCHED_AREA = 100;

/** An image as a mixture of primitives. Lengths are in pixels, and what the grains do not define is NaN. */
export interface PrimitiveMixture {
  /** The solution of z = Mx over all whole grains: each primitive at order 1, then at order 2. */
  x: number[];
  /** The share of whole grains, by number, that are too small to match or are like no primitive. */
  unmatchedShare: number;
  /** From the matched grains, by number and edge-corrected. Diameters are those of the disc of equal area. */
  primitives: {
    name: string;
    count: number;
    share: IntervalEstimate;
    meanDiameter: IntervalEstimate;
    sdDiameter: IntervalEstimate;
  }[];
}

const weightsOf = (grains: readonly Grain[]): number[] => grains.map(({ weight }) => weight);

/**
 * The x of one grain of a known primitive. Solving z = Mx for it would give the same but for noise, and would
 * read a triangle's blurred tips as a share of hexagon.
 */
function exactX(index: number, primitives: number, area: number): number[] {
  return ORDERS.flatMap((order) =>
    Array.from({ length: primitives }, (_, i) => (i === index ? area ** (order / 2) : 0)),
  );
}

/** The mixture in a label image whose grains are already measured. */
export function mixtureOf(
  labels: LabelImage,
  grains: readonly Grain[],
  model: PrimitiveModel,
): PrimitiveMixture {
  const whole = new Map(grains.filter(({ onEdge }) => !onEdge).map((grain) => [grain.label, grain]));
  const area = sum([...whole.values()].map((grain) => grain.area));
  const matched = model.names.map((): Grain[] => []);
  const x = new Array<number>(ORDERS.length * model.names.length).fill(area > 0 ? 0 : NaN);
  for (const region of traceLabels(labels)) {
    const grain = whole.get(region.label);
    if (!grain) continue;
    const z = model.momentsOf(traceRings(labels, region).map(fitOutline));
    const index = model.match(z, grain);
    const own = index >= 0 ? exactX(index, model.names.length, grain.area) : model.solve(z);
    // The image's z is the area-weighted mean of its grains' z, and x is linear in z.
    own.forEach((value, i) => (x[i] += (value * grain.area) / area));
    if (index >= 0 && grain.area >= LEAST_MATCHED_AREA) matched[index].push(grain);
  }
  const allWeights = weightsOf(matched.flat());
  const primitives = matched.map((own, i) => {
    const weights = weightsOf(own);
    const diameters = own.map(({ diameter }) => diameter);
    return {
      name: model.names[i],
      count: own.length,
      share: shareEstimate(weights, allWeights),
      meanDiameter: meanEstimate(diameters, weights),
      sdDiameter: sdEstimate(diameters, weights),
    };
  });
  const unmatchedShare = Math.max(1 - sum(allWeights) / sum(weightsOf([...whole.values()])), 0);
  return { x, unmatchedShare, primitives };
}

/**
 * Takes the separate grains of a mask, at any angle, as scaled copies of convex primitives. It gives x, and each
 * primitive's share and sizes with 95% intervals. Throws a GranuloError when M is ill-conditioned.
 */
export function estimatePrimitives(mask: Mask, options: PrimitiveOptions): PrimitiveMixture {
  checkMask(mask);
  const model = primitiveModel(options);
  const labels = labelComponents(mask);
  const field = { x: 0, y: 0, width: mask.width, height: mask.height };
  return mixtureOf(labels, measureGrains(labels, { field, excluded: [] }).grains, model);
}
