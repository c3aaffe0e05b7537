import { interpolate } from '../../raster/sample.js';
import type { Box, LabelImage, Plane } from '../../raster/types.js';
import type { Outlined } from './refine.js';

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
