/**
 * The least diameter, in pixels, at which a grain can be sized or classed; the averaged measures give their own in
 * the registry. `bench/resolution.mjs` measures them: sizes are then within 10%, and 95% of grains classed rightly.
 */
import type { ShapeClass } from './types.js';

export const LEAST_SIZED = 4;

/** Small hexagons pass for round or irregular, so those three classes need the same resolution. */
export const LEAST_CLASSED: Record<ShapeClass, number> = {
  rod: 5,
  triangle: 10,
  hexagon: 14,
  round: 14,
  other: 14,
};

/** Whether a grain is large enough for the class that it was given to be believed. */
export function isClassed(diameter: number, shape: ShapeClass): boolean {
  return diameter >= LEAST_CLASSED[shape];
}
