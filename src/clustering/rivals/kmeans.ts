import { kmeans } from 'ml-kmeans';
import type { Random } from '../../numeric/random.js';
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import { type Points, squaredDistance } from './points.js';
import { seedCentres } from './seeding.js';

/** Lloyd's algorithm stops at a local minimum; ten starts is the usual cure. */
const STARTS = 10;
const MAX_ITERATIONS = 300;

/** k-means: the partition with the least within-cluster sum of squares over several k-means++ starts. */
export function kMeans(points: Points, clusters: number, random: Random): number[] {
  const data = points.map((point) => [...point]);
  const fits = Array.from({ length: STARTS }, () =>
    kmeans(data, clusters, {
      initialization: seedCentres(points, clusters, random),
      maxIterations: MAX_ITERATIONS,
      tolerance: 0,
    }),
  );
  const scores = fits.map(
    (fit) => -sum(data.map((x, i) => squaredDistance(x, fit.centroids[fit.clusters[i]]))),
  );
  return fits[indexOfLargest(scores)].clusters;
}
