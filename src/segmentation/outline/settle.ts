/** Moves outlines that were found some other way onto the image's own edge, wherever that edge is clear. */
import type { Micrograph } from '../../imaging/types.js';
import { blur } from '../../raster/blur.js';
import { grown, intersection } from '../../raster/boxes.js';
import { eraseRegion, labelUnder, paintRegion } from '../../raster/labels.js';
import { type Region, regionsOfLabels } from '../../raster/regions.js';
import type { Box, LabelImage, Plane } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import type { Channel } from '../types.js';
import { edgeOf } from './edges.js';
import { heightsUnder, type Outlined, outlineAtEdge } from './refine.js';
import { HALF_HEIGHT, outlineShare, PROFILE_MARGIN, type Profiled, PROFILED_GRAINS } from './shading.js';

/** A picture, and the grains that were found in it. */
export interface Draft {
  micrograph: Micrograph;
  channel: Channel;
  labels: LabelImage;
  /** The deviation of the blur that quiets the picture's noise, in pixels. */
  smoothing: number;
}

/** The picture around one grain, turned so that the grain is high. `region` is counted from the corner of `box`. */
interface Surroundings {
  box: Box;
  region: Region;
  raw: Plane;
  smoothed: Plane;
  /** The same, with NaN on other grains. */
  free: Plane;
}

/** An edge is clear when its slope is this even all round. A perfect disc has 0.92, because of the pixel grid. */
const CLEAR_EVENNESS = 0.8;
/** A clear edge lies within this many pixels of the draft's, or this share of its radius. Another edge is not the grain's. */
const FARTHEST = { pixels: 1.5, share: 0.2 };
/** The image's grains are evenly filled when their profile puts outlines at least this high. */
const EVEN_SHARE = 0.45;

function surroundingsOf(
  grain: Region,
  { micrograph, channel, labels, smoothing }: Draft,
  margin: number,
): Surroundings {
  const box = intersection(grown(grain, margin), micrograph.field) as Box;
  const region = { ...grain, x: grain.x - box.x, y: grain.y - box.y };
  const raw = planeOf(micrograph, channel, box, 1);
  const smoothed = { ...raw, data: raw.data.slice() };
  blur(smoothed, smoothing);
  const free = { ...raw, data: smoothed.data.slice() };
  const own = labelUnder(labels, grain);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let at = (box.y + y) * labels.width + box.x, end = i + box.width; i < end; i++, at++)
      if (labels.data[at] !== 0 && labels.data[at] !== own) free.data[i] = NaN;
  }
  if (edgeOf(region, free, Infinity).slope < 0)
    for (const { data } of [raw, smoothed, free]) for (let i = 0; i < data.length; i++) data[i] = -data[i];
  return { box, region, raw, smoothed, free };
}

/** Null unless the grain has one clear edge, close to its draft outline. */
function atClearEdge({ region, free }: Surroundings, smoothing: number, share: number): Outlined | null {
  const parts = outlineAtEdge({ region, level: Infinity }, free, smoothing, share);
  if (parts.length !== 1 || parts[0].region === region) return null;
  const { evenness, slope, length } = edgeOf(parts[0].region, free, Infinity);
  const moved = Math.abs(parts[0].region.area - region.area) / length;
  const isNear = moved <= Math.max(FARTHEST.pixels, FARTHEST.share * Math.sqrt(region.area / Math.PI));
  return slope > 0 && evenness >= CLEAR_EVENNESS && isNear ? parts[0] : null;
}

function* largestAtHalfHeight(
  grains: Region[],
  draft: Draft,
  tally: { clear: number; all: number },
): Generator<Profiled> {
  for (const grain of grains.toSorted((a, b) => b.area - a.area).slice(0, PROFILED_GRAINS)) {
    const around = surroundingsOf(grain, draft, PROFILE_MARGIN);
    const outlined = atClearEdge(around, draft.smoothing, HALF_HEIGHT);
    tally.all++;
    if (!outlined) continue;
    tally.clear++;
    yield {
      ...outlined,
      smoothed: around.smoothed,
      unsmoothed: (canvas) => heightsUnder(canvas, around.raw),
    };
  }
}

/** Half height for evenly filled grains with clear edges. Null for others, whose boundary no level gives. */
function automaticShare(grains: Region[], draft: Draft): number | null {
  const tally = { clear: 0, all: 0 };
  const share = outlineShare(largestAtHalfHeight(grains, draft, tally), draft.smoothing);
  return share >= EVEN_SHARE && 2 * tally.clear > tally.all ? HALF_HEIGHT : null;
}

/** Changes the draft's labels in place, and keeps their numbers. Gives the share of the edge's height used, if any. */
export function settleOutlines(draft: Draft, outline: 'auto' | number): number | null {
  const { labels, smoothing } = draft;
  const grains = regionsOfLabels(labels);
  const share = outline === 'auto' ? automaticShare(grains, draft) : outline;
  if (share === null) return null;
  for (const grain of grains) {
    const around = surroundingsOf(grain, draft, Math.ceil(4 + 5 * smoothing));
    const outlined = atClearEdge(around, smoothing, share);
    if (!outlined) continue;
    const label = labelUnder(labels, grain);
    eraseRegion(labels, grain);
    paintRegion(labels, label, outlined.region, around.box);
  }
  return share;
}
