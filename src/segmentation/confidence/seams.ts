/** What lies along the seams of a union. Between two grains the picture dips or steps; within one it does neither. */
import type { Plane } from '../../raster/types.js';
import { type Maps, SHARE } from '../network/maps.js';

type SeamMeans = Record<'edge' | 'depth' | 'dip' | 'step', number>;

/** Means over the seams' pixel sides, or zeros where there are none. The dip is measured down from `grey`. */
export function seamMeans(seams: number[], { data }: Plane, maps: Maps, grey: number): SeamMeans {
  const means = { edge: 0, depth: 0, dip: 0, step: 0 };
  const share = 2 / seams.length;
  for (let k = 0; k < seams.length; k += 2) {
    const near = seams[k];
    const far = seams[k + 1];
    means.edge += share * SHARE[Math.max(maps.edge[near], maps.edge[far])];
    means.depth += share * SHARE[maps.depth[near]];
    means.dip += share * (grey - (data[near] + data[far]) / 2);
    means.step +=
      share * Math.abs((data[2 * near - far] ?? data[near]) - (data[2 * far - near] ?? data[far]));
  }
  return means;
}
