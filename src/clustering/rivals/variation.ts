import { indexOfLargest, type Points } from './points.js';

/** The search starts from the best of this many evenly spaced draws. */
const CANDIDATE_DRAWS = 20;
/** A smaller gain is rounding error, and taking it could cycle for ever. */
const LEAST_GAIN = 1e-9;

/** For each pair of items, the share of the draws in which they are together. */
export function similarityMatrix(draws: Points): Float64Array[] {
  const similarity = draws[0].map(() => new Float64Array(draws[0].length));
  similarity.forEach((row, i) => {
    for (const draw of draws) {
      const label = draw[i];
      for (let j = 0; j <= i; j++) row[j] += Number(draw[j] === label);
    }
    for (let j = 0; j <= i; j++) similarity[j][i] = row[j] /= draws.length;
  });
  return similarity;
}

/** A partition, with each cluster's size and each item's total similarity to each cluster. */
class Tally {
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

/**
 * The partition into at most `clusters` groups that minimises the Wade–Ghahramani bound on the posterior expected
 * variation of information. A local search: single items move from the best draw, or from one group if that is better.
 */
export function leastVariation(draws: Points, clusters: number): number[] {
  const similarity = similarityMatrix(draws);
  const stride = Math.ceil(draws.length / CANDIDATE_DRAWS);
  const candidates = [...draws.filter((_, index) => index % stride === 0), draws[0].map(() => 0)].map(
    (labels) => new Tally(similarity, [...labels], clusters),
  );
  const best = candidates[indexOfLargest(candidates.map((candidate) => -candidate.loss()))];
  for (let loss = best.loss(), before = Infinity; loss < before;) {
    before = loss;
    for (let item = 0; item < best.labels.length; item++) {
      for (let label = 0; label < clusters; label++) {
        const own = best.labels[item];
        if (label === own) continue;
        best.move(item, label);
        const moved = best.loss();
        if (moved < loss - LEAST_GAIN) loss = moved;
        else best.move(item, own);
      }
    }
  }
  return best.labels;
}
