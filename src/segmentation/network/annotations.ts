/** A row of real grains can pass for lettering. The network knows both, so it has the last word. */
import type { Exclusion, Micrograph } from '../../imaging/types.js';
import { sum } from '../../numeric/statistics.js';
import { intersection } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import type { Judged } from './select.js';

const SURE = 0.75;
/** Sure grains that lie mostly in a box must cover this share of it. A row of discs covers over half. */
const LEAST_COVER = 0.25;

/** The share of a proposal's bounding box that lies in a box of the image. */
export function shareIn(box: Box, { region, bin }: Judged, field: Box): number {
  const bounds = {
    x: field.x + (region.x + 1) * bin,
    y: field.y + (region.y + 1) * bin,
    width: (region.width - 2) * bin,
    height: (region.height - 2) * bin,
  };
  const shared = intersection(bounds, box);
  return shared ? (shared.width * shared.height) / (bounds.width * bounds.height) : 0;
}

/** The exclusions that stand: the user's, and the annotations that are not made of grains. */
export function standingExclusions({ field, excluded }: Micrograph, grains: Judged[]): Exclusion[] {
  return excluded.filter((box) => {
    if (box.reason === 'user') return true;
    const within = grains.filter((grain) => grain.confidence >= SURE && shareIn(box, grain, field) > 0.5);
    return sum(within.map(({ area }) => area)) < LEAST_COVER * box.width * box.height;
  });
}
