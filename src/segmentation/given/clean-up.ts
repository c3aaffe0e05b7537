import type { Micrograph } from '../../imaging/types.js';
import type { Components } from '../../raster/components.js';
import { fillHoles } from '../../raster/holes.js';
import { checkGrainCount, paintRegion } from '../../raster/labels.js';
import { regionsOf } from '../../raster/regions.js';
import type { Runs } from '../../raster/runs.js';
import { splitByWatershed } from '../../raster/watershed.js';
import { componentsUnder, droppedBySetting, liesClear } from '../dropped.js';
import type { SegmentSettings } from '../options.js';
import { paintAll, viewsOf } from '../paint.js';
import type { Segmentation } from '../types.js';

/** A hole of up to this many pixels is a flaw in a grain, even in a clump. */
const LARGEST_PINHOLE = 4;

/** The record of the clean-up; null when none was asked for. `minDiameter` is in pixels. */
export function cleanUpChoices(
  settings: SegmentSettings,
  minDiameter: number,
): Segmentation['choices'] | null {
  const steps = { fillHoles: settings.fillHoles === true, split: settings.split === true };
  if (!steps.fillHoles && !steps.split && minDiameter <= 0) return null;
  return { ...steps, minDiameter: minDiameter > 0 ? settings.minDiameter : 0 };
}

/** The grains, after the clean-up that the user asked for. */
export function cleaned(
  micrograph: Micrograph,
  { runs, components }: { runs: Runs; components: Components },
  settings: SegmentSettings,
  minArea: number,
): Pick<Segmentation, 'mask' | 'labels' | 'dropped'> {
  const dropped = componentsUnder(minArea, { runs, components }, micrograph);
  checkGrainCount(components.areas.filter((area) => area >= minArea).length);
  let regions = regionsOf(runs, minArea, undefined, components);
  if (settings.fillHoles === true)
    for (const region of regions) fillHoles(region, micrograph.field, ({ area }) => area > LARGEST_PINHOLE);
  if (settings.split === true) {
    const pieces = regions.flatMap((region) => splitByWatershed(region));
    regions = pieces.filter(({ area }) => area >= minArea);
    for (const piece of pieces)
      if (piece.area < minArea && liesClear(piece, micrograph)) dropped.push(droppedBySetting(piece.area));
  }
  const painted = paintAll(micrograph, regions, (labels, label, region) =>
    paintRegion(labels, label, region, { x: 0, y: 0 }),
  );
  return { ...viewsOf(painted), dropped };
}
