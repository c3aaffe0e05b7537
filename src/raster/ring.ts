/**
 * A closed polygon in image coordinates, where pixel (0, 0) spans 0 to 1. The grain lies on its right, so it
 * runs clockwise on the screen round a grain and anticlockwise round a hole.
 */
export interface Ring {
  x: number[];
  y: number[];
}

/** The enclosed area; negative for a hole. */
export function signedArea({ x, y }: Ring): number {
  let twice = 0;
  for (let i = 0, before = x.length - 1; i < x.length; before = i++) {
    twice += (x[before] - x[i]) * (y[before] + y[i]);
  }
  return twice / 2;
}

/** Math.hypot, without the guard against overflow that makes it many times slower. */
export function norm(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

export function ringLength({ x, y }: Ring): number {
  let length = 0;
  for (let i = 0, before = x.length - 1; i < x.length; before = i++) {
    length += norm(x[i] - x[before], y[i] - y[before]);
  }
  return length;
}

/** The least and greatest position of the rings' points along the unit vector (ux, uy). */
export function extentAlong(rings: readonly Ring[], ux: number, uy: number): { low: number; high: number } {
  let low = Infinity;
  let high = -Infinity;
  for (const { x, y } of rings) {
    for (let i = 0; i < x.length; i++) {
      const position = x[i] * ux + y[i] * uy;
      if (position < low) low = position;
      if (position > high) high = position;
    }
  }
  return { low, high };
}
