/** Moves outlines that were found some other way onto the image's own edge, wherever that edge is clear. */
import type { Micrograph } from '../../imaging/types.js';
import { blur } from '../../raster/blur.js';
import { grown, intersection } from '../../raster/boxes.js';
import { fillHoles } from '../../raster/holes.js';
import { eraseRegion, labelUnder, paintRegion } from '../../raster/labels.js';
import { diameterOf, movedBy, type Region, regionsOfLabels } from '../../raster/regions.js';
import type { Box, LabelImage, Plane } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import type { Channel } from '../types.js';
import { edgeOf } from './edges.js';
import { recut } from './recut.js';
import { heightsUnder, type Outlined, outlineAtEdge } from './refine.js';
import {
  HALF_HEIGHT,
  OUTLINE_PIXELS,
  outlineShare,
  PROFILE_MARGIN,
  type Profiled,
  PROFILED_GRAINS,
} from './shading.js';
import { withLostTips } from './tips.js';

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
/** In pixels. */
const LEAST_RECUT = 3;
/** The image's grains are evenly filled when their profile puts outlines at least this high. */
const EVEN_SHARE = 0.45;

const copyOf = ({ width, height, data }: Plane): Plane => ({ width, height, data: data.slice() });

function negate({ data }: Plane): void {
  for (let i = 0; i < data.length; i++) data[i] = -data[i];
}

function surroundingsOf(
  grain: Region,
  { micrograph, channel, labels, smoothing }: Draft,
  margin: number,
): Surroundings {
  const box = intersection(grown(grain, margin), micrograph.field) as Box;
  const region = movedBy(grain, -box.x, -box.y);
  const raw = planeOf(micrograph, channel, box, 1);
  const smoothed = copyOf(raw);
  blur(smoothed, smoothing);
  const free = copyOf(smoothed);
  const own = labelUnder(labels, grain);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let at = (box.y + y) * labels.width + box.x, end = i + box.width; i < end; i++, at++)
      if (labels.data[at] !== 0 && labels.data[at] !== own) free.data[i] = NaN;
  }
  if (edgeOf(region, free, Infinity).slope < 0) [raw, smoothed, free].forEach(negate);
  return { box, region, raw, smoothed, free };
}

/** Null unless the grain has one clear edge, close to its draft outline. */
function atClearEdge(
  { region, free }: Surroundings,
  smoothing: number,
  share: number,
  start = region,
): Outlined | null {
  const parts = outlineAtEdge({ region: start, level: Infinity }, free, smoothing, share);
  if (parts.length !== 1 || parts[0].region === start) return null;
  const outlined = withLostTips(parts[0], free);
  const { evenness, slope, length } = edgeOf(outlined.region, free, Infinity);
  const moved = Math.abs(outlined.region.area - region.area) / length;
  const isNear = moved <= Math.max(FARTHEST.pixels, FARTHEST.share * Math.sqrt(region.area / Math.PI));
  return slope > 0 && evenness >= CLEAR_EVENNESS && isNear ? outlined : null;
}

const inImage = (region: Region, { box }: Surroundings): Region => movedBy(region, box.x, box.y);

/** The same, from a draft that is first cut anew. Null too for a grain so small that the fine step reaches far enough. */
function atFartherEdge(grain: Region, draft: Draft, margin: number, share: number): Region | null {
  const reach = Math.floor(FARTHEST.share * Math.sqrt(grain.area / Math.PI));
  if (reach < LEAST_RECUT) return null;
  const around = surroundingsOf(grain, draft, margin + reach);
  const start = recut(around.region, around.free, reach);
  if (start) fillHoles(start, around.free, () => false);
  const outlined = start && atClearEdge(around, draft.smoothing, share, start);
  return outlined && inImage(outlined.region, around);
}

/** Of the largest grains, those with a clear edge at half height; none unless most have one. */
function clearlyEdged(grains: Region[], draft: Draft): Profiled[] {
  const clear: Profiled[] = [];
  let [tried, length] = [0, 0];
  for (const grain of grains.toSorted((a, b) => b.area - a.area).slice(0, PROFILED_GRAINS)) {
    const around = surroundingsOf(grain, draft, PROFILE_MARGIN);
    const outlined = atClearEdge(around, draft.smoothing, HALF_HEIGHT);
    if (outlined) {
      const unsmoothed = (canvas: Region): Float32Array => heightsUnder(canvas, around.raw);
      clear.push({ ...outlined, smoothed: around.smoothed, unsmoothed });
    }
    tried++;
    length += Math.PI * diameterOf(grain.area);
    if (length > OUTLINE_PIXELS) break;
  }
  return 2 * clear.length > tried ? clear : [];
}

/** Half height for evenly filled grains with clear edges. Null for others, whose boundary no level gives. */
function automaticShare(grains: Region[], draft: Draft): number | null {
  const clear = clearlyEdged(grains, draft);
  return clear.length > 0 && outlineShare(clear, draft.smoothing) >= EVEN_SHARE ? HALF_HEIGHT : null;
}

/** Changes the draft's labels in place, and keeps their numbers. Gives the share of the edge's height used, if any. */
export function settleOutlines(draft: Draft, outline: 'auto' | number): number | null {
  const { labels, smoothing } = draft;
  const grains = regionsOfLabels(labels);
  const share = outline === 'auto' ? automaticShare(grains, draft) : outline;
  if (share === null) return null;
  const margin = Math.ceil(4 + 5 * smoothing);
  for (const grain of grains) {
    const around = surroundingsOf(grain, draft, margin);
    const near = atClearEdge(around, smoothing, share);
    const settled = near ? inImage(near.region, around) : atFartherEdge(grain, draft, margin, share);
    if (!settled) continue;
    const label = labelUnder(labels, grain);
    eraseRegion(labels, grain);
    paintRegion(labels, label, settled, { x: 0, y: 0 });
  }
  return share;
}
