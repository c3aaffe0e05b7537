/** Records what a method saw and left out. */
import type { Micrograph } from '../imaging/types.js';
import { intersection } from '../raster/boxes.js';
import { boundsOf, type Components } from '../raster/components.js';
import { diameterOf } from '../raster/regions.js';
import { holdsRun } from '../raster/run-sets.js';
import type { Runs } from '../raster/runs.js';
import type { Box } from '../raster/types.js';
import type { DroppedObject } from './types.js';

type Specimen = Pick<Micrograph, 'field' | 'excluded' | 'shape'>;

/**
 * Whether an object lies clear of the field's edge and the excluded boxes, given its bounding box with a margin of a pixel.
 * The sliver of a grain that the frame cuts is no fine, and neither is a stroke of lettering.
 */
export function liesClear(margined: Box, { field, excluded, shape }: Specimen): boolean {
  const inside = intersection(margined, field);
  if (inside?.width !== margined.width || inside.height !== margined.height) return false;
  for (let y = inside.y; shape && y < inside.y + inside.height; y++)
    if (!holdsRun(shape, y, inside.x, inside.x + inside.width)) return false;
  return excluded.every((box) => !intersection(margined, box));
}

export function droppedBySetting(area: number): DroppedObject {
  return { diameter: diameterOf(area), chance: 1, reason: 'setting' };
}

/** The components that the user's least area takes. */
export function componentsUnder(
  minArea: number,
  { runs, components }: { runs: Runs; components: Components },
  view: Specimen,
): DroppedObject[] {
  if (minArea <= 0) return [];
  const boxOf = boundsOf(runs, components);
  return Array.from(components.areas).flatMap((area, part) => {
    if (area === 0 || area >= minArea) return [];
    const { x, y, width, height } = boxOf(part);
    const margined = { x: x - 1, y: y - 1, width: width + 2, height: height + 2 };
    return liesClear(margined, view) ? droppedBySetting(area) : [];
  });
}
