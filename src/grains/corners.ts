/** The sharp corners and straight sides of a traced ring. Indices may run past the ring's end, and wrap. */
import { norm, type Ring } from '../raster/ring.js';

/** A line through (x, y) along the unit vector (ux, uy). */
export interface Line {
  x: number;
  y: number;
  ux: number;
  uy: number;
}

/** A corner turns by more than 55°. Pixel steps on a curve turn less; a square turns 90°. */
const CORNER_COSINE = Math.cos((55 * Math.PI) / 180);
/** A digitised line strays up to half a pixel from its true course; the rest allows for noise. */
const STRAIGHT_TOLERANCE = 0.8;
/** Fewer points than this always lie near some line. */
const FEWEST_LINE_POINTS = 4;

/** The points at which the ring turns sharply and most, judged `reach` points to either side. */
export function findCorners({ x, y }: Ring, reach: number): number[] {
  const count = x.length;
  const cosines = x.map((_, i) => {
    const before = i >= reach ? i - reach : i - reach + count;
    const after = i + reach < count ? i + reach : i + reach - count;
    const inX = x[i] - x[before];
    const inY = y[i] - y[before];
    const outX = x[after] - x[i];
    const outY = y[after] - y[i];
    return (inX * outX + inY * outY) / Math.sqrt((inX * inX + inY * inY) * (outX * outX + outY * outY));
  });
  const corners: number[] = [];
  for (let i = 0; i < count; i++) {
    let sharpest = cosines[i] < CORNER_COSINE;
    for (let step = 1; sharpest && step <= reach; step++) {
      sharpest =
        cosines[i] < cosines[(i - step + count) % count] && cosines[i] <= cosines[(i + step) % count];
    }
    if (sharpest) corners.push(i);
  }
  return corners;
}

/** The least-squares line through points `first` to `last`, or null when they are not straight. */
export function fitSide({ x, y }: Ring, first: number, last: number): Line | null {
  const points = last - first + 1;
  if (points < FEWEST_LINE_POINTS) return null;
  const count = x.length;
  let meanX = 0;
  let meanY = 0;
  for (let i = first; i <= last; i++) {
    meanX += x[i % count];
    meanY += y[i % count];
  }
  meanX /= points;
  meanY /= points;
  let stretch = 0;
  let shear = 0;
  for (let i = first; i <= last; i++) {
    const dx = x[i % count] - meanX;
    const dy = y[i % count] - meanY;
    stretch += dx * dx - dy * dy;
    shear += 2 * dx * dy;
  }
  const angle = Math.atan2(shear, stretch) / 2;
  const line = { x: meanX, y: meanY, ux: Math.cos(angle), uy: Math.sin(angle) };
  for (let i = first; i <= last; i++) {
    const offset = (x[i % count] - meanX) * line.uy - (y[i % count] - meanY) * line.ux;
    if (Math.abs(offset) > STRAIGHT_TOLERANCE) return null;
  }
  return line;
}

/** Where two sides meet, if that is within `reach` pixels of (x, y). */
export function meetingPoint(a: Line, b: Line, x: number, y: number, reach: number): [number, number] | null {
  const along = ((b.x - a.x) * b.uy - (b.y - a.y) * b.ux) / (a.ux * b.uy - a.uy * b.ux);
  const meetX = a.x + along * a.ux;
  const meetY = a.y + along * a.uy;
  return norm(meetX - x, meetY - y) <= reach ? [meetX, meetY] : null;
}
