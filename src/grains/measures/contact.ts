import { norm, signedArea } from '../../raster/ring.js';
import type { LabelImage } from '../../raster/types.js';
import type { GrainGeometry } from './geometry.js';

/** A pixel side stands for the length of the chord through this many sides before and after it, shared among them. */
const REACH = 3;

/** Whether grains lie on both sides of the pixel side whose midpoint is (x, y). */
function isShared({ width, height, data }: LabelImage, x: number, y: number): boolean {
  if (x === 0 || y === 0 || x === width || y === height) return false;
  const after = Math.floor(y) * width + Math.floor(x);
  return data[after] !== 0 && data[after - (Number.isInteger(x) ? 1 : width)] !== 0;
}

/** The share of the outline round a grain's pieces that borders other grains. Counting sides would favour diagonal stretches by √2. */
export function contactOf({ labels, traced }: GrainGeometry): number {
  let [touching, whole] = [0, 0];
  for (const { x, y } of traced.filter((ring) => signedArea(ring) > 0)) {
    // The chord must not go right round a speck.
    const reach = Math.min(REACH, x.length >> 2);
    for (let i = 0; i < x.length; i++) {
      const before = (i + x.length - reach) % x.length;
      const after = (i + reach) % x.length;
      const length = norm(x[after] - x[before], y[after] - y[before]) / (2 * reach);
      whole += length;
      if (isShared(labels, x[i], y[i])) touching += length;
    }
  }
  return touching / whole;
}
