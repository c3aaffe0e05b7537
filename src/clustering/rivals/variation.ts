import { indexOfLargest } from '../../numeric/statistics.js';
import { coClustering } from '../weighted-partitions.js';
import type { Points } from './points.js';

/** Searches start from the best few of this many evenly spaced draws. */
const CANDIDATE_DRAWS = 20;
const SEARCHES = 3;
/** A smaller gain is rounding error, and taking it could cycle for ever. */
const LEAST_GAIN = 1e-9;

/** For each pair of items, the share of the draws in which they are together. */
export function similarityMatrix(draws: Points): Float64Array[] {
  const weighted = draws.map((labels) => ({ labels, weight: 1 }));
  return coClustering(weighted, [...draws[0].keys()]).map((row) =>
    Float64Array.from(row).map((count) => count / draws.length),
  );
}

/** A partition, with each cluster's size and each item's total similarity to each cluster. */
class SimilaritySums {
  readonly sizes: number[];
  private readonly ties: Float64Array[];

  constructor(
    private readonly similarity: readonly Float64Array[],
    readonly labels: number[],
    clusters: number,
  ) {
    this.sizes = new Array<number>(clusters).fill(0);
    this.ties = this.sizes.map(() => new Float64Array(labels.length));
    labels.forEach((label, item) => this.count(item, label, 1));
  }

  move(item: number, label: number): void {
    this.count(item, this.labels[item], -1);
    this.count(item, label, 1);
    this.labels[item] = label;
  }

  /** n times the bound, less a term that is the same for every partition. */
  loss(): number {
    return this.labels.reduce(
      (total, k, item) => total + Math.log(this.sizes[k] / this.ties[k][item] ** 2),
      0,
    );
  }

  private count(item: number, label: number, sign: number): void {
    const [ties, row] = [this.ties[label], this.similarity[item]];
    this.sizes[label] += sign;
    for (let j = 0; j < row.length; j++) ties[j] += sign * row[j];
  }
}

/** Moves single items while that lowers the loss. */
function descend(tally: SimilaritySums): SimilaritySums {
  for (let loss = tally.loss(), before = Infinity; loss < before;) {
    before = loss;
    for (let item = 0; item < tally.labels.length; item++) {
      for (let label = 0; label < tally.sizes.length; label++) {
        const own = tally.labels[item];
        if (label === own) continue;
        tally.move(item, label);
        const moved = tally.loss();
        if (moved < loss - LEAST_GAIN) loss = moved;
        else tally.move(item, own);
      }
    }
  }
  return tally;
}

/**
 * The partition into at most `clusters` groups that minimises the Wade–Ghahramani bound on the posterior expected
 * variation of information, by local search from a few draws and from one group.
 */
export function leastVariation(draws: Points, clusters: number): number[] {
  const similarity = similarityMatrix(draws);
  const stride = Math.ceil(draws.length / CANDIDATE_DRAWS);
  const candidates = draws
    .filter((_, index) => index % stride === 0)
    .map((labels) => new SimilaritySums(similarity, [...labels], clusters))
    .sort((a, b) => a.loss() - b.loss());
  const whole = new SimilaritySums(similarity, new Array<number>(similarity.length).fill(0), clusters);
  const ends = [...candidates.slice(0, SEARCHES), whole].map(descend);
  return ends[indexOfLargest(ends.map((end) => -end.loss()))].labels;
}
