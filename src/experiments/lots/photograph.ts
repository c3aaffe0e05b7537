/** Dark grains on a mottled film, as a transmission microscope shows them. Overlaps are darker. */
import type { Random } from '../../numeric/random.js';
import { blur } from '../../raster/blur.js';

export const FIELD_SIDE = 320;
const GROUND = 180;
/** In grey levels. */
const [NOISE, MOTTLE] = [6, 4];
const MOTTLE_BLUR = 2;

export interface Blob {
  x: number;
  y: number;
  /** Area-equivalent, in pixels. */
  diameter: number;
  /** Of a regular polygon that is stretched by `aspect`; 0 for a round-ended rod. */
  sides: number;
  aspect: number;
  angle: number;
  /** −ln of the share of light that passes. */
  density: number;
}

/** Roughly how far a point of the grain's own frame lies outside its outline. */
function distanceOutside({ diameter, sides, aspect }: Blob): (u: number, v: number) => number {
  const area = (Math.PI / 4) * diameter ** 2;
  if (sides === 0) {
    const radius = Math.sqrt(area / (Math.PI + 4 * (aspect - 1)));
    return (u, v) => Math.hypot(Math.max(0, Math.abs(u) - radius * (aspect - 1)), v) - radius;
  }
  const apothem = Math.sqrt(area / (aspect * sides * Math.tan(Math.PI / sides)));
  const turns = Array.from({ length: sides }, (_, side) => (2 * Math.PI * side) / sides);
  const normals = turns.map((turn) => [Math.cos(turn) / aspect, Math.sin(turn)]);
  return (u, v) => normals.reduce((most, [x, y]) => Math.max(most, x * u + y * v), -Infinity) - apothem;
}

export function photograph(blobs: readonly Blob[], blurPixels: number, random: Random): Uint8Array {
  const size = { width: FIELD_SIDE, height: FIELD_SIDE };
  const densities = new Float32Array(FIELD_SIDE ** 2);
  for (const blob of blobs) {
    const outside = distanceOutside(blob);
    const reach = 0.8 * blob.diameter * Math.sqrt(blob.aspect) + 1;
    const [cos, sin] = [Math.cos(blob.angle), Math.sin(blob.angle)];
    for (let y = Math.max(0, Math.ceil(blob.y - reach)); y < Math.min(FIELD_SIDE, blob.y + reach); y++) {
      for (let x = Math.max(0, Math.ceil(blob.x - reach)); x < Math.min(FIELD_SIDE, blob.x + reach); x++) {
        const [dx, dy] = [x - blob.x, y - blob.y];
        const covered = Math.min(1, Math.max(0, 0.5 - outside(dx * cos + dy * sin, dy * cos - dx * sin)));
        densities[y * FIELD_SIDE + x] += covered * blob.density;
      }
    }
  }
  const light = { ...size, data: densities.map((density) => GROUND * Math.exp(-density)) };
  const mottle = { ...size, data: densities.map(() => random.normal()) };
  blur(light, blurPixels);
  blur(mottle, MOTTLE_BLUR);
  // Blurring white noise by σ divides its standard deviation by 2σ√π.
  const gain = MOTTLE * 2 * MOTTLE_BLUR * Math.sqrt(Math.PI);
  const grey = light.data.map((value, i) => value + gain * mottle.data[i] + NOISE * random.normal());
  return new Uint8Array(Uint8ClampedArray.from(grey).buffer);
}
