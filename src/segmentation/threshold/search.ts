import { otsuThreshold } from '../../raster/otsu.js';
import { sortedSample } from '../../raster/sample.js';
import type { Box } from '../../raster/types.js';
import type { SegmentSettings } from '../options.js';
import { type Channel, CHANNELS } from '../types.js';
import { specimenPlane } from './background.js';
import { medianBelow } from './objects.js';
import type { Preprocessing, ScaleSpace, Viewport } from './scale-space.js';
import { type Finding, meritAt, survey } from './survey.js';

/** The choices that come before any object is seen. `level` is a height. */
export interface Choice {
  preprocessing: Preprocessing;
  smoothing: number;
  level: number;
}

/** The search looks at no more than this many pixels a side at once, whatever the image's size. */
const SURVEY_SIDE = 700;
/** Edges this many times steeper than the noise need no more smoothing. */
const CLEAR = 8;
/** A blurred point is about 3 pixels broad, so grains under this are not resolved in a view. */
const RESOLVED_BREADTH = 4.5;
/** Grains this broad in a view keep their full height in it. */
const UNDIMMED_BREADTH = 12;
/** Noisy images are also tried at these multiples of the first bin. */
const COARSER_ZOOMS = [2, 4];
/** Colour replaces grey when it has this many times the merit. */
const COLOUR_HANDICAP = 1.1;
/** Smoothing of this share of a grain's breadth changes no size, and quiets its texture. */
const HARMLESS_SMOOTHING = 1 / 150;
/** Up to a pixel of smoothing is always used, unless it is over this share of a grain's breadth. */
const FINE_SMOOTHING = 1 / 30;
/** The level must clear the background by this many standard deviations of the smoothed noise. */
const LEVEL_CLEARANCE = 3;
/** A Gaussian keeps all of its detail on a grid this many times finer than its standard deviation. */
const SMOOTHING_PER_BIN = 1.4;

/** The coarsest bin that loses nothing after this much smoothing. */
export function binFor(smoothing: number): number {
  return Math.max(1, Math.floor(smoothing / SMOOTHING_PER_BIN));
}

/** As much of the field as the search can take at this bin, round a typical grain if one is known. */
function windowOf(field: Box, bin: number, near: Finding | null): Box {
  if (field.width * field.height <= (SURVEY_SIDE * bin) ** 2) return field;
  const width = Math.min(field.width, SURVEY_SIDE * bin);
  const height = Math.min(field.height, SURVEY_SIDE * bin);
  const x = near ? near.view.box.x + near.centre.x * near.view.bin : field.x + field.width / 2;
  const y = near ? near.view.box.y + near.centre.y * near.view.bin : field.y + field.height / 2;
  const start = (centre: number, size: number, from: number, room: number): number =>
    Math.max(from, Math.min(from + room - size, Math.round(centre - size / 2)));
  return {
    x: start(x, width, field.x, field.width),
    y: start(y, height, field.y, field.height),
    width,
    height,
  };
}

/** The channels worth a search: grey, and the colour channel whose values fall most cleanly in two groups, if it beats grey. */
function channelsOf({ micrograph }: ScaleSpace, settings: SegmentSettings, bin: number): Channel[] {
  if (!micrograph.colour) return ['grey'];
  if (settings.channel !== 'auto') return [settings.channel];
  if (typeof settings.level === 'number') return ['grey'];
  const separations = CHANNELS.map(
    (channel) =>
      otsuThreshold(sortedSample(specimenPlane(micrograph, channel, micrograph.field, bin))).separation,
  );
  return [...new Set<Channel>(['grey', CHANNELS[separations.indexOf(Math.max(...separations))]])];
}

function viewAt(box: Box, bin: number, { smoothing }: SegmentSettings): Viewport {
  return {
    box,
    bin,
    smoothing: smoothing === 'auto' || bin > 1 ? Math.max(bin, Number(smoothing) || 0) : smoothing,
  };
}

/** Looks closer at part of a large field while its grains are too small to see in the whole. */
function zoomedIn(
  space: ScaleSpace,
  channel: Channel,
  settings: SegmentSettings,
  whole: Finding | null,
  wholeBin: number,
): Finding | null {
  let best = whole;
  for (let bin = wholeBin; bin > 1 && !(best && best.clarity >= CLEAR && best.breadth >= RESOLVED_BREADTH);) {
    bin = Math.ceil(bin / 3);
    const known = best && best.clarity >= CLEAR ? { ...settings, ...best.preprocessing } : settings;
    const closer = survey(
      space,
      channel,
      viewAt(windowOf(space.micrograph.field, bin, best), bin, settings),
      known,
    );
    if (closer && closer.clarity >= Math.min(CLEAR, best?.clarity ?? 0)) best = closer;
  }
  return best;
}

/** Tries more smoothing while edges are unclear, for as long as it adds merit. */
function zoomedOut(
  space: ScaleSpace,
  channel: Channel,
  settings: SegmentSettings,
  whole: Finding | null,
  wholeBin: number,
): Finding | null {
  let best = whole;
  for (const zoom of COARSER_ZOOMS) {
    if (best && best.clarity >= CLEAR) break;
    const coarser = survey(
      space,
      channel,
      viewAt(space.micrograph.field, zoom * wholeBin, settings),
      settings,
      zoom,
    );
    if (best && (coarser?.merit ?? 0) <= best.merit) break;
    best = coarser;
  }
  return best;
}

/** The least smoothing at which the grains found are still clear of the noise, and a level that is clear of it too. */
function leastSmoothed(space: ScaleSpace, found: Finding): Choice {
  const { preprocessing, view } = found;
  const breadth = found.breadth * view.bin;
  const least = Math.max(HARMLESS_SMOOTHING * breadth, Math.min(1, FINE_SMOOTHING * breadth));
  for (let step = -1; ; step++) {
    const smoothing = Math.round(10 * Math.SQRT2 ** step) / 10;
    if (smoothing >= view.smoothing) return { preprocessing, smoothing: view.smoothing, level: found.level };
    if (smoothing < least) continue;
    const bin = binFor(smoothing);
    const smoothed = space.smoothed(preprocessing.channel, {
      box: windowOf(space.micrograph.field, bin, found),
      bin,
      smoothing,
    });
    const heights = space.heights(preprocessing, smoothed);
    // Smoothed white noise varies √2·σ times as much as its slope does.
    const heightNoise = (Math.SQRT2 * smoothing * smoothed.noise) / bin;
    const level = Math.max(found.level, medianBelow(heights, found.level) + LEVEL_CLEARANCE * heightNoise);
    if (level > found.bestLevel) continue;
    const { slope } = meritAt(heights, found.bestLevel, smoothed.noise);
    if (slope >= CLEAR * smoothed.noise) return { preprocessing, smoothing, level };
  }
}

/** A view that blurs its grains also dims them, and gives too low a level. It is sought again at the final smoothing. */
function relevelled(space: ScaleSpace, settings: SegmentSettings, found: Finding, choice: Choice): Choice {
  const { preprocessing, smoothing } = choice;
  if (smoothing >= found.view.smoothing || found.breadth >= UNDIMMED_BREADTH) return choice;
  const bin = binFor(smoothing);
  const box = windowOf(space.micrograph.field, bin, found);
  const closer = survey(
    space,
    preprocessing.channel,
    { box, bin, smoothing },
    { ...settings, ...preprocessing },
  );
  return { ...choice, level: Math.max(choice.level, closer?.level ?? -Infinity) };
}

/** Makes the choices that the settings leave open, up to the level. Null when no choice shows any grain. */
export function searchThreshold(space: ScaleSpace, settings: SegmentSettings): Choice | null {
  const { field } = space.micrograph;
  const bin = Math.ceil(Math.sqrt(field.width * field.height) / SURVEY_SIDE);
  const channels = channelsOf(space, settings, 2 * bin);
  const [first, second] = channels.map((channel) =>
    survey(space, channel, viewAt(field, bin, settings), settings),
  );
  const isSecond = second && (!first || second.merit > COLOUR_HANDICAP * first.merit);
  const [channel, whole] = isSecond ? [channels[1], second] : [channels[0], first];
  const closer = zoomedIn(space, channel, settings, whole, bin);
  if (settings.smoothing !== 'auto') return closer && { ...closer, smoothing: settings.smoothing };
  // Grain in the noise can pass for small grains, so a closer look that is not clear must beat a wider one.
  const isClear = closer !== null && closer !== whole && closer.clarity >= CLEAR;
  const wider = isClear ? null : zoomedOut(space, channel, settings, whole, bin);
  const found = closer !== whole && (closer?.clarity ?? 0) > (wider?.clarity ?? 0) ? closer : wider;
  if (!found) return null;
  if (found.view.bin > bin) return { ...found, smoothing: found.view.smoothing };
  return relevelled(space, settings, found, leastSmoothed(space, found));
}
