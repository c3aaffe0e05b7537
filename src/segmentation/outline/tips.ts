/** The network can cut the tip off a pointed grain. A tip completes its grain, whereas a touching speck makes a neck. */
import { convexityOf, type Region, regionsOf } from '../../raster/regions.js';
import { runsOfMask } from '../../raster/runs.js';
import type { Plane } from '../../raster/types.js';
import type { Outlined } from './refine.js';

/** A tip has at most this share of its grain's area. */
const LARGEST_TIP = 0.15;
/** It opens hollows in the grain's hull of at most this share of its own area. A touching disc opens more than its area. */
const MOST_HOLLOW = 0.25;

const hollowsOf = (region: Region): number => region.area / convexityOf(region) - region.area;

/** The outline with whatever adjoins it above its level, if that is its tips. */
export function withLostTips(outlined: Outlined, { width, height, data }: Plane): Outlined {
  const { region, levelAt } = outlined;
  const taken = new Uint8Array(data.length);
  const rim: number[] = [];
  for (let y = 1; y < region.height - 1; y++) {
    const start = (region.y + y) * width + region.x;
    for (let x = 1, i = y * region.width + 1; x < region.width - 1; x++, i++) {
      const own = region.data;
      if (own[i] === 0) continue;
      taken[start + x] = 1;
      if ((own[i - 1] & own[i + 1] & own[i - region.width] & own[i + region.width]) === 0)
        rim.push(start + x);
    }
  }
  const front = [...rim];
  const visit = (x: number, y: number): void => {
    const i = y * width + x;
    if (x < 0 || y < 0 || x >= width || y >= height || taken[i] !== 0 || !(data[i] > levelAt(x, y))) return;
    taken[i] = 1;
    front.push(i);
  };
  for (const i of front) {
    const x = i % width;
    const y = (i - x) / width;
    visit(x - 1, y);
    visit(x + 1, y);
    visit(x, y - 1);
    visit(x, y + 1);
    if (front.length - rim.length > LARGEST_TIP * region.area) return outlined;
  }
  const added = front.length - rim.length;
  if (added === 0) return outlined;
  const [whole] = regionsOf(runsOfMask({ width, height, data: taken }), 1);
  return hollowsOf(whole) - hollowsOf(region) <= MOST_HOLLOW * added ? { region: whole, levelAt } : outlined;
}
