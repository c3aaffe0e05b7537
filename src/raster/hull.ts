import { extentAlong, norm, type Ring } from './ring.js';

/** Three points whose triangle has less than this area, in square pixels, are in line but for rounding. */
const IN_LINE = 1e-7;

/** Twice the area of the triangle; positive when it runs clockwise on the screen. */
function turn({ x, y }: Ring, a: number, b: number, c: number): number {
  return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
}

/** Half of Andrew's monotone chain: the indices of the points, taken in `order`, at which it turns clockwise. */
export function convexChain(points: Ring, order: readonly number[]): number[] {
  const chain: number[] = [];
  for (const next of order) {
    while (chain.length >= 2 && turn(points, chain[chain.length - 2], chain[chain.length - 1], next) <= 0) {
      chain.pop();
    }
    chain.push(next);
  }
  return chain;
}

/** The convex hull of the rings' points, clockwise. */
export function convexHull(rings: readonly Ring[]): Ring {
  const points =
    rings.length === 1 ? rings[0] : { x: rings.flatMap(({ x }) => x), y: rings.flatMap(({ y }) => y) };
  const { x, y } = points;
  const order = x.map((_, i) => i).sort((a, b) => x[a] - x[b] || y[a] - y[b]);
  const chain = convexChain(points, order)
    .slice(0, -1)
    .concat(convexChain(points, order.reverse()).slice(0, -1));
  const hull: Ring = { x: [], y: [] };
  let kept = chain[chain.length - 1];
  chain.forEach((point, i) => {
    if (turn(points, kept, point, chain[(i + 1) % chain.length]) < IN_LINE) return;
    hull.x.push(x[point]);
    hull.y.push(y[point]);
    kept = point;
  });
  return hull;
}

/** What calipers read on a convex polygon. */
export interface Calipers {
  feretMax: number;
  feretMin: number;
  /** The extent at right angles to the least Feret diameter. */
  length: number;
  /** The unit vector along which `length` is measured; it follows a side of the polygon. */
  ux: number;
  uy: number;
}

/** Rolls a pair of parallel jaws once round a clockwise convex polygon. */
export function calipers(hull: Ring): Calipers {
  const { x, y } = hull;
  const count = x.length;
  const reading = { feretMax: 0, feretMin: Infinity, length: 0, ux: 1, uy: 0 };
  let far = 1;
  for (let from = 0; from < count; from++) {
    const to = (from + 1) % count;
    for (;;) {
      reading.feretMax = Math.max(reading.feretMax, norm(x[far] - x[from], y[far] - y[from]));
      const next = (far + 1) % count;
      if (!(turn(hull, from, to, next) > turn(hull, from, to, far))) break;
      far = next;
    }
    const side = norm(x[to] - x[from], y[to] - y[from]);
    const width = turn(hull, from, to, far) / side;
    if (width < reading.feretMin) {
      reading.feretMin = width;
      reading.ux = (x[to] - x[from]) / side;
      reading.uy = (y[to] - y[from]) / side;
    }
  }
  const { low, high } = extentAlong([hull], reading.ux, reading.uy);
  reading.length = high - low;
  return reading;
}
