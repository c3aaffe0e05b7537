import { orderStatistic } from '../../numeric/quantiles.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';
import { strengthOf } from './merit.js';

/** Steps across the range of heights; fine enough for faint grains beside a glint. */
const STEPS = 256;
/** Levels tried for each preprocessing. */
const LEVEL_COUNT = 9;
/** The range starts at this quantile: no level lower down can leave any background. */
const BOTTOM_QUANTILE = 0.01;

/** For each step, the summed strength of the edges that its contours cross. Every other row is enough. */
function edgeStrengths(
  { width, height, data }: Plane,
  floor: number,
  bottom: number,
  step: number,
): Float64Array {
  const strengths = new Float64Array(STEPS + 2);
  const cross = (a: number, b: number, strength: number): void => {
    strengths[Math.max(0, Math.ceil((Math.min(a, b) - bottom) / step))] += strength;
    strengths[Math.max(0, Math.ceil((Math.max(a, b) - bottom) / step))] -= strength;
  };
  for (let y = 0; y < height - 1; y += 2) {
    for (let i = y * width, end = i + width - 1; i < end; i++) {
      const square = (data[i + 1] - data[i]) ** 2 + (data[i + width] - data[i]) ** 2;
      if (!(square > floor * floor)) continue;
      const strength = strengthOf(Math.sqrt(square), floor);
      cross(data[i], data[i + 1], strength);
      cross(data[i], data[i + width], strength);
    }
  }
  for (let i = 1; i <= STEPS; i++) strengths[i] += strengths[i - 1];
  return strengths.subarray(0, STEPS);
}

/** Rising levels that are worth trying, crowded where edges steeper than `floor` are, and the bottom of their range. */
export function trialThresholds(heights: Plane, floor: number): { levels: number[]; bottom: number } {
  const { data } = heights;
  let top = -Infinity;
  for (let i = 0; i < data.length; i++) if (data[i] > top) top = data[i];
  const bottom = orderStatistic(sortedSample(heights), BOTTOM_QUANTILE);
  const levels: number[] = [];
  if (!(top > bottom)) return { levels, bottom };
  const step = (top - bottom) / STEPS;
  const strengths = edgeStrengths(heights, floor, bottom, step);
  const share = strengths.reduce((total, strength) => total + strength) / LEVEL_COUNT;
  for (let i = 0, seen = 0, next = share / 3; i < STEPS && share > 0; i++) {
    seen += strengths[i];
    if (seen <= next) continue;
    levels.push(bottom + i * step);
    next += share * Math.ceil((seen - next) / share);
  }
  return { levels, bottom };
}
