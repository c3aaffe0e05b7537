/** The partition from which EM starts: model-based agglomeration, as in R's mclust. */
import { dot, factorInPlace, scatterMatrix } from '../../../numeric/dense.js';
import type { Random } from '../../../numeric/random.js';
import { indexOfLargest, sum } from '../../../numeric/statistics.js';
import { gramMatrix, type Points, squaredDistance, standardised } from '../points.js';
import { eigen } from './axes.js';

/** Past this a full covariance has over a thousand parameters a cluster, and fitting eight kinds takes minutes. */
const MAX_FULL_DIMENSION = 50;
/** Agglomeration takes O(n³) time, so a larger table starts from a random sample of its rows. */
const MAX_AGGLOMERATED = 1000;
/** A principal component with less than this share of the first one's variance is rounding error. */
const LEAST_COMPONENT = 1e-12;

interface Agglomerate {
  members: number[];
  mean: readonly number[];
  /** The sum of squares about the mean. */
  squares: number;
  /** The scatter matrix; null while the group is a single point, or when only `squares` is needed. */
  scatter: Float64Array | null;
  cost: number;
}

/** Whether there are enough points, and few enough columns, to estimate full covariances. */
export function allowsFullCovariances(points: Points): boolean {
  return points[0].length < points.length && points[0].length <= MAX_FULL_DIMENSION;
}

/** U·√S, where U·S·Vᵀ are the standardised points: half-way to whitening, which would blur the clusters. */
function scaledComponents(points: Points): number[][] {
  const isTall = points.length > points[0].length;
  const origin = points[0].map(() => 0);
  const ones = points.map(() => 1);
  const { values, axes } = eigen(isTall ? scatterMatrix(points, ones, origin) : gramMatrix(points));
  const kept = [...values.keys()].filter((j) => values[j] > LEAST_COMPONENT * values[values.length - 1]);
  const roots = values.map((value) => value ** 0.25);
  return points.map((point, i) =>
    kept.map((j) => (isTall ? dot(point, axes[j]) / roots[j] : axes[j][i] * roots[j])),
  );
}

function pairWeight(a: Agglomerate, b: Agglomerate): number {
  return 1 / (1 / a.members.length + 1 / b.members.length);
}

function mergedSquares(a: Agglomerate, b: Agglomerate): number {
  return a.squares + b.squares + pairWeight(a, b) * squaredDistance(a.mean, b.mean);
}

function mergedScatter(a: Agglomerate, b: Agglomerate): Float64Array {
  const size = a.mean.length;
  const weight = pairWeight(a, b);
  const scatter = new Float64Array(size * size);
  for (let p = 0, at = 0; p < size; p++) {
    const gap = weight * (a.mean[p] - b.mean[p]);
    for (let q = 0; q < size; q++, at++) {
      scatter[at] = gap * (a.mean[q] - b.mean[q]) + (a.scatter?.[at] ?? 0) + (b.scatter?.[at] ?? 0);
    }
  }
  return scatter;
}

/**
 * The cost of the union of two groups with scatter W. Ward's is tr W. That for full covariances is
 * n·log(|W/n| + (tr W + floor)/n), whose second term stands in while a group is too small to have a volume.
 */
function mergedCost(a: Agglomerate, b: Agglomerate, floor: number | null): number {
  if (floor === null) return mergedSquares(a, b);
  const count = a.members.length + b.members.length;
  const size = a.mean.length;
  const logDet = count > size ? factorInPlace(mergedScatter(a, b), size) : NaN;
  const volume = Number.isNaN(logDet) ? 0 : Math.exp(logDet) / count ** size;
  return count * Math.log(volume + (mergedSquares(a, b) + floor) / count);
}

function merge(a: Agglomerate, b: Agglomerate, floor: number | null): Agglomerate {
  const members = [...a.members, ...b.members];
  return {
    members,
    mean: a.mean.map((value, j) => value + ((b.mean[j] - value) * b.members.length) / members.length),
    squares: mergedSquares(a, b),
    scatter: floor === null ? null : mergedScatter(a, b),
    cost: mergedCost(a, b, floor),
  };
}

/** Merges the pair of groups that saves most, until `clusters` remain. The points are centred. */
function agglomerate(points: Points, clusters: number, full: boolean): number[][] {
  const floor = full ? sum(points.map((x) => dot(x, x))) / (points.length * points[0].length) : null;
  const cost = floor === null ? 0 : Math.log(floor);
  const groups = points.map((mean, i): Agglomerate => ({
    members: [i],
    mean,
    squares: 0,
    scatter: null,
    cost,
  }));
  const saving = (a: Agglomerate, b: Agglomerate): number => a.cost + b.cost - mergedCost(a, b, floor);
  const savings = groups.map((a, i) => groups.slice(0, i).map((b) => saving(a, b)));
  while (groups.length > clusters) {
    const partners = savings.map(indexOfLargest);
    const later = indexOfLargest(savings.map((row, i) => (i > 0 ? row[partners[i]] : -Infinity)));
    const earlier = partners[later];
    const union = (groups[earlier] = merge(groups[earlier], groups[later], floor));
    groups.splice(later, 1);
    savings.splice(later, 1);
    for (const row of savings.slice(later)) row.splice(later, 1);
    groups.forEach((other, i) => {
      if (i !== earlier) savings[Math.max(i, earlier)][Math.min(i, earlier)] = saving(union, other);
    });
  }
  return groups.map((group) => group.members);
}

/** Labels from 0, or −1 for a row that was not sampled. One column is cut at its quantiles. */
export function startingPartition(rows: Points, clusters: number, random: Random): number[] {
  const points = standardised(rows, 'column');
  const labels = points.map(() => -1);
  const order = [...points.keys()];
  if (points[0].length === 1) {
    order.sort((a, b) => points[a][0] - points[b][0]);
    order.forEach((i, rank) => (labels[i] = Math.floor(((rank + 0.5) * clusters) / order.length)));
    return labels;
  }
  const sample = order.length > MAX_AGGLOMERATED ? random.shuffle(order).slice(0, MAX_AGGLOMERATED) : order;
  const components = scaledComponents(sample.map((i) => points[i]));
  agglomerate(components, clusters, allowsFullCovariances(points)).forEach((members, label) => {
    for (const member of members) labels[sample[member]] = label;
  });
  return labels;
}
