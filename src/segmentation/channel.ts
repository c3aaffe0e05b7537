import type { Picture } from '../imaging/types.js';
import type { Box, Plane, Samples } from '../raster/types.js';
import type { Channel } from './types.js';

const COLOUR_WEIGHTS: Record<Exclude<Channel, 'grey'>, readonly [number, number, number]> = {
  red: [1, 0, 0],
  green: [0, 1, 0],
  blue: [0, 0, 1],
  'red-green': [1, -1, 0],
  'yellow-blue': [0.5, 0.5, -1],
};

/** Adds `weight` times the block means of a box of samples to a plane. Blocks at the far sides may be smaller. */
function addBlockMeans(
  plane: Plane,
  samples: Samples,
  stride: number,
  box: Box,
  bin: number,
  weight: number,
): void {
  const { width, height, data } = plane;
  const columns = new Float64Array(box.width);
  for (let y = 0; y < height; y++) {
    const rows = Math.min(bin, box.height - y * bin);
    columns.fill(0);
    for (let row = 0; row < rows; row++) {
      const start = (box.y + y * bin + row) * stride + box.x;
      for (let x = 0; x < columns.length; x++) columns[x] += samples[start + x];
    }
    for (let x = 0, column = 0; x < width; x++) {
      const count = Math.min(bin, box.width - column);
      let total = 0;
      for (const end = column + count; column < end; column++) total += columns[column];
      data[y * width + x] += (weight * total) / (rows * count);
    }
  }
}

/** One channel of a box of a picture, averaged over blocks of `bin` × `bin` pixels. A grey picture has only grey. */
export function planeOf(picture: Picture, channel: Channel, box: Box, bin: number): Plane {
  const width = Math.ceil(box.width / bin);
  const height = Math.ceil(box.height / bin);
  const plane = { width, height, data: new Float32Array(width * height) };
  const { colour, grey } = picture;
  if (channel !== 'grey' && colour) {
    COLOUR_WEIGHTS[channel].forEach((weight, index) => {
      if (weight !== 0) addBlockMeans(plane, colour[index], picture.width, box, bin, weight);
    });
  } else if (bin > 1) {
    addBlockMeans(plane, grey, picture.width, box, bin, 1);
  } else {
    for (let y = 0; y < height; y++) {
      const start = (box.y + y) * picture.width + box.x;
      plane.data.set(grey.subarray(start, start + width), y * width);
    }
  }
  return plane;
}
