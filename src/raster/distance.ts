import { scratch } from '../numeric/scratch.js';
import type { Mask } from './types.js';

const [apexes, lifts, starts] = [scratch(Int32Array), scratch(Float64Array), scratch(Float64Array)];

/**
 * The exact Euclidean distance from each pixel to the nearest background pixel, for a mask with an empty margin.
 * Columns first, then the lower envelope of parabolas along each run of a row (Felzenszwalb and Huttenlocher).
 * `distance` takes the result, and must start as zeros.
 */
export function distanceTransform(
  { width, height, data }: Mask,
  distance: Float32Array = new Float32Array(data.length),
): Float32Array {
  for (let i = width; i < data.length; i++) if (data[i] !== 0) distance[i] = distance[i - width] + 1;
  for (let i = data.length - width - 1; i >= 0; i--) {
    if (distance[i] > distance[i + width] + 1) distance[i] = distance[i + width] + 1;
  }
  const apex = apexes(width);
  const lift = lifts(width);
  const from = starts(width + 1);
  for (let row = width; row < (height - 1) * width; row += width) {
    for (let x = 1; x < width; x++) {
      if (data[row + x] === 0) continue;
      const first = x;
      let top = 0;
      apex[0] = x - 1;
      lift[0] = (x - 1) * (x - 1);
      from[0] = -Infinity;
      for (; ; x++) {
        const own = distance[row + x] * distance[row + x] + x * x;
        let crossing = (own - lift[top]) / (2 * (x - apex[top]));
        while (crossing <= from[top]) crossing = (own - lift[--top]) / (2 * (x - apex[top]));
        apex[++top] = x;
        lift[top] = own;
        from[top] = crossing;
        if (data[row + x] === 0) break;
      }
      from[top + 1] = Infinity;
      for (let at = first, k = 0; at < x; at++) {
        while (from[k + 1] < at) k++;
        distance[row + at] = Math.sqrt(lift[k] + at * (at - 2 * apex[k]));
      }
    }
  }
  return distance;
}
