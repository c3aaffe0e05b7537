import type { Random } from '../../numeric/random.js';
import { sum } from '../../numeric/statistics.js';
import { squaredDistance, type Points } from './points.js';

/** An index, drawn with probability in proportion to its weight. */
export function drawIndex(weights: ArrayLike<number>, random: Random): number {
  let rest = random.uniform() * sum(weights);
  let index = 0;
  while (index < weights.length - 1 && (rest -= weights[index]) >= 0) index++;
  return index;
}

/** k-means++ seeds: each is a point, drawn in proportion to its squared distance from the seeds so far. */
export function seedCentres(points: Points, clusters: number, random: Random): number[][] {
  const centres = [[...points[random.integer(points.length)]]];
  const nearest = new Float64Array(points.length).fill(Infinity);
  while (centres.length < clusters) {
    const last = centres[centres.length - 1];
    points.forEach((point, i) => (nearest[i] = Math.min(nearest[i], squaredDistance(point, last))));
    centres.push([...points[drawIndex(nearest, random)]]);
  }
  return centres;
}
