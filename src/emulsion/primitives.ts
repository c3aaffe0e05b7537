/**
 * The grain shapes, as convex polygons of unit area with the centroid at the origin. A grain is a primitive
 * scaled by r, so its area is r². Coordinates are the image's: x to the right, y down.
 */
import type { Random } from '../numeric/random.js';

export const PRIMITIVE_NAMES = ['triangle', 'rod', 'hexagon', 'disc', 'blob'] as const;
export type PrimitiveName = (typeof PRIMITIVE_NAMES)[number];

export interface Point {
  x: number;
  y: number;
}

/** The vertices of a convex polygon, clockwise as seen in the image. */
export type Polygon = readonly Point[];

/** The paper's rod is five times as tall as it is wide. */
export const ROD_ASPECT = 5;
/** Cutting a third off both ends of each side of a triangle leaves the regular hexagon. */
export const REGULAR_HEXAGON_CUT = 1 / 3;
/** With this many sides, a polygon strays from its circle by under 0.03% of the radius. */
const CURVE_VERTICES = 128;
/** A support function 1 + Σ aₖ cos(kφ + pₖ) is convex while Σ (k² − 1) aₖ < 1; these sum to 0.8. */
const BLOB_HARMONICS = [
  { order: 2, amplitude: 0.12 },
  { order: 3, amplitude: 0.0325 },
  { order: 4, amplitude: 0.012 },
];

/** The polygon moved and scaled to unit area about its centroid. */
function normalised(polygon: Polygon): Polygon {
  let area = 0;
  let momentX = 0;
  let momentY = 0;
  polygon.forEach((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const wedge = (from.x * to.y - to.x * from.y) / 2;
    area += wedge;
    momentX += (wedge * (from.x + to.x)) / 3;
    momentY += (wedge * (from.y + to.y)) / 3;
  });
  const scale = 1 / Math.sqrt(area);
  return polygon.map(({ x, y }) => ({ x: (x - momentX / area) * scale, y: (y - momentY / area) * scale }));
}

/** Equilateral, apex up: base 2·3^(−1/4), height 3^(1/4). */
export const TRIANGLE: Polygon = normalised([
  { x: 0, y: -Math.sqrt(3) },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
]);

/** An upright rectangle, `aspect` times as tall as it is wide. */
export function rod(aspect: number = ROD_ASPECT): Polygon {
  return normalised([
    { x: -1, y: -aspect },
    { x: 1, y: -aspect },
    { x: 1, y: aspect },
    { x: -1, y: aspect },
  ]);
}

/** The triangle with the share `cut`, in (0, ½), cut off both ends of each side. It stands on a side. */
export function hexagon(cut: number = REGULAR_HEXAGON_CUT): Polygon {
  return normalised(
    TRIANGLE.flatMap((from, i) => {
      const to = TRIANGLE[(i + 1) % TRIANGLE.length];
      return [cut, 1 - cut].map((t) => ({
        x: from.x + t * (to.x - from.x),
        y: from.y + t * (to.y - from.y),
      }));
    }),
  );
}

/** The convex curve whose support function is 1 + Σ amplitude · cos(order · φ + phase). */
function smoothCurve(harmonics: readonly { order: number; amplitude: number; phase: number }[]): Polygon {
  return normalised(
    Array.from({ length: CURVE_VERTICES }, (_, i) => {
      const angle = (2 * Math.PI * i) / CURVE_VERTICES;
      let support = 1;
      let slope = 0;
      for (const { order, amplitude, phase } of harmonics) {
        support += amplitude * Math.cos(order * angle + phase);
        slope -= order * amplitude * Math.sin(order * angle + phase);
      }
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return { x: support * cos - slope * sin, y: support * sin + slope * cos };
    }),
  );
}

export const ROD: Polygon = rod();
export const HEXAGON: Polygon = hexagon();
export const DISC: Polygon = smoothCurve([]);

/** A smooth, convex, irregular outline like a pebble's, at most 1.3 times as long as it is wide. */
export function randomBlob(random: Random): Polygon {
  return smoothCurve(
    BLOB_HARMONICS.map(({ order, amplitude }) => ({
      order,
      amplitude: amplitude * random.uniform(),
      phase: 2 * Math.PI * random.uniform(),
    })),
  );
}
