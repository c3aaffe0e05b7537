import type { AxisSpectra } from '../granulometry/types.js';
import { calipers, convexHull } from '../raster/hull.js';
import { diameterOf } from '../raster/regions.js';
import { type Ring, ringLength, signedArea } from '../raster/ring.js';
import type { LabelImage } from '../raster/types.js';
import { addChords, newChordTally } from './chords.js';
import { edgeWeigher, isOnEdge, type VisibleField } from './edges.js';
import { fitOutline } from './outline.js';
import { classifyShape } from './shape.js';
import { type Inertia, inertiaOf, type TracedLabel, traceLabels, traceRings } from './trace.js';
import type { Grain } from './types.js';

export interface GrainMeasurements {
  /** In order of label, those on the edge included. */
  grains: Grain[];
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

/** The axis of least inertia, in degrees anticlockwise on the screen. */
function orientationOf({ xx, xy, yy }: Inertia): number {
  return ((Math.atan2(-2 * xy, xx - yy) * 90) / Math.PI + 180) % 180;
}

function measureRegion(
  labels: LabelImage,
  region: TracedLabel,
  view: VisibleField,
  weigh: ReturnType<typeof edgeWeigher>,
): OutlinedGrain {
  const { label, area, left, right, firstY, bottom } = region;
  const traced = traceRings(labels, region);
  const outline = traced.map(fitOutline);
  const pieces = outline.length === 1 ? outline : outline.filter((ring) => signedArea(ring) > 0);
  const hull = convexHull(pieces);
  const { feretMax, feretMin, length, ux, uy } = calipers(hull);
  const perimeter = pieces.reduce((sum, ring) => sum + ringLength(ring), 0);
  const aspect = Math.max(length / feretMin, 1);
  const solidity = Math.min(area / signedArea(hull), 1);
  const inertia = inertiaOf(region);
  const shape = classifyShape(traced, inertia, { area, aspect, solidity });
  const bounds = { x: left, y: firstY, width: right - left, height: bottom - firstY };
  const onEdge = isOnEdge(bounds, traced, view);
  const grain: Grain = {
    label,
    centroidX: inertia.x,
    centroidY: inertia.y,
    area,
    diameter: diameterOf(area),
    feretMax,
    feretMin,
    aspect,
    orientation: orientationOf(inertia),
    perimeter,
    // The outline encloses the whole area, so the isoperimetric inequality keeps this under 1.
    circularity: (4 * Math.PI * area) / perimeter ** 2,
    solidity,
    shape,
    onEdge,
    weight: onEdge ? 0 : weigh(bounds),
  };
  // A triangle or hexagon is narrowest from a side to its top; anything else stands on its end.
  const onItsSide = shape === 'triangle' || shape === 'hexagon';
  return { grain, outline, upX: onItsSide ? -uy : ux, upY: onItsSide ? ux : uy };
}

/** Measures every grain of a label image. A label may have holes, or be in several pieces. */
export function measureGrains(labels: LabelImage, view: VisibleField): GrainMeasurements {
  const weigh = edgeWeigher(view);
  const whole = { vertical: newChordTally(), horizontal: newChordTally() };
  const cut = { vertical: newChordTally(), horizontal: newChordTally() };
  const grains = traceLabels(labels).map((region) => {
    const { grain, outline, upX, upY } = measureRegion(labels, region, view, weigh);
    const { vertical, horizontal } = grain.onEdge ? cut : whole;
    addChords(vertical, outline, upX, upY);
    addChords(horizontal, outline, -upY, upX);
    return grain;
  });
  const { vertical, horizontal } = grains.every(({ onEdge }) => onEdge) ? cut : whole;
  const z = [1, 2].flatMap((order) =>
    [vertical, horizontal].map(({ integrals }) => integrals[order] / integrals[0]),
  );
  return {
    grains,
    ownFrame: { spectra: { vertical: vertical.spectrum, horizontal: horizontal.spectrum }, z },
  };
}
