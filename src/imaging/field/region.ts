/** A field of any shape. One that is a plain rectangle stays a box, and costs nothing. */
import { GranuloError } from '../../errors.js';
import { fieldArea, intersection } from '../../raster/boxes.js';
import { areaOfRuns, boundsOfRuns, intersectRuns, runsOfBox, subtractRuns } from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Box } from '../../raster/types.js';
import type { ReadSettings } from '../settings.js';
import type { FieldRegion, ImageFrame, Micrograph } from '../types.js';
import { runsOfRegionMask } from './mask-file.js';
import { runsOfCircle, runsOfPolygon } from './shapes.js';

/** Where grains can be seen: the field, or its `shape` if it has one, less the excluded boxes. */
export interface VisibleField {
  field: Box;
  excluded: readonly Box[];
  shape?: Runs;
}

/** The visible pixels of a field that has a shape. */
export function visibleRuns(shape: Runs, excluded: readonly Box[]): Runs {
  return excluded.reduce((left, box) => subtractRuns(left, runsOfBox(shape, box)), shape);
}

/** In square pixels. */
export function visibleArea({ field, excluded, shape }: VisibleField): number {
  return shape ? areaOfRuns(visibleRuns(shape, excluded)) : fieldArea(field, excluded);
}

/** The micrograph with only that part of its field which lies in `specimen`; null when no part does. */
export function narrowedTo<Framed extends ImageFrame>(micrograph: Framed, specimen: Runs): Framed | null {
  const shape = intersectRuns(specimen, micrograph.shape ?? runsOfBox(micrograph, micrograph.field));
  const field = boundsOfRuns(shape);
  if (!field) return null;
  const excluded = micrograph.excluded.flatMap((box) => {
    const inside = intersection(box, field);
    return inside ? { ...box, ...inside } : [];
  });
  const isBox = areaOfRuns(shape) === field.width * field.height;
  return { ...micrograph, field, excluded, shape: isBox ? undefined : shape };
}

/** A region, and the pixels that it takes for specimen. */
export interface RegionFinding {
  region: FieldRegion;
  specimen: Runs;
}

function givenRegion(micrograph: Micrograph, { region, regionMask }: ReadSettings): RegionFinding {
  if (typeof region !== 'string') {
    const { circle, polygon = [] } = region;
    return circle
      ? { region: { kind: 'circle', circle }, specimen: runsOfCircle(micrograph, circle) }
      : { region: { kind: 'polygon' }, specimen: runsOfPolygon(micrograph, polygon) };
  }
  if (!regionMask)
    throw new GranuloError(
      'A mask file in read.region applies only to image files. Set read.region to none.',
    );
  const rows = micrograph.height - micrograph.infoBarRows;
  return { region: { kind: 'mask' }, specimen: runsOfRegionMask(micrograph, rows, regionMask) };
}

/** Applies `read.region`. */
export function withRegion(micrograph: Micrograph, settings: ReadSettings): Micrograph {
  if (settings.region === 'none') return micrograph;
  const found = settings.region === 'auto' ? null : givenRegion(micrograph, settings);
  if (!found) return micrograph;
  const narrowed = narrowedTo(micrograph, found.specimen);
  if (narrowed) return { ...narrowed, region: found.region };
  const { x, y, width, height } = micrograph.field;
  throw new GranuloError(
    `read.region lies outside its field, which is ${width} × ${height} pixels from (${x}, ${y}). Move the region.`,
  );
}
