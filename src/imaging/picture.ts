/** From a decoder's interleaved samples to planes of finite, opaque values. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Samples } from '../raster/types.js';
import { isDrawn } from './drawn.js';
import { takeNoData } from './field/no-data.js';
import { type Raster, type RawSamples, samplesLike } from './formats/raster.js';
import { holdsLabels } from './stored-labels.js';
import type { Picture } from './types.js';

/** The luma weights of ITU-R BT.601, as ImageJ's weighted conversion has them. */
const [RED_WEIGHT, GREEN_WEIGHT, BLUE_WEIGHT] = [0.299, 0.587, 0.114];
/** Dead pixels can be patched; a larger share is a part of the picture, which we would have to invent. */
const MOST_MISSING = 0.01;

/** Grain numbers above 2²⁴ would merge as floats, so they are numbered again in their order, keeping 0. */
function renumberLabels(data: Int32Array | Uint32Array): Float32Array | undefined {
  const distinct = new Set([0]);
  for (let i = 0; i < data.length; i++) {
    if (data[i] !== data[i - 1] && distinct.add(data[i]).size > LIMITS.grainsPerImage + 1) return undefined;
  }
  if (new Set(Float32Array.from(distinct)).size === distinct.size) return undefined;
  const sorted = [...distinct].sort((a, b) => a - b);
  const zero = sorted.indexOf(0);
  const ranks = new Map(sorted.map((value, rank) => [value, rank - zero]));
  return Float32Array.from(data, (value) => ranks.get(value) ?? 0);
}

function patchMissing(data: Float32Array, channels: number, warnings: string[]): void {
  let missing = 0;
  const firstFinite = data.find(Number.isFinite) ?? 0;
  for (let i = 0; i < data.length; i++) {
    if (Number.isFinite(data[i])) continue;
    data[i] = i < channels ? firstFinite : data[i - channels];
    missing++;
  }
  if (missing > MOST_MISSING * data.length) {
    const percent = ((100 * missing) / data.length).toFixed(0);
    throw new GranuloError(
      `${percent}% of its pixels are NaN or infinite. Set them to the background value, and save it again.`,
    );
  }
  if (missing > 0) warnings.push(`${missing} NaN or infinite values were replaced by their neighbours.`);
}

function narrow({ data, width, height, channels }: Raster, warnings: string[]): Samples {
  if (data instanceof Uint8Array || data instanceof Uint16Array) return data;
  if (data instanceof Int32Array || data instanceof Uint32Array) {
    const isLabels = channels === 1 && isDrawn(data, width, height);
    return (isLabels ? renumberLabels(data) : undefined) ?? new Float32Array(data);
  }
  const floats = data instanceof Float32Array ? data : new Float32Array(data);
  patchMissing(floats, channels, warnings);
  return floats;
}

function planeOf(data: Samples, channels: number, channel: number): Samples {
  const plane = samplesLike(data, data.length / channels);
  for (let i = 0, from = channel; i < plane.length; i++, from += channels) plane[i] = data[from];
  return plane;
}

function hasColour(data: RawSamples, channels: number): boolean {
  for (let i = 0; i < data.length && channels >= 3; i += channels) {
    if (data[i] !== data[i + 1] || data[i] !== data[i + 2]) return true;
  }
  return false;
}

function lumaOf([red, green, blue]: readonly Samples[]): Samples {
  const luma = samplesLike(red, red.length);
  const rounding = red instanceof Float32Array ? 0 : 0.5;
  for (let i = 0; i < luma.length; i++) {
    luma[i] = RED_WEIGHT * red[i] + GREEN_WEIGHT * green[i] + BLUE_WEIGHT * blue[i] + rounding;
  }
  return luma;
}

/** Lays the planes over white when what shows is dark, else over black. Says which, or null when all is opaque. */
function flatten(planes: Samples[], data: Samples, raster: Raster): 'white' | 'black' | null {
  const { channels, fullScale, premultiplied } = raster;
  const opacityAt = (i: number): number => data[(i + 1) * channels - 1] / fullScale;
  const pixels = planes[0].length;
  let [opacity, light] = [0, 0];
  for (let i = 0; i < pixels; i++) opacity += opacityAt(i);
  if (opacity === pixels) return null;
  for (const plane of planes)
    for (let i = 0; i < pixels; i++) light += plane[i] * (premultiplied ? 1 : opacityAt(i));
  const backdrop = light / planes.length < (opacity * fullScale) / 2 ? fullScale : 0;
  const rounding = data instanceof Float32Array ? 0 : 0.5;
  for (const plane of planes) {
    for (let i = 0; i < pixels; i++) {
      const share = opacityAt(i);
      const value = plane[i] * (premultiplied ? 1 : share) + backdrop * (1 - share) + rounding;
      plane[i] = rounding ? Math.min(fullScale, value) : value;
    }
  }
  return backdrop ? 'white' : 'black';
}

function shownPicture(raster: Raster): { picture: Picture; warnings: string[] } {
  const { width, height, channels } = raster;
  const warnings: string[] = [];
  const imaged = takeNoData(raster);
  const data = narrow(raster, warnings);
  if (channels === 1)
    return { picture: { width, height, grey: data, colour: null, ...(imaged && { imaged }) }, warnings };
  const planes = (hasColour(data, channels) ? [0, 1, 2] : [0]).map((channel) =>
    planeOf(data, channels, channel),
  );
  const backdrop = channels % 2 === 0 ? flatten(planes, data, raster) : null;
  const colour = planes.length === 3 ? ([planes[0], planes[1], planes[2]] as const) : null;
  const grey = colour ? lumaOf(colour) : planes[0];
  if (backdrop && !isDrawn(grey, width, height)) warnings.push(`Transparent parts were read as ${backdrop}.`);
  return { picture: { width, height, grey, colour }, warnings };
}

/** Takes over the raster's memory: a grey raster of 8 or 16 bits is neither copied nor read. */
export function pictureOf(raster: Raster): { picture: Picture; warnings: string[] } {
  const { stored, fullScale } = raster;
  const shown = shownPicture(raster);
  return stored && holdsLabels(stored, shown.picture, fullScale)
    ? shownPicture({ ...raster, channels: 1, data: stored })
    : shown;
}
