import { sum } from '../../numeric/statistics.js';
import { calipers, type Calipers, convexHull } from '../../raster/hull.js';
import { type Ring, ringLength, signedArea } from '../../raster/ring.js';
import type { LabelImage } from '../../raster/types.js';
import { fitOutline } from '../outline.js';
import { type Inertia, inertiaOf, type TracedLabel, traceRings } from '../trace.js';

/** What is found once for each grain, and that its measures are read from. Lengths are in pixels. */
export interface GrainGeometry {
  /** The whole image, with the grain's neighbours. */
  labels: LabelImage;
  area: number;
  inertia: Inertia;
  /** The boundary of each piece and hole, through the midpoints of the pixel sides. */
  traced: Ring[];
  /** The same boundaries, with the pixel steps taken out. */
  outline: Ring[];
  /** The length of the outline round the pieces, without the holes. */
  perimeter: number;
  hull: Ring;
  calipers: Calipers;
}

export function geometryOf(labels: LabelImage, region: TracedLabel): GrainGeometry {
  const traced = traceRings(labels, region);
  const outline = traced.map(fitOutline);
  const pieces = outline.length === 1 ? outline : outline.filter((ring) => signedArea(ring) > 0);
  const perimeter = sum(pieces.map(ringLength));
  const hull = convexHull(pieces);
  const { area } = region;
  const inertia = inertiaOf(region);
  return { labels, area, inertia, traced, outline, perimeter, hull, calipers: calipers(hull) };
}
