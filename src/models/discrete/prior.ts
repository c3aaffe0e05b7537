import { drawByLogWeight, logSumExp, normaliseLogs } from '../../numeric/log-space.js';
import { requireColumns } from '../columns.js';
import type { DiscretePrior, FittedModelOptions, Labelling, Likelihood, Model } from '../types.js';
import { drawLabellings } from './draws.js';
import { DEFAULT_TAIL_DEGREES, discreteFit } from './fit.js';
import { lawTable, logDensity, termsOf } from './law-table.js';
import { discreteTwoClassPosterior } from './two-class.js';

/** Past these, exact draws are slower than a Markov chain, or the label prior's range overflows. */
const [MOST_DRAW_WORK, MOST_DRAW_ITEMS] = [1.25e9, 500];

export interface DiscretePriorOptions extends FittedModelOptions {
  prior: DiscretePrior;
  /** The degrees of freedom of the Student law whose tails the model check allows an item. */
  tailDegrees?: number;
}

/** The effective process of a discrete uncertainty class. */
export function discretePriorModel(options: DiscretePriorOptions): Model {
  const { name, columns, prior, accept, tailDegrees } = options;
  const classCount = prior.states[0].classes.length;
  return {
    name,
    prior,
    accept,
    defaultClusters: classCount,
    selectColumns: (available) => requireColumns(name, columns, available),
    likelihood: (table) => discreteLikelihood(prior, table.rows, tailDegrees),
  };
}

/** Corollary 1 of the paper: f(S | φ) is the sum over states of prior × likelihood. */
export function discreteLikelihood(
  prior: DiscretePrior,
  rows: readonly (readonly number[])[],
  tailDegrees = DEFAULT_TAIL_DEGREES,
): Likelihood {
  const table = lawTable(prior);
  const { stateCount, classCount, termCount, logPriors } = table;
  const terms = rows.map((row) => termsOf(table, row));
  const logWeights = new Float64Array(stateCount);

  function weighStates(labels: Labelling | null): Float64Array {
    logWeights.set(logPriors);
    if (!labels) return logWeights;
    const sums = new Float64Array(classCount * termCount);
    terms.forEach((own, item) => {
      for (let i = 0, at = labels[item] * termCount; i < termCount; i++) sums[at + i] += own[i];
    });
    for (let state = 0; state < stateCount; state++) logWeights[state] += logDensity(table, state, 0, sums);
    return logWeights;
  }

  return {
    itemCount: rows.length,
    classCount,
    work: { labelling: (stateCount * classCount + rows.length) * (termCount + 10), move: termCount },
    logLikelihood: (labels) => logSumExp(weighStates(labels)),
    stateProbabilities: (labels) => normaliseLogs(weighStates(labels).slice()),
    conditional(labels, random) {
      const state = drawByLogWeight(weighStates(labels), random);
      // Given the state, the members say nothing more of their class.
      return (classIndex) => ({
        add: () => undefined,
        remove: () => undefined,
        logPredictive: (item) => logDensity(table, state, classIndex, terms[item]),
      });
    },
    twoClassPosterior:
      classCount === 2 ? (bySize) => discreteTwoClassPosterior(table, terms, bySize) : undefined,
    drawTwoClass:
      classCount === 2 && stateCount * rows.length ** 2 <= MOST_DRAW_WORK && rows.length <= MOST_DRAW_ITEMS
        ? (bySize, count, random) => drawLabellings(table, terms, bySize, count, random)
        : undefined,
    fit: (labels) => discreteFit(prior, rows, labels, tailDegrees),
  };
}
