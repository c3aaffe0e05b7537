/**
 * A skewed or heavy-tailed lot takes several Gaussian classes to describe, and the more images there are, the
 * surer a mixture is of them. So classes are joined into one population unless the items thin out between them.
 */
import { dot, factorInPlace, solveFactored } from '../numeric/dense.js';
import { median } from '../numeric/quantiles.js';
import { mean, variance } from '../numeric/statistics.js';
import { membersOf } from './classes.js';
import type { StandardTable } from './general/table.js';
import { poissonTail, studentTails } from './tails.js';
import type { Labelling } from './types.js';

/** One population's tails may be as heavy as Student's law with these degrees of freedom. */
export const TAIL_DEGREES = 4;
/** A small class is the tail of a large one unless so many items so far out are less likely than this. */
const TAIL_CHANCE = 0.05;
/** A valley is under half as dense as the lower peak, or shallower but too many standard errors deep for chance. */
const VALLEY = { depth: 0.5, standardErrors: 3.5 };
/** The density is looked at in this many steps from one class's centre to the other's. */
const STEPS = 8;

interface Group {
  members: number[];
  mean: Float64Array;
  /** The lower triangle of the members' squares about their mean. */
  scatter: Float64Array;
}

/** Joins the nearest pair of classes that are not distinct, again and again, until all are. */
export function joinPopulations(table: StandardTable, labels: Labelling): Uint8Array {
  const classes = membersOf(labels).filter((members) => members.length > 0);
  const joined = new Uint8Array(labels.length);
  if (classes.length === 1) return joined;
  let groups = classes.map((members) => groupOf(table, members));
  let links = groups.flatMap((a, i) => groups.slice(0, i).flatMap((b) => linkOf(table, a, b)));
  while (links.length > 0) {
    const { pair } = links.reduce((a, b) => (b.distance < a.distance ? b : a));
    const union = groupOf(table, pair[0].members.concat(pair[1].members));
    groups = groups.filter((group) => !pair.includes(group));
    links = links.filter((link) => !link.pair.some((group) => pair.includes(group)));
    links.push(...groups.flatMap((other) => linkOf(table, union, other)));
    groups.push(union);
  }
  groups.forEach(({ members }, label) => members.forEach((item) => (joined[item] = label)));
  return joined;
}

function groupOf({ points }: StandardTable, members: number[]): Group {
  const size = points[0].length;
  const [centre, scatter] = [new Float64Array(size), new Float64Array(size * size)];
  for (const item of members) for (let i = 0; i < size; i++) centre[i] += points[item][i] / members.length;
  for (const item of members) {
    const point = points[item];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) scatter[i * size + j] += (point[i] - centre[i]) * (point[j] - centre[j]);
    }
  }
  return { members, mean: centre, scatter };
}

/** Fisher's discriminant, with correlations shrunk as far as the items are few. */
function directionBetween({ resolutions }: StandardTable, a: Group, b: Group): Float64Array {
  const size = resolutions.length;
  const count = a.members.length + b.members.length;
  const within = a.scatter.map((value, at) => (value + b.scatter[at]) / (count + 2 * size));
  for (let i = 0, at = 0; i < size; i++, at += size + 1) {
    within[at] = (a.scatter[at] + b.scatter[at]) / count + resolutions[i] ** 2;
  }
  factorInPlace(within, size);
  const gap = a.mean.map((value, i) => b.mean[i] - value);
  return solveFactored(within, gap);
}

/** The pair and how far apart it is, if it is one population; nothing if it is two. */
function linkOf(table: StandardTable, a: Group, b: Group): { pair: Group[]; distance: number }[] {
  const pair = a.members.length >= b.members.length ? [a, b] : [b, a];
  const direction = directionBetween(table, a, b);
  const [large, small] = pair.map(({ members }) => members.map((item) => dot(table.points[item], direction)));
  const blur = table.resolutions.reduce(
    (total, resolution, i) => total + (resolution * direction[i]) ** 2,
    0,
  );
  const [from, to] = [median(large), median(small)];
  const [largeVariance, smallVariance] = [variance(large) || 0, variance(small) || 0];
  const pooled =
    (large.length * largeVariance + small.length * smallVariance) / (large.length + small.length);
  const gap = Math.abs(to - from);
  if (!(gap > 0)) return [{ pair, distance: 0 }];
  // Student's law has variance ν/(ν − 2), and a tail may lie along any feature.
  const score = gap / Math.sqrt(((largeVariance + blur) * (TAIL_DEGREES - 2)) / TAIL_DEGREES);
  const expected = large.length * direction.length * studentTails(score, TAIL_DEGREES);
  const isTail = poissonTail(Math.ceil(small.length / 2), expected) > TAIL_CHANCE;
  const isDistinct = !isTail && hasValley(large.concat(small), from, to, Math.sqrt(pooled / 4 + blur));
  return isDistinct
    ? []
    : [{ pair, distance: Math.abs(mean(large) - mean(small)) / Math.sqrt(pooled + blur) }];
}

/** Whether a Gaussian kernel estimate of the density dips between two positions. */
export function hasValley(
  positions: readonly number[],
  from: number,
  to: number,
  bandwidth: number,
): boolean {
  const counts = Array.from({ length: STEPS + 1 }, (_, step) => {
    const at = from + ((to - from) * step) / STEPS;
    let count = 0;
    for (const position of positions) {
      const distance = (position - at) / bandwidth;
      if (Math.abs(distance) < 5) count += Math.exp(-0.5 * distance * distance);
    }
    return count;
  });
  const [peak, valley] = [Math.min(counts[0], counts[STEPS]), Math.min(...counts)];
  // A kernel count's variance is its mean over √2.
  const noise = Math.sqrt((peak + valley) / Math.SQRT2);
  return valley < VALLEY.depth * peak || peak - valley > VALLEY.standardErrors * noise;
}
