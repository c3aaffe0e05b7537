/** How well items fit a discrete prior: their Mahalanobis distances under the state that suits them best. */
import { dot } from '../../numeric/dense.js';
import { fisherTail, medianTail } from '../tails.js';
import type { DiscretePrior, Fit, GaussianLaw, Labelling, Rows } from '../types.js';
import { lawTable, logDensity, precisionOf, termsOf } from './law-table.js';

/** Features are sums over grains and only nearly Gaussian, so an item is judged by a Student law's tails. */
export const DEFAULT_TAIL_DEGREES = 20;
/** The typical squared distance may be this many times the model's: no model fits to the last digit. */
const ALLOWED_INFLATION = 1.25;
/** The state is chosen on an even spread of at most this many items. */
const MOST_ITEMS_WEIGHED = 500;
/**
 * An item that no class explains with this chance, allowing for the number of items, is wild. It is low enough to
 * trip the check by itself, so setting the labels aside can never hide that they do not fit.
 */
const WILD = 0.005;
/** A feature this many standard deviations out is at fault by itself. */
const FAR_OUT = 4;

/**
 * A wild item drags the Gaussian posterior's state and labels with it, and sound items would take the blame.
 * So the state is chosen under Student's law, and when some item fits no class the labels are set aside.
 */
export function discreteFit(prior: DiscretePrior, rows: Rows, labels: Labelling, tailDegrees: number): Fit {
  const { free, labelled } = bestStates(prior, rows, labels, tailDegrees);
  const unlabelled = fitTo(free, rows, null, tailDegrees);
  const hasWild = unlabelled.items.some(({ pValue }) => pValue * rows.length < WILD);
  return hasWild ? unlabelled : fitTo(labelled, rows, labels, tailDegrees);
}

/** The laws of the likeliest state when each item takes its best class, and when it keeps its label. */
function bestStates(
  prior: DiscretePrior,
  rows: Rows,
  labels: Labelling,
  degrees: number,
): Record<'free' | 'labelled', readonly GaussianLaw[]> {
  const table = lawTable(prior);
  const stride = Math.ceil(rows.length / MOST_ITEMS_WEIGHED);
  const weighed = rows.flatMap((row, item) =>
    item % stride === 0 ? [{ terms: termsOf(table, row), label: labels[item] }] : [],
  );
  const power = (degrees + rows[0].length) / 2;
  const [free, labelled] = [table.logPriors.slice(), table.logPriors.slice()];
  for (let state = 0; state < table.stateCount; state++) {
    for (const { terms, label } of weighed) {
      let best = -Infinity;
      for (let index = 0; index < table.classCount; index++) {
        const peak = table.logPeaks[state * table.classCount + index];
        const distance = Math.max(0, 2 * (peak - logDensity(table, state, index, terms)));
        const logStudent = peak - power * Math.log(1 + distance / degrees);
        best = Math.max(best, logStudent);
        if (index === label) labelled[state] += logStudent;
      }
      free[state] += best;
    }
  }
  const lawsAt = (weights: Float64Array): readonly GaussianLaw[] =>
    prior.states[weights.indexOf(weights.reduce((a, b) => Math.max(a, b)))].classes;
  return { free: lawsAt(free), labelled: lawsAt(labelled) };
}

/** Without labels, each item is judged by its nearest class. */
function fitTo(laws: readonly GaussianLaw[], rows: Rows, labels: Labelling | null, tailDegrees: number): Fit {
  const dimension = rows[0].length;
  const judges = laws.map(judgeBy);
  const misfits = rows.map((row, item) =>
    labels
      ? judges[labels[item]](row)
      : judges.map((judge) => judge(row)).reduce((a, b) => (b.distance < a.distance ? b : a)),
  );
  const allowed = Float64Array.from(misfits, ({ distance }) => distance / ALLOWED_INFLATION);
  return {
    items: misfits.map(({ distance, scores }) => ({
      pValue: fisherTail(distance / dimension, dimension, tailDegrees),
      scores,
    })),
    typicalPValue: medianTail(allowed, dimension, Infinity),
  };
}

function judgeBy({
  mean,
  covariance,
}: GaussianLaw): (row: readonly number[]) => { distance: number; scores: number[] } {
  const precision = precisionOf(covariance).rows;
  return (row) => {
    const residual = row.map((value, i) => value - mean[i]);
    const pulls = precision.map((weights) => dot(weights, residual));
    const alone = residual.map((value, i) => value / Math.sqrt(covariance[i][i]));
    // When no feature is far out by itself, the fault lies in how the features go together.
    const scores = alone.some((score) => Math.abs(score) > FAR_OUT)
      ? alone
      : pulls.map((pull, i) => pull / Math.sqrt(precision[i][i]));
    return { distance: Math.max(0, dot(pulls, residual)), scores };
  };
}
