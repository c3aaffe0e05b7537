/** A field of any shape. One that is a plain rectangle stays a box, and costs nothing. */
import { GranuloError } from '../../errors.js';
import { fieldArea, intersection } from '../../raster/boxes.js';
import { areaOfRuns, boundsOfRuns, intersectRuns, runsOfBox, subtractRuns } from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Box } from '../../raster/types.js';
import { isMaskLike } from '../drawn.js';
import type { ReadSettings } from '../settings.js';
import type { FieldRegion, ImageFrame, Micrograph } from '../types.js';
import { findImagedPart } from './padding.js';
import { findRoundField } from './round.js';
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
interface RegionFinding {
  region: FieldRegion;
  specimen: Runs;
}

function within(micrograph: Micrograph, { region, specimen }: RegionFinding): Micrograph {
  const narrowed = narrowedTo(micrograph, specimen);
  if (narrowed) return { ...narrowed, region };
  const { x, y, width, height } = micrograph.field;
  const field = `its field, which is ${width} × ${height} pixels from (${x}, ${y})`;
  throw new GranuloError(
    region.kind === 'padding'
      ? `${field}, holds nothing but NaN. Move read.crop.`
      : `read.region lies outside ${field}. Move the region.`,
  );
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

/** In pixels. No smaller field has room to show its shape. */
const SMALLEST_SIDE = 96;

/** All that a mask or a label image holds is grains, so they are never searched. */
function withFoundRegion(micrograph: Micrograph, { infoBar }: ReadSettings): Micrograph {
  const { field, imaged, warnings } = micrograph;
  if (imaged || Math.min(field.width, field.height) < SMALLEST_SIDE || isMaskLike(micrograph))
    return micrograph;
  const { kind, circle } = findRoundField(micrograph) ?? {};
  if (kind && circle)
    return within(micrograph, { region: { kind, circle }, specimen: runsOfCircle(micrograph, circle) });
  const specimen = findImagedPart(micrograph);
  if (specimen) {
    const padded = within(micrograph, { region: { kind: 'padding' }, specimen });
    const isBottomBand = !padded.shape && padded.field.y === field.y && padded.field.width === field.width;
    // Such a band is for `read.infoBar` to decide, where that is set.
    return isBottomBand && infoBar !== 'auto' ? micrograph : padded;
  }
  if (!circle) return micrograph;
  const warning =
    'A circle fills most of the frame, and is taken for a grain. If it is an aperture or a dish, set read.region: ' +
    `{ circle: { x: ${circle.x}, y: ${circle.y}, radius: ${circle.radius} } }; if not, read.region: none.`;
  return { ...micrograph, warnings: [...warnings, warning] };
}

/** Applies `read.region`. Padding of NaN is left out whatever that says. */
export function withRegion(framed: Micrograph, settings: ReadSettings): Micrograph {
  const { imaged } = framed;
  const micrograph = imaged ? within(framed, { region: { kind: 'padding' }, specimen: imaged }) : framed;
  if (settings.region === 'none') return micrograph;
  return settings.region === 'auto'
    ? withFoundRegion(micrograph, settings)
    : within(micrograph, givenRegion(micrograph, settings));
}
