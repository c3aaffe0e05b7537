/** Carries chosen regions from their levels to the image's own pixels, with smooth outlines. */
import { scratch } from '../../numeric/scratch.js';
import type { Box, LabelImage, Plane } from '../../raster/types.js';
import { paintRegion } from '../../raster/labels.js';
import { blur } from '../../raster/blur.js';
import { widened } from '../../raster/regions.js';
import { type Maps, SHARE, ZERO } from './maps.js';
import type { Proposal } from './proposals.js';

/** Evens out the steps of an outline between two grains, in pixels of their level. */
const SMOOTHING = 0.6;
/** Beside a neighbour, a grain may take this much more than its half, so that no gap opens between them. */
const REACH = 0.1;

const SCRATCH = {
  planes: [scratch(Float32Array), scratch(Float32Array), scratch(Float32Array)],
  insideRow: scratch(Float64Array),
  ownRow: scratch(Float64Array),
};

/** The chance of lying in any grain, and the share of the nearby grain pixels that are this one's. */
function planesOf({ region }: Proposal, maps: Maps): { inside: Plane; own: Plane; x: number; y: number } {
  const { x, y, width, height, data } = widened(region, 1);
  const [inside, own, all] = SCRATCH.planes.map((source) => ({ width, height, data: source(data.length) }));
  const within = (value: number, limit: number): number => Math.max(0, Math.min(limit - 1, value));
  for (let row = 0, i = 0; row < height; row++) {
    const atY = within(y + row, maps.height);
    for (let column = 0; column < width; column++, i++) {
      const atX = within(x + column, maps.width);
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

/** Fills `values` with a plane's row at a height between two of its own. */
function readRow({ width, data }: Plane, y: number, values: Float64Array): void {
  const top = y | 0;
  for (let x = 0, i = top * width; x < width; x++, i++)
    values[x] = data[i] + (y - top) * (data[i + width] - data[i]);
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
  const insideRow = SCRATCH.insideRow(inside.width);
  const ownRow = SCRATCH.ownRow(own.width);
  // The planes' margin keeps every pixel between two of their rows and columns.
  for (let y = Math.max(0, region.y * bin); y < bottom; y++) {
    readRow(inside, (y + 0.5) / bin - 0.5 - top, insideRow);
    readRow(own, (y + 0.5) / bin - 0.5 - top, ownRow);
    const start = (field.y + y) * labels.width + field.x;
    for (let x = Math.max(0, region.x * bin); x < right; x++) {
      const column = (x + 0.5) / bin - 0.5 - left;
      const at = column | 0;
      if (
        ownRow[at] + (column - at) * (ownRow[at + 1] - ownRow[at]) > 0.5 - REACH &&
        insideRow[at] + (column - at) * (insideRow[at + 1] - insideRow[at]) > 0.5
      )
        labels.data[start + x] ||= label;
    }
  }
}
