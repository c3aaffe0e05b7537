/** Carries chosen regions from their levels to the image's own pixels, with smooth outlines. */
import type { Box, LabelImage, Plane } from '../../raster/types.js';
import { interpolate } from '../../raster/sample.js';
import { paintRegion } from '../../raster/labels.js';
import { blur } from '../../raster/blur.js';
import { widened } from '../../raster/regions.js';
import { type Maps, SHARE, ZERO } from './maps.js';
import type { Proposal } from './proposals.js';

/** Evens out the steps of an outline between two grains, in pixels of their level. */
const SMOOTHING = 0.6;
/** Beside a neighbour, a grain may take this much more than its half, so that no gap opens between them. */
const REACH = 0.1;

/** The chance of lying in any grain, and the share of the nearby grain pixels that are this one's. */
function planesOf({ region }: Proposal, maps: Maps): { inside: Plane; own: Plane; x: number; y: number } {
  const { x, y, width, height, data } = widened(region, 1);
  const planeOf = (): Plane => ({ width, height, data: new Float32Array(data.length) });
  const [inside, own, all] = [planeOf(), planeOf(), planeOf()];
  const within = (value: number, limit: number): number => Math.max(0, Math.min(limit - 1, value));
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++, i++) {
      const [atX, atY] = [within(x + column, maps.width), within(y + row, maps.height)];
      const byte = maps.inside[atY * maps.width + atX];
      inside.data[i] = SHARE[byte];
      own.data[i] = data[(atY - y) * width + atX - x];
      all.data[i] = byte > ZERO ? 1 : 0;
    }
  }
  blur(own, SMOOTHING);
  blur(all, SMOOTHING);
  for (let i = 0; i < data.length; i++) own.data[i] = own.data[i] / all.data[i] || 0;
  return { inside, own, x, y };
}

/** Paints a proposal into the labels of the whole image. Pixels already taken are left. */
export function paintProposal(
  labels: LabelImage,
  label: number,
  proposal: Proposal,
  maps: Maps,
  field: Box,
): void {
  const { bin, region } = proposal;
  if (bin === 1) return paintRegion(labels, label, region, field);
  const { inside, own, x: left, y: top } = planesOf(proposal, maps);
  const right = Math.min(field.width, (region.x + region.width) * bin);
  const bottom = Math.min(field.height, (region.y + region.height) * bin);
  for (let y = Math.max(0, region.y * bin); y < bottom; y++) {
    const row = (y + 0.5) / bin - 0.5 - top;
    const start = (field.y + y) * labels.width + field.x;
    for (let x = Math.max(0, region.x * bin); x < right; x++) {
      const column = (x + 0.5) / bin - 0.5 - left;
      if (interpolate(own, column, row) > 0.5 - REACH && interpolate(inside, column, row) > 0.5)
        labels.data[start + x] ||= label;
    }
  }
}
