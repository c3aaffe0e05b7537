/**
 * Exact, independent draws of two-class labellings under a discrete prior. Given the state and the size of
 * class 1, labels are conditional Bernoulli: a table of elementary symmetric polynomials gives both the
 * state's weight and the draw.
 */
import { drawByLogWeight, logSumExp, normaliseLogs } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { thresholdOf, weighEvidence, type StateEvidence } from './evidence.js';
import type { LawTable } from './law-table.js';

/** Smaller chances are flushed to 0, because arithmetic on subnormal numbers is very slow. */
const TINY = 1e-250;

/** `logPriors[m]` is the log prior of a labelling with m items in class 1. Takes O(states × n²). */
export function drawLabellings(
  table: LawTable,
  terms: readonly Float64Array[],
  logPriors: readonly number[],
  count: number,
  random: Random,
): Uint8Array[] {
  const evidence = weighEvidence(table, terms);
  const sizes = new SizeTable(evidence, logPriors);
  const logWeights = evidence.baselines.map((_, state) => sizes.fill(state));
  const stateProbabilities = normaliseLogs(logWeights);
  // Sorted uniforms visit the states in order, so each state's table is filled once.
  const positions = Float64Array.from({ length: count }, () => random.uniform()).sort();
  const draws: Uint8Array[] = [];
  let below = 0;
  stateProbabilities.forEach((probability, state) => {
    below += probability;
    if (!(positions[draws.length] < below)) return;
    sizes.fill(state);
    while (positions[draws.length] < below) draws.push(sizes.draw(random));
  });
  while (draws.length < count) draws.push(sizes.draw(random));
  return random.shuffle(draws);
}

/** For one state at a time: the chance that m of the first i items are in class 1, were labels independent. */
class SizeTable {
  private readonly chances: Float64Array;
  private readonly inOne: Float64Array;
  private readonly sizeWeights: Float64Array;
  private readonly fewest: number;
  private readonly most: number;

  constructor(
    private readonly evidence: StateEvidence,
    private readonly logPriors: readonly number[],
  ) {
    this.chances = new Float64Array(logPriors.length ** 2);
    this.inOne = new Float64Array(evidence.itemCount);
    this.fewest = logPriors.findIndex(Number.isFinite);
    this.most = logPriors.findLastIndex(Number.isFinite);
    this.sizeWeights = new Float64Array(this.most - this.fewest + 1);
  }

  /** Returns the state's log weight. */
  fill(state: number): number {
    const { evidence, chances, fewest, most } = this;
    const { itemCount, logRatios, baselines } = evidence;
    const width = itemCount + 1;
    // Tilting until an allowed size is a likely one keeps its chance from underflowing.
    const tilt = Math.min(
      thresholdOf(evidence, state, fewest),
      Math.max(0, thresholdOf(evidence, state, most)),
    );
    let logScale = baselines[state];
    chances[0] = 1;
    for (let item = 0; item < itemCount; item++) {
      const excess = logRatios[state * itemCount + item] - tilt;
      const lesser = Math.exp(-Math.abs(excess));
      const inOne = (this.inOne[item] = (excess > 0 ? 1 : lesser) / (1 + lesser));
      const inZero = (excess > 0 ? lesser : 1) / (1 + lesser);
      logScale += Math.max(excess, 0) + Math.log1p(lesser);
      const from = item * width;
      for (let size = Math.max(0, fewest - itemCount + item + 1); size <= Math.min(most, item + 1); size++) {
        const chance = chances[from + size] * inZero + (size > 0 ? chances[from + size - 1] * inOne : 0);
        chances[from + width + size] = chance > TINY ? chance : 0;
      }
    }
    this.sizeWeights.forEach((_, index) => {
      const size = fewest + index;
      this.sizeWeights[index] =
        this.logPriors[size] + tilt * size + Math.log(chances[itemCount * width + size]);
    });
    return logScale + logSumExp(this.sizeWeights);
  }

  draw(random: Random): Uint8Array {
    const { chances, inOne } = this;
    const width = inOne.length + 1;
    const labels = new Uint8Array(inOne.length);
    let left = this.fewest + drawByLogWeight(this.sizeWeights.slice(), random);
    for (let item = inOne.length - 1; left > 0; item--) {
      const withItem = inOne[item] * chances[item * width + left - 1];
      if (left <= item && random.uniform() * chances[(item + 1) * width + left] >= withItem) continue;
      labels[item] = 1;
      left--;
    }
    return labels;
  }
}
