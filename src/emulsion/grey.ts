/** Makes a mask look like a micrograph: blurred, unevenly lit and noisy. */
import { type Random, randomStream } from '../numeric/random.js';
import type { Mask } from '../raster/types.js';

export interface GreyLook {
  background: number;
  grain: number;
  blur: number;
  noise: number;
  unevenLight: number;
}

/** A Gaussian has under 0.05% of its mass beyond this many standard deviations. */
const KERNEL_REACH = 3.5;
/** Noise is picked from a table of normal deviates, several times faster than drawing one for each pixel. */
const NOISE_BITS = 16;
let noiseTable: Float32Array | undefined;

function normalDeviates(): Float32Array {
  const random = randomStream(0, 'noise table');
  const table = new Float32Array(1 << NOISE_BITS);
  for (let i = 0; i < table.length; i += 2) {
    table[i] = random.normal();
    table[i + 1] = -table[i];
  }
  return table;
}

function gaussianKernel(sigma: number): Float32Array {
  const radius = Math.ceil(KERNEL_REACH * sigma);
  const kernel = Float32Array.from({ length: 2 * radius + 1 }, (_, i) =>
    i === radius ? 1 : Math.exp(-0.5 * ((i - radius) / sigma) ** 2),
  );
  const total = kernel.reduce((a, b) => a + b);
  return kernel.map((weight) => weight / total);
}

/**
 * The share of grain seen at each pixel. Spreading from the set pixels skips the empty background.
 * raster/blur.ts has a shorter kernel and mirrors at the frame, so using it would change the image that a seed gives.
 */
function blurred({ width, height, data }: Mask, sigma: number): Float32Array {
  const kernel = gaussianKernel(sigma);
  const radius = kernel.length >> 1;
  const result = new Float32Array(width * height);
  const row = new Float32Array(width + 2 * radius);
  for (let y = 0; y < height; y++) {
    row.fill(0);
    for (let x = 0; x < width; x++) {
      if (data[y * width + x] === 0) continue;
      for (let k = 0; k < kernel.length; k++) row[x + k] += kernel[k];
    }
    const firstTap = Math.max(0, radius - y);
    const endTap = Math.min(kernel.length, height + radius - y);
    for (let x = 0; x < width; x++) {
      const value = row[x + radius];
      if (value === 0) continue;
      for (let k = firstTap; k < endTap; k++) result[(y + k - radius) * width + x] += value * kernel[k];
    }
  }
  return result;
}

/** The light is brightest at a random point, and falls with the square of the distance from it. */
export function renderGrey(mask: Mask, look: GreyLook, random: Random): Uint8Array {
  const { width, height } = mask;
  const { background, noise } = look;
  const cover = blurred(mask, look.blur);
  const contrast = look.grain - background;
  const [spotX, spotY] = [width * random.uniform(), height * random.uniform()];
  const farthest = Math.max(spotX, width - spotX) ** 2 + Math.max(spotY, height - spotY) ** 2;
  const falloff = look.unevenLight / farthest;
  const deviates = (noiseTable ??= normalDeviates());
  const grey = new Uint8ClampedArray(width * height);
  for (let y = 0, i = 0, bits = 0; y < height; y++) {
    const rowLight = 1 - falloff * (y - spotY) * (y - spotY);
    for (let x = 0; x < width; x++, i++) {
      // One draw serves two pixels.
      bits = i & 1 ? bits >>> NOISE_BITS : random.integer(2 ** (2 * NOISE_BITS)) | 0;
      const light = rowLight - falloff * (x - spotX) * (x - spotX);
      grey[i] = light * (background + contrast * cover[i]) + noise * deviates[bits & (deviates.length - 1)];
    }
  }
  return new Uint8Array(grey.buffer);
}
