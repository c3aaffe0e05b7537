import { recordOf } from '../collections.js';
import type { AxisSpectra } from '../granulometry/types.js';
import type { VisibleField } from '../imaging/field/region.js';
import type { Ring } from '../raster/ring.js';
import type { LabelImage } from '../raster/types.js';
import { addChords, newChordTally } from './chords.js';
import { type EdgeRule, edgeRuleOf, MOST_WEIGHT } from './edges.js';
import { geometryOf } from './measures/geometry.js';
import { MEASURE_NAMES, MEASURES } from './measures/registry.js';
import { classifyShape } from './shape.js';
import { type TracedLabel, traceLabels } from './trace.js';
import type { Grain } from './types.js';

export interface GrainMeasurements {
  /** In order of label, those on the edge included. */
  grains: Grain[];
  /** Those that were not kept, which are in nothing else here. */
  rejected: Grain[];
  /**
   * Line granulometries with each grain turned to its own frame. They take each whole grain once; when every
   * grain is on the edge, they take those as they are seen. Without grains, z is NaN.
   */
  ownFrame: { spectra: AxisSpectra; z: number[] };
}

/** A grain with its outline, and the unit vector that is vertical in its own frame. */
export interface OutlinedGrain {
  grain: Grain;
  outline: Ring[];
  upX: number;
  upY: number;
}

function measureRegion(labels: LabelImage, region: TracedLabel, edgeOf: EdgeRule): OutlinedGrain {
  const { label } = region;
  const geometry = geometryOf(labels, region);
  const { traced, outline, inertia } = geometry;
  const { ux, uy } = geometry.calipers;
  const measures = recordOf(MEASURE_NAMES, (name) => MEASURES[name].of(geometry));
  const shape = classifyShape(traced, inertia, measures);
  const { onEdge, weight } = edgeOf(region, traced);
  const grain: Grain = {
    label,
    centroidX: inertia.x,
    centroidY: inertia.y,
    ...measures,
    shape,
    onEdge,
    oversize: weight === MOST_WEIGHT,
    weight: onEdge ? 0 : weight,
  };
  // A triangle or hexagon is narrowest from a side to its top; anything else stands on its end.
  const onItsSide = shape === 'triangle' || shape === 'hexagon';
  return { grain, outline, upX: onItsSide ? -uy : ux, upY: onItsSide ? ux : uy };
}

/** Measures every grain of a label image. A label may have holes, or be in several pieces. */
export function measureGrains(
  labels: LabelImage,
  view: VisibleField,
  keeps: (grain: Grain) => boolean = () => true,
): GrainMeasurements {
  const edgeOf = edgeRuleOf(labels, view);
  const [grains, rejected]: Grain[][] = [[], []];
  const whole = { vertical: newChordTally(), horizontal: newChordTally() };
  const cut = { vertical: newChordTally(), horizontal: newChordTally() };
  for (const region of traceLabels(labels)) {
    const { grain, outline, upX, upY } = measureRegion(labels, region, edgeOf);
    if (!keeps(grain)) {
      rejected.push(grain);
      continue;
    }
    const { vertical, horizontal } = grain.onEdge ? cut : whole;
    addChords(vertical, outline, upX, upY);
    addChords(horizontal, outline, -upY, upX);
    grains.push(grain);
  }
  const { vertical, horizontal } = grains.every(({ onEdge }) => onEdge) ? cut : whole;
  const z = [1, 2].flatMap((order) =>
    [vertical, horizontal].map(({ integrals }) => integrals[order] / integrals[0]),
  );
  return {
    grains,
    rejected,
    ownFrame: { spectra: { vertical: vertical.spectrum, horizontal: horizontal.spectrum }, z },
  };
}
