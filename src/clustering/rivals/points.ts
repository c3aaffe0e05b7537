import { withinSpan } from '../../models/conjugate/whitening.js';
import { dot, weightedMean } from '../../numeric/dense.js';

/** A row an item. */
export type Points = readonly (readonly number[])[];

export function squaredDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let j = 0; j < a.length; j++) total += (a[j] - b[j]) * (a[j] - b[j]);
  return total;
}

/**
 * The points less their mean and without their constant columns, scaled to unit variance: each column on its
 * own, or all by one factor, which keeps the geometry and frees tolerances from the units.
 */
export function standardised(points: Points, by: 'column' | 'table'): number[][] {
  const mean = weightedMean(points, new Float64Array(points.length).fill(1));
  const varying = [...mean.keys()].filter((j) => points.some((point) => point[j] !== points[0][j]));
  const squares = mean.map(() => 0);
  for (const point of points) for (const j of varying) squares[j] += (point[j] - mean[j]) ** 2;
  const pooled = squares.reduce((total, value) => total + value, 0) / varying.length;
  const spread = squares.map((own) => Math.sqrt((by === 'column' ? own : pooled) / (points.length - 1)));
  return points.map((point) => varying.map((j) => (point[j] - mean[j]) / spread[j]));
}

/** The same points in at most n coordinates, so that d = 1,000 costs a method of distances no more than d = n. */
export function spanCoordinates(points: Points): Points {
  if (points[0].length <= points.length) return points;
  return withinSpan(points.map((point) => Float64Array.from(point))).map((point) => [...point]);
}

/** Whether at least `count` of the points differ from one another. */
export function hasDistinct(points: Points, count: number): boolean {
  const distinct: (readonly number[])[] = [];
  for (const point of points) {
    if (distinct.every((other) => other.some((value, j) => value !== point[j]))) distinct.push(point);
    if (distinct.length >= count) return true;
  }
  return false;
}

/** The inner product of every pair of points. */
export function gramMatrix(points: Points): number[][] {
  const lower = points.map((point, i) => points.slice(0, i + 1).map((other) => dot(point, other)));
  return lower.map((row, i) => lower.map((other, j) => (j <= i ? row[j] : other[i])));
}
