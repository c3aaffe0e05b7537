import { blur } from '../../raster/blur.js';
import { diameterOf, type Region, regionsOf, widened } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import { interpolate } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';

/** A region, and the height at which its outline runs near each point of the plane. */
export interface Outlined {
  region: Region;
  levelAt(x: number, y: number): number;
}

/** The standard deviation of the heights across a blurred step of height 1, when weighted by the squared slope. */
const EDGE_SPREAD = 0.235;
/** An edge reaches this many standard deviations of its blur, of which the instrument is taken to give one pixel. */
const EDGE_REACH = 3;
/** When an object falls apart, parts of this share of the largest are grains, and the rest are crumbs of its rim. */
const KEPT_PART = 0.25;
/** An edge ends where its slope has fallen to this share of its steepest. */
const EDGE_END = 0.15;

/** The heights under a canvas; NaN beyond the frame and on the canvas's rim, which ends every walk. */
export function heightsUnder(canvas: Region, heights: Plane): Float32Array {
  const values = new Float32Array(canvas.data.length).fill(NaN);
  const left = Math.max(0, canvas.x + 1);
  const right = Math.min(heights.width, canvas.x + canvas.width - 1);
  for (let y = Math.max(0, canvas.y + 1); y < Math.min(heights.height, canvas.y + canvas.height - 1); y++) {
    const row = heights.data.subarray(y * heights.width + left, y * heights.width + right);
    values.set(row, (y - canvas.y) * canvas.width + left - canvas.x);
  }
  return values;
}

/** The pixel sides between a region and the background, as pairs: the pixel inside, then the pixel outside. */
function sidesOf({ width, data }: Region, values: Float32Array, level: number): number[] {
  const sides: number[] = [];
  const steps = [-1, 1, -width, width];
  for (let i = width; i < data.length - width; i++) {
    if (data[i] === 0 || (data[i - 1] & data[i + 1] & data[i - width] & data[i + width]) === 1) continue;
    for (const step of steps) {
      const outside = i + step;
      if (data[outside] === 0 && values[outside] <= level) sides.push(i, outside);
    }
  }
  return sides;
}

/**
 * The height that lies `share` of the way up the edge, around the outline. The middle is the mean height along each
 * profile across it, weighted by the squared slope and pooled with neighbouring profiles. For a blurred step that is
 * exactly its half-height, and the spread about that mean gives the step's size.
 */
function edgeLevels(
  canvas: Region,
  values: Float32Array,
  sides: number[],
  reach: number,
  share: number,
): Outlined['levelAt'] | null {
  const cell = reach;
  const width = Math.ceil(canvas.width / cell);
  const height = Math.ceil(canvas.height / cell);
  const weights = { width, height, data: new Float32Array(width * height) };
  const levels = { width, height, data: new Float32Array(width * height) };
  let totalWeight = 0;
  let totalLevel = 0;
  for (let side = 0; side < sides.length; side += 2) {
    const inside = sides[side];
    const outwards = sides[side + 1] - inside;
    let steepest = 0;
    let weight = 0;
    let level = 0;
    let squares = 0;
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let n = direction < 0 ? 0 : 1; n <= reach; n++) {
        const at = inside + direction * n * outwards;
        const drop = values[at] - values[at + outwards];
        if (!(drop > EDGE_END * steepest)) break;
        steepest = Math.max(steepest, drop);
        const height = values[at] - drop / 2 - values[inside];
        weight += drop * drop;
        level += drop * drop * height;
        squares += drop * drop * (height * height + (drop * drop) / 12);
      }
    }
    const deviation = Math.sqrt(Math.max(0, weight * squares - level * level));
    level += weight * values[inside] + ((share - 0.5) / EDGE_SPREAD) * deviation;
    const at = Math.floor(inside / canvas.width / cell) * width + Math.floor((inside % canvas.width) / cell);
    weights.data[at] += weight;
    levels.data[at] += level;
    totalWeight += weight;
    totalLevel += level;
  }
  if (totalWeight === 0) return null;
  blur(weights, 1);
  blur(levels, 1);
  for (let i = 0; i < levels.data.length; i++)
    levels.data[i] = weights.data[i] > 0 ? levels.data[i] / weights.data[i] : totalLevel / totalWeight;
  const { x: left, y: top } = canvas;
  return (x, y) => interpolate(levels, (x - left + 0.5) / cell - 0.5, (y - top + 0.5) / cell - 0.5);
}

/** Sets pixels to `value` in a wave of up to `reach` steps from `front`, wherever `admits` allows. */
function spread(
  canvas: Region,
  front: number[],
  value: 0 | 1,
  reach: number,
  admits: (from: number, to: number) => boolean,
): void {
  const steps = [-1, 1, -canvas.width, canvas.width];
  for (let n = 0; n < reach && front.length > 0; n++) {
    const next: number[] = [];
    for (const from of front) {
      for (const step of steps) {
        if (canvas.data[from + step] === value || !admits(from, from + step)) continue;
        canvas.data[from + step] = value;
        next.push(from + step);
      }
    }
    front = next;
  }
}

/** An object, and the level that cut it. */
export interface Thresholded {
  region: Region;
  level: number;
}

/**
 * Moves an outline that was cut at `level` to `share` of the height of the grain's own edge, a few pixels at most.
 * It only climbs inwards and descends outwards, so it enters neither a dim interior nor a neighbour. Cuts stay.
 */
export function outlineAtEdge(
  { region, level }: Thresholded,
  heights: Plane,
  smoothing: number,
  share: number,
): Outlined[] {
  const reach = Math.max(2, Math.round(Math.min(EDGE_REACH * (1 + smoothing), diameterOf(region.area) / 2)));
  const canvas = widened(region, reach);
  const values = heightsUnder(canvas, heights);
  const sides = sidesOf(canvas, values, level);
  const levelAt = edgeLevels(canvas, values, sides, reach, share);
  if (!levelAt) return [{ region, levelAt: () => level }];
  const isAbove = (i: number): boolean =>
    values[i] > levelAt(canvas.x + (i % canvas.width), canvas.y + Math.floor(i / canvas.width));
  const inside = sides.filter((_, index) => index % 2 === 0);
  const outside = sides.filter((_, index) => index % 2 === 1);
  spread(canvas, inside, 1, reach, (from, to) => values[to] <= Math.min(level, values[from]) && isAbove(to));
  spread(canvas, outside, 0, reach, (from, to) => values[to] >= values[from] && !isAbove(to));
  const parts = regionsOf(runsOfMask(canvas), 1, canvas);
  if (parts.length === 0) return [{ region, levelAt: () => level }];
  const largest = parts.reduce((most, { area }) => Math.max(most, area), 0);
  return parts.filter(({ area }) => area >= KEPT_PART * largest).map((part) => ({ region: part, levelAt }));
}
