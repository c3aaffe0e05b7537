import type { Mask } from '../granulometry/types.js';
import type { Box, Micrograph } from '../imaging/types.js';
import { interpolate } from '../raster/blur.js';
import { checkGrainCount } from '../raster/components.js';
import type { Region } from '../raster/regions.js';
import type { Outlined } from './outline/refine.js';
import type { LabelImage, Plane, Segmentation } from './types.js';

/** Sets the given boxes of an image to 0. */
export function clearBoxes(data: Uint8Array | Uint16Array, width: number, boxes: readonly Box[]): void {
  for (const box of boxes) {
    const right = Math.min(width, box.x + box.width);
    for (let y = Math.max(0, box.y); y < box.y + box.height; y++) {
      data.fill(0, y * width + Math.max(0, box.x), y * width + right);
    }
  }
}

/** Closes the gaps in the numbering, in place, keeping its order. `count` is the highest number that may occur. */
export function renumbered(labels: LabelImage): LabelImage {
  const { data } = labels;
  const numbers = new Uint16Array(labels.count + 1);
  for (let i = 0; i < data.length; i++) if (data[i] !== 0) numbers[data[i]] = 1;
  let count = 0;
  for (let label = 1; label <= labels.count; label++) if (numbers[label] !== 0) numbers[label] = ++count;
  if (count < labels.count) for (let i = 0; i < data.length; i++) data[i] = numbers[data[i]];
  return { ...labels, count };
}

/** The two views of a finished label image. */
export function viewsOf(labels: LabelImage): Pick<Segmentation, 'mask' | 'labels'> {
  let mask: Mask | undefined;
  const maskOf = ({ width, height, data }: LabelImage): Mask => {
    const flags = new Uint8Array(data.length);
    for (let i = 0; i < data.length; i++) if (data[i] !== 0) flags[i] = 1;
    return { width, height, data: flags };
  };
  return { labels: () => labels, mask: () => (mask ??= maskOf(labels)) };
}

/** Paints a region whose pixels are the image's own, counted from `origin`. Pixels already taken are left. */
export function paintRegion(
  labels: LabelImage,
  label: number,
  region: Region,
  origin: { x: number; y: number },
): void {
  const { width, height, data } = region;
  for (let y = 1; y < height - 1; y++) {
    const start = (origin.y + region.y + y) * labels.width + origin.x + region.x;
    for (let x = 1; x < width - 1; x++) if (data[y * width + x] !== 0) labels.data[start + x] ||= label;
  }
}

/** Paints a region of a binned plane at full size, placing its outline between the bins by their heights. */
export function paintEnlarged(
  labels: LabelImage,
  label: number,
  { region, levelAt }: Outlined,
  source: { heights: Plane; bin: number; field: Box },
): void {
  const { heights, bin, field } = source;
  const { width, height, data } = region;
  const inwardness = { width, height, data: new Float32Array(data.length) };
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const gap =
        Math.abs(interpolate(heights, region.x + x, region.y + y) - levelAt(region.x + x, region.y + y)) || 0;
      inwardness.data[i] = data[i] !== 0 ? gap + Number.EPSILON : -gap - Number.EPSILON;
    }
  }
  const right = Math.min(field.width, (region.x + width) * bin);
  const bottom = Math.min(field.height, (region.y + height) * bin);
  const onRegion = (pixel: number, limit: number, start: number): number =>
    Math.min(limit - 1, Math.max(0, (pixel + 0.5) / bin - 0.5)) - start;
  for (let y = Math.max(0, region.y * bin); y < bottom; y++) {
    const row = onRegion(y, heights.height, region.y);
    const start = (field.y + y) * labels.width + field.x;
    for (let x = Math.max(0, region.x * bin); x < right; x++) {
      if (interpolate(inwardness, onRegion(x, heights.width, region.x), row) > 0)
        labels.data[start + x] ||= label;
    }
  }
}

/** A label image of the items, each drawn by `paint`, with the excluded boxes cleared. */
export function paintAll<Item>(
  { width, height, excluded }: Micrograph,
  items: Item[],
  paint: (labels: LabelImage, label: number, item: Item) => void,
): LabelImage {
  checkGrainCount(items.length);
  const labels = { width, height, data: new Uint16Array(width * height), count: items.length };
  items.forEach((item, index) => paint(labels, index + 1, item));
  clearBoxes(labels.data, width, excluded);
  return renumbered(labels);
}
