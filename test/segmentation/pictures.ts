/** Small micrographs of known shapes: drawn by area coverage, then blurred, lit and made noisy. */
import { expect } from 'vitest';
import { micrographOf } from '../../src/imaging/micrograph.js';
import { readSettingsSchema } from '../../src/imaging/settings.js';
import type { Micrograph, Picture } from '../../src/imaging/types.js';
import { randomStream } from '../../src/numeric/random.js';
import { blur } from '../../src/raster/blur.js';
import type { Samples } from '../../src/raster/types.js';
import { segment } from '../../src/segmentation/segment.js';
import { segmentSettingsSchema } from '../../src/segmentation/settings.js';
import type { Segmentation } from '../../src/segmentation/types.js';

export const [WIDTH, HEIGHT] = [243, 200];

/** How far a point lies inside a shape, in pixels; negative outside. */
export type Shape = (x: number, y: number) => number;

export const disc =
  (centreX: number, centreY: number, radius: number): Shape =>
  (x, y) =>
    radius - Math.sqrt((x - centreX) ** 2 + (y - centreY) ** 2);

export function rod(centreX: number, centreY: number, length: number, width: number, angle: number): Shape {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (x, y) =>
    Math.min(
      length / 2 - Math.abs((x - centreX) * cos + (y - centreY) * sin),
      width / 2 - Math.abs((y - centreY) * cos - (x - centreX) * sin),
    );
}

/** Twelve shapes on a grid, off the pixel centres. */
export function grid(shapeAt: (x: number, y: number, index: number) => Shape | Shape[]): Shape[] {
  return Array.from({ length: 12 }, (_, i) =>
    shapeAt(31.3 + 60.17 * (i % 4), 35.6 + 64.23 * Math.floor(i / 4), i),
  ).flat();
}

export const discs = (radius: number): Shape[] => grid((x, y) => disc(x, y, radius));

/** From 0 outside the shapes to 1 inside, or to what `fill` makes of the depth. */
export function cover(
  shapes: Shape[],
  fill = (depth: number): number => Math.min(1, depth + 0.5),
): Float32Array {
  return Float32Array.from({ length: WIDTH * HEIGHT }, (_, i) => {
    let depth = -Infinity;
    for (const shape of shapes) depth = Math.max(depth, shape(i % WIDTH, Math.floor(i / WIDTH)));
    return depth > -0.5 ? fill(depth) : 0;
  });
}

export function greyOf(
  covered: Float32Array,
  { ground = 60, grain = 180, noise = 5, sigma = 0.8, lightAtLeft = 1, seed = 1 } = {},
): Uint8Array {
  const data = covered.slice();
  blur({ width: WIDTH, height: HEIGHT, data }, sigma);
  const random = randomStream(seed, 'picture');
  const lit = data.map((share, i) => {
    const light = lightAtLeft + ((1 - lightAtLeft) * (i % WIDTH)) / WIDTH;
    return light * (ground + (grain - ground) * share) + noise * random.normal();
  });
  return new Uint8Array(new Uint8ClampedArray(lit));
}

export function maskOf(shapes: Shape[], [ground, grain] = [0, 255]): Uint8Array {
  return Uint8Array.from(cover(shapes), (share) => (share > 0.5 ? grain : ground));
}

export function micrograph(grey: Samples, read: object = {}, changes: Partial<Picture> = {}): Micrograph {
  const settings = readSettingsSchema.parse({ infoBar: 0, annotations: false, ...read });
  return micrographOf({ width: WIDTH, height: HEIGHT, grey, colour: null, ...changes }, settings);
}

/** A segmentation, with the area-equivalent diameter of each grain in rising order. */
export async function found(
  image: Micrograph | Samples,
  settings: object = {},
): Promise<Segmentation & { diameters: number[] }> {
  const result = await segment(
    'field' in image ? image : micrograph(image),
    segmentSettingsSchema.parse(settings),
  );
  const { data, count } = result.labels();
  const areas = new Array<number>(count + 1).fill(0);
  for (const label of data) areas[label]++;
  const diameters = areas.slice(1).map((area) => 2 * Math.sqrt(area / Math.PI));
  return { ...result, diameters: diameters.sort((a, b) => a - b) };
}

/** The largest relative error of any of the values. */
export const worstError = (values: number[], exact: number): number =>
  Math.max(...values.map((value) => Math.abs(value / exact - 1)));

/** That the twelve `discs(14)` were found, at their size. */
export function expectDiscs({ diameters }: { diameters: number[] }, tolerance = 0.02): void {
  expect(diameters).toHaveLength(12);
  expect(worstError(diameters, 28)).toBeLessThan(tolerance);
}
