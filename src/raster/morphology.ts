import type { Plane } from './types.js';

/**
 * The largest (`sign` 1) or smallest (`sign` −1) value within `reach` along each row, transposed.
 * Van Herk's running extremes make the cost independent of the reach.
 */
function rowExtremesTransposed({ width, height, data }: Plane, reach: number, sign: 1 | -1): Plane {
  const size = 2 * reach + 1;
  const length = Math.ceil((width + 2 * reach) / size) * size;
  const line = new Float32Array(length).fill(-Infinity);
  const backward = new Float32Array(length);
  const forward = new Float32Array(length);
  const result = new Float32Array(data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) line[reach + x] = sign * data[y * width + x];
    for (let block = 0; block < length; block += size) {
      let rising = -Infinity;
      let falling = -Infinity;
      for (let i = block, j = block + size - 1; j >= block; i++, j--) {
        forward[i] = rising = line[i] > rising ? line[i] : rising;
        backward[j] = falling = line[j] > falling ? line[j] : falling;
      }
    }
    for (let x = 0; x < width; x++)
      result[x * height + y] = sign * Math.max(backward[x], forward[x + 2 * reach]);
  }
  return { width: height, height: width, data: result };
}

/** Grey dilation (`sign` 1) or erosion (`sign` −1) by a square of side 2 · `reach` + 1. */
export function extremesWithin(plane: Plane, reach: number, sign: 1 | -1): Plane {
  return rowExtremesTransposed(rowExtremesTransposed(plane, reach, sign), reach, sign);
}
