/** A Markov chain on labellings, by moves of single items. split-merge.ts moves whole clusters. */
import type { ClassState, Likelihood } from '../../models/types.js';
import { drawByLogWeight } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { classSizes, logPosterior, type LabelPrior } from '../label-prior.js';

/** The bookkeeping of one move, in multiply-adds. */
const MOVE_OVERHEAD = 40;

/** Picks an index by its log weight: a draw, or the largest for a climb. */
type Choose = (logWeights: Float64Array, random: Random) => number;
const chooseBest: Choose = (logWeights) => logWeights.indexOf(Math.max(...logWeights));

export class Chain {
  logPosterior: number;
  /** Multiply-adds spent so far, roughly. */
  work = 0;
  /** The items, with those most likely to change class first. */
  byDoubt: number[];

  constructor(
    readonly likelihood: Likelihood,
    readonly prior: LabelPrior,
    public labels: Uint8Array,
    readonly random: Random,
  ) {
    this.logPosterior = this.evaluate(labels);
    this.byDoubt = random.shuffle([...labels.keys()]);
  }

  evaluate(labels: Uint8Array): number {
    this.work += this.likelihood.work.labelling;
    return logPosterior(this.likelihood, this.prior, labels);
  }

  spend(moves: number): void {
    this.work += moves * (this.likelihood.work.move + MOVE_OVERHEAD);
  }

  /** Offers every item a move. With `climb`, only moves that gain are made. */
  sweep(climb = false): void {
    if (this.prior.sizes) this.swapPairs(climb);
    else this.reassignItems(climb ? chooseBest : drawByLogWeight);
    this.logPosterior = this.evaluate(this.labels);
  }

  /** For each item, its log density in each class, given the other items. */
  logDensities(): number[][] {
    const classOf = this.openClasses();
    this.spend(this.labels.length * (this.prior.classCount + 2));
    return Array.from(this.labels, (own, item) => {
      classOf(own).remove(item);
      const row = Array.from({ length: this.prior.classCount }, (_, index) =>
        classOf(index).logPredictive(item),
      );
      classOf(own).add(item);
      return row;
    });
  }

  /** Aims swaps at the items least sure of their class. It changes the kernel, so is for warming up only. */
  aimSwaps(): void {
    const margins = this.logDensities().map((row, item) => {
      const own = this.labels[item];
      return row[own] - Math.max(...row.filter((_, index) => index !== own));
    });
    const seen = new Int32Array(this.prior.classCount);
    const ranked = [...margins.keys()].sort((a, b) => margins[a] - margins[b]);
    this.byDoubt = ranked
      .map((item) => ({ item, rank: seen[this.labels[item]]++ }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  }

  /** Fresh classes for each sweep, so that rounding errors never build up. */
  private openClasses(): (index: number) => ClassState {
    const newClass = this.likelihood.conditional(this.labels, this.random);
    const classes: (ClassState | undefined)[] = [];
    const classOf = (index: number): ClassState => (classes[index] ??= newClass(index));
    this.labels.forEach((label, item) => classOf(label).add(item));
    this.work += this.likelihood.work.labelling;
    return classOf;
  }

  /** Collapsed Gibbs sampling. One empty class stands for all when classes are interchangeable. */
  private reassignItems(choose: Choose): void {
    const { labels, prior, random } = this;
    const { byCount, bySize, classCount } = prior;
    const classOf = this.openClasses();
    const sizes = classSizes(labels, classCount);
    const isInterchangeable = this.likelihood.classCount === null;
    const logWeights = new Float64Array(classCount);
    const chooseCondition = (weights: Float64Array): number => choose(weights, random);
    let count = sizes.filter((size) => size > 0).length;
    for (let item = 0; item < labels.length; item++) {
      classOf(labels[item]).remove(item);
      if (--sizes[labels[item]] === 0) count--;
      let logNew = byCount[count + 1] + (isInterchangeable ? Math.log(classCount - count) : 0);
      for (let index = 0; index < classCount; index++) {
        const size = sizes[index];
        const logPrior = (size > 0 ? byCount[count] : logNew) + bySize[size + 1] - bySize[size];
        logWeights[index] = logPrior > -Infinity ? logPrior + classOf(index).logPredictive(item) : -Infinity;
        if (size === 0 && isInterchangeable) logNew = -Infinity;
      }
      labels[item] = choose(logWeights, random);
      classOf(labels[item]).settle?.(item, chooseCondition);
      classOf(labels[item]).add(item);
      if (sizes[labels[item]]++ === 0) count++;
    }
    this.spend(labels.length * (count + 3));
  }

  /** Metropolis swaps, which keep the sizes. How a pair is picked does not depend on the labels. */
  private swapPairs(climb: boolean): void {
    const { labels, random, byDoubt } = this;
    const classOf = this.openClasses();
    const logSpan = Math.log(labels.length + 2) - Math.LN2;
    const pick = (): number =>
      byDoubt[Math.floor(2 * Math.exp(logSpan * random.uniform())) - 2] ?? byDoubt[0];
    const chooseCondition = (weights: Float64Array): number =>
      (climb ? chooseBest : drawByLogWeight)(weights, random);
    for (let attempt = 0; attempt < 2 * labels.length; attempt++) {
      let a = pick();
      let b = pick();
      if (labels[a] === labels[b]) continue;
      const first = classOf(labels[a]);
      const second = classOf(labels[b]);
      first.remove(a);
      second.remove(b);
      const gain =
        first.logPredictive(b) - first.logPredictive(a) + second.logPredictive(a) - second.logPredictive(b);
      if (gain > (climb ? 0 : Math.log(random.uniform()))) {
        [labels[a], labels[b]] = [labels[b], labels[a]];
        [a, b] = [b, a];
      }
      first.settle?.(a, chooseCondition);
      second.settle?.(b, chooseCondition);
      first.add(a);
      second.add(b);
      this.spend(8);
    }
  }
}
