/** The field of an image, as the editor takes it and as a person's regions leave it. */
import { narrowedTo, visibleRuns } from '../../imaging/field/region.js';
import type { ImageFrame } from '../../imaging/types.js';
import { forEachRun, runsOfBox } from '../../raster/run-sets.js';
import { complementOf, runsAbove } from '../../raster/runs.js';
import { CLOSED } from './editor.js';

/** For each pixel, whether the settings leave it out. */
export function closedPixels(frame: ImageFrame): Uint8Array {
  const { width, height, field, shape = runsOfBox(frame, field), excluded } = frame;
  const closed = new Uint8Array(width * height);
  forEachRun(complementOf(visibleRuns(shape, excluded)), (y, from, to) =>
    closed.fill(CLOSED.bySettings, y * width + from, y * width + to),
  );
  return closed;
}

/** The frame less the regions that were left out by hand, so that areas and edge weights follow them. */
export function withoutRegions(frame: ImageFrame, closed: Uint8Array): ImageFrame {
  const regions = runsAbove({ width: frame.width, height: frame.height, data: closed }, CLOSED.bySettings);
  return narrowedTo(frame, complementOf(regions)) ?? frame;
}
