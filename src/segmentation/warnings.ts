import { median } from '../numeric/quantiles.js';
import { sum } from '../numeric/statistics.js';
import { convexityOf, diameterOf, type Region } from '../raster/regions.js';

/** With fewer grains, the median's standard error is over a tenth of a typical spread of sizes. */
export const FEW_GRAINS = 10;
/** Below this diameter in pixels, half a pixel on the outline is over a tenth of the size. */
const NARROW_DIAMETER = 8;
/** Two equal discs that touch have a convexity of 0.88. */
const CLUMP_CONVEXITY = 0.88;

/** Doubts that the grains' number and size raise, however right their outlines. `bin` is the size of their pixels in those of the image. */
export function sampleWarnings(grains: Region[], bin: number): string[] {
  if (grains.length === 0) return [];
  const warnings: string[] = [];
  const areas = grains.map(({ area }) => area);
  if (grains.length < FEW_GRAINS) {
    warnings.push(
      `Fewer than ${FEW_GRAINS} grains were found, too few for this image's percentiles to stand alone.`,
    );
  }
  if (bin * diameterOf(median(areas)) < NARROW_DIAMETER) {
    warnings.push(
      `Most grains are under ${NARROW_DIAMETER} pixels wide, so sizes are coarse and shapes unreliable. ` +
        'Use a higher magnification, or raise segment.minDiameter if they are specks.',
    );
  }
  return warnings;
}

/** The doubt that outlines of clumps raise. */
export function clumpWarnings(grains: Region[], wasSplit: boolean): string[] {
  const clumps = grains.filter((grain) => convexityOf(grain) < CLUMP_CONVEXITY);
  if (2 * sum(clumps.map(({ area }) => area)) <= sum(grains.map(({ area }) => area))) return [];
  return [
    'Most of the grain area is in clumps or ragged shapes, so sizes may be those of clumps. ' +
      (wasSplit
        ? 'Check the overlay, and disperse the sample if so.'
        : 'Set segment.split to true to cut them apart.'),
  ];
}
