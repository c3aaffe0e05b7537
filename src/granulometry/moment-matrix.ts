/** z = Mx for any convex primitives and any line directions. */
import type { Point, Polygon } from '../emulsion/primitives.js';
import { GranuloError } from '../errors.js';
import { dot } from '../numeric/dense.js';

/** The orders of the moments in z and x. */
export const ORDERS = [1, 2] as const;
/** Gauss's two points on [0, 1]. They integrate the cube of a linear function exactly. */
const GAUSS_POINTS = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];
/**
 * Each column of M must differ from every mixture of the others by this share of its length. Moments from
 * pixels are good to about 1%, so a smaller difference leaves nothing of x but error.
 */
const LEAST_DISTINCTNESS = 0.01;

/** The length of a convex polygon's horizontal chord at a height that no vertex has. */
function chordAt(polygon: Polygon, height: number): number {
  const crossings = polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    if (from.y < height === to.y < height) return [];
    return from.x + ((to.x - from.x) * (height - from.y)) / (to.y - from.y);
  });
  return crossings.length > 0 ? Math.max(...crossings) - Math.min(...crossings) : 0;
}

/** μ^(k) = ∫ chord^(k+1) / area for each of `ORDERS`, of a convex polygon scaled to unit area. */
function chordMoments(polygon: Polygon, degrees: number): number[] {
  const [ux, uy] = [Math.cos((degrees * Math.PI) / 180), -Math.sin((degrees * Math.PI) / 180)];
  const turned = polygon.map(({ x, y }): Point => ({ x: x * ux + y * uy, y: y * ux - x * uy }));
  const heights = turned.map(({ y }) => y).sort((a, b) => a - b);
  // Between the heights of its vertices, the chord is linear.
  const chords = heights.slice(1).flatMap((top, i) => {
    const depth = top - heights[i];
    return GAUSS_POINTS.map((at) => ({
      length: chordAt(turned, heights[i] + at * depth),
      weight: depth / 2,
    }));
  });
  const integral = (power: number): number =>
    chords.reduce((sum, { length, weight }) => sum + weight * length ** power, 0);
  return ORDERS.map((order) => integral(order + 1) / integral(1) ** (1 + order / 2));
}

/** Refuses vertices that do not go once round a convex shape, in either sense. */
export function checkConvex(polygon: Polygon, name: string): void {
  const sides = polygon
    .map((from, i) => {
      const to = polygon[(i + 1) % polygon.length];
      return { x: to.x - from.x, y: to.y - from.y };
    })
    .filter(({ x, y }) => x !== 0 || y !== 0);
  const turns = sides.map((a, i) => {
    const b = sides[(i + 1) % sides.length];
    return Math.atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
  });
  const rounding = 1e-9;
  const turning = turns.reduce((sum, turn) => sum + Math.abs(turn), 0);
  const doublesBack = turns.some((turn) => Math.abs(turn) > Math.PI - rounding);
  if (doublesBack || !(Math.abs(turning - 2 * Math.PI) < rounding)) {
    throw new GranuloError(
      `The primitive ${name} is not a convex polygon. List its {x, y} vertices in order.`,
    );
  }
}

/**
 * M for convex primitives, each taken at unit area, and lines at `directions`, in degrees anticlockwise from
 * horizontal. Its rows follow z: μ¹ in each direction, then μ². Its columns follow x: each primitive at order 1,
 * then at order 2. The paper's M is that of a triangle and a rod at [90, 0].
 */
export function momentMatrix(polygons: readonly Polygon[], directions: readonly number[]): number[][] {
  polygons.forEach((polygon, i) => checkConvex(polygon, String(i + 1)));
  if (!directions.every(Number.isFinite))
    throw new GranuloError('Each direction must be an angle in degrees.');
  const moments = directions.map((degrees) => polygons.map((polygon) => chordMoments(polygon, degrees)));
  return ORDERS.flatMap((rowOrder, k) =>
    moments.map((row) => ORDERS.flatMap((order) => row.map((one) => (order === rowOrder ? one[k] : 0)))),
  );
}

/** What is left of the last vector after taking out all that the earlier ones explain (Gram–Schmidt). */
function unexplained(vectors: readonly number[][]): number[] {
  const basis: number[][] = [];
  let rest: number[] = [];
  for (const vector of vectors) {
    rest = vector;
    for (const axis of basis) {
      const along = dot(rest, axis) / dot(axis, axis);
      rest = rest.map((value, i) => value - along * axis[i]);
    }
    if (dot(rest, rest) > Number.EPSILON * dot(vector, vector)) basis.push(rest);
  }
  return rest;
}

/**
 * Gives the function from z to x: M⁻¹z, or the least-squares solution when there are more directions than
 * primitives. Refuses an ill-conditioned M, and names the primitives that cannot be told apart.
 */
export function solverOf(
  matrix: readonly number[][],
  names: readonly string[],
): (z: readonly number[]) => number[] {
  if (matrix.length < ORDERS.length * names.length) {
    throw new GranuloError(`${names.length} primitives need at least ${names.length} directions.`);
  }
  const columns = matrix[0].map((_, i) => matrix.map((row) => row[i]));
  const rests = columns.map((column, i) => unexplained([...columns.toSpliced(i, 1), column]));
  const distinctness = rests.map((rest, i) => Math.sqrt(dot(rest, rest) / dot(columns[i], columns[i])));
  const confused = names.filter((_, i) =>
    ORDERS.some((__, k) => distinctness[k * names.length + i] < LEAST_DISTINCTNESS),
  );
  if (confused.length > 0) {
    throw new GranuloError(
      `M is ill-conditioned: in these directions, ${confused.join(', ')} cannot be told from a mixture of the ` +
        `other primitives (the moments differ by ${(100 * Math.min(...distinctness)).toFixed(2)}%, and ` +
        `${100 * LEAST_DISTINCTNESS}% is needed). Leave out a primitive, or use other directions.`,
    );
  }
  return (z) => rests.map((rest) => dot(rest, z) / dot(rest, rest));
}
