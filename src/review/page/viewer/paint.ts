/**
 * Paints the view a pixel of the screen at a time, straight from the samples and the labels. So the cost follows
 * the size of the window, whatever that of the image and however many its grains.
 */
import type { Picture } from '../../../imaging/types.js';
import type { LabelImage, Samples, Size } from '../../../raster/types.js';
import { type GrainInks, ink } from './inks.js';

/** From the image's pixels to the canvas's. */
export interface Lens {
  x: number;
  y: number;
  k: number;
}

interface PictureLevel extends Size {
  planes: readonly Samples[];
}

const CASING = ink(0, 0, 0, 110);
const [LEFT_OUT, HATCH] = [ink(204, 121, 167, 70), ink(204, 121, 167, 220)];
const HATCH_SPACING = 10;
/** Outlines are thicker when the typical grain is this wide on the canvas. */
const LARGE_GRAIN = 22;

const pyramids = new WeakMap<Picture, PictureLevel[]>();

function halved({ width, height, planes }: PictureLevel): PictureLevel {
  const size = { width: width >> 1, height: height >> 1 };
  const halve = (plane: Samples): Samples => {
    const half = new (plane.constructor as new (length: number) => Samples)(size.width * size.height);
    const rounding = plane instanceof Float32Array ? 0 : 0.5;
    for (let y = 0, i = 0; y < size.height; y++)
      for (let from = 2 * y * width, end = i + size.width; i < end; i++, from += 2)
        half[i] =
          (plane[from] + plane[from + 1] + plane[from + width] + plane[from + width + 1]) / 4 + rounding;
    return half;
  };
  return { ...size, planes: planes.map(halve) };
}

/** The picture halved so many times, or as often as it can be. */
function levelOf(picture: Picture, wanted: number): { level: PictureLevel; bin: number } {
  const levels = pyramids.get(picture) ?? [{ ...picture, planes: picture.colour ?? [picture.grey] }];
  pyramids.set(picture, levels);
  for (
    let last = levels[levels.length - 1];
    levels.length <= wanted && Math.min(last.width, last.height) > 1;
  )
    levels.push((last = halved(last)));
  const depth = Math.min(wanted, levels.length - 1);
  return { level: levels[depth], bin: 2 ** depth };
}

/** For each pixel along the canvas, the one of `limit` that it shows; −1 beyond them. */
function lookUp(length: number, offset: number, k: number, limit: number): Int32Array {
  return Int32Array.from({ length }, (_, i) => {
    const place = Math.floor((i + 0.5 - offset) / k);
    return place >= 0 && place < limit ? place : -1;
  });
}

export function paintPicture(
  canvas: ImageData,
  picture: Picture,
  lens: Lens,
  [low, high]: readonly number[],
): void {
  const { level, bin } = levelOf(picture, Math.max(0, Math.round(-Math.log2(lens.k))));
  const columns = lookUp(canvas.width, lens.x, lens.k * bin, level.width);
  const rows = lookUp(canvas.height, lens.y, lens.k * bin, level.height);
  const [red, green = red, blue = red] = level.planes;
  const gain = 0xff / (high - low || 1);
  const { data } = canvas;
  data.fill(0);
  for (let y = 0; y < canvas.height; y++) {
    if (rows[y] < 0) continue;
    for (let x = 0, i = 4 * y * canvas.width; x < canvas.width; x++, i += 4) {
      if (columns[x] < 0) continue;
      const pixel = rows[y] * level.width + columns[x];
      data[i] = (red[pixel] - low) * gain;
      data[i + 1] = (green[pixel] - low) * gain;
      data[i + 2] = (blue[pixel] - low) * gain;
      data[i + 3] = 0xff;
    }
  }
}

let seen = new Uint16Array();

export function paintOutlines(
  canvas: ImageData,
  { labels, closed }: { labels: LabelImage; closed: Uint8Array },
  lens: Lens,
  { lines, fills, typicalWidth }: GrainInks,
): void {
  const { width, height } = canvas;
  const columns = lookUp(width, lens.x, lens.k, labels.width);
  const rows = lookUp(height, lens.y, lens.k, labels.height);
  const pixels = new Uint32Array(canvas.data.buffer).fill(0);
  seen = seen.length === pixels.length ? seen.fill(0) : new Uint16Array(pixels.length);
  const ids = seen;
  for (let y = 0; y < height; y++) {
    if (rows[y] < 0) continue;
    for (let x = 0, i = y * width; x < width; x++, i++) {
      if (columns[x] < 0) continue;
      const pixel = rows[y] * labels.width + columns[x];
      ids[i] = labels.data[pixel];
      if (closed[pixel] !== 0) pixels[i] = (x + y) % HATCH_SPACING === 0 ? HATCH : LEFT_OUT;
    }
  }
  const thickness = lens.k * typicalWidth >= LARGE_GRAIN ? 2 : 1;
  for (let y = thickness; y < height - thickness; y++) {
    for (let i = y * width + thickness, end = (y + 1) * width - thickness; i < end; i++) {
      const id = ids[i];
      const across = id === 0 ? 1 : thickness;
      const down = across * width;
      const isInside =
        ids[i - across] === id && ids[i + across] === id && ids[i - down] === id && ids[i + down] === id;
      if (id !== 0) pixels[i] = isInside ? fills[id] : lines[id];
      else if (!isInside) pixels[i] = CASING;
    }
  }
}
