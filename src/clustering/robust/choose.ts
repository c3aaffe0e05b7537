/**
 * The minimax and the model-constrained Bayesian robust (MCBR) clusterers of the paper's section 3.1. Each is the
 * Bayes clusterer of one state: that whose worst error over the states, or whose mean error, is least.
 */
import { lawTable, logDensity, termsOf } from '../../models/discrete/law-table.js';
import type { DiscretePrior, GaussianLaw } from '../../models/types.js';
import { choleskyOf, dot } from '../../numeric/dense.js';
import { randomStream } from '../../numeric/random.js';
import { indexOfLargest, sum } from '../../numeric/statistics.js';
import type { RobustMethod } from '../methods.js';
import { shuffledLabels } from '../rivals/chance.js';
import { type State, subGrid, type SubGrid } from './grid.js';
import { isJudgedExactly, judgeFor } from './judge.js';

/** Items simulated in each state: 100 sets of ten, which gives a cell a standard error under 0.01 in seconds. */
const ITEMS_PER_STATE = 1000;
const FEWEST_SETS = 2;
/** A state's error hardly changes with n past this, so a larger table is simulated at this size. */
const MOST_ITEMS = 500;

export interface RobustOptions {
  items: number;
  /** When absent, the table is made for classes of even sizes. */
  sizes?: readonly number[];
  seed: number;
  /** Simulated sets for each state. */
  sets?: number;
}

export interface ErrorTable extends SubGrid {
  /** `errors[c][s]` is the mean error of the Bayes clusterer of state c on sets drawn in state s. */
  errors: number[][];
  sizes: readonly number[];
  sets: number;
}

/** Returns a function from standard normal values to a point of the law. */
function samplerOf({ mean, covariance }: GaussianLaw): (normals: readonly number[]) => number[] {
  const size = mean.length;
  const { factor } = choleskyOf(covariance);
  const rows = mean.map((_, i) => factor.subarray(i * size, i * size + i + 1));
  return (normals) => mean.map((value, i) => value + dot(rows[i], normals));
}

function simulatedSizes(classCount: number, { items, sizes }: RobustOptions): number[] {
  const given = sizes ?? Array.from({ length: classCount }, (_, k) => Math.floor((items + k) / classCount));
  return given.map((size) => Math.ceil(size * Math.min(1, MOST_ITEMS / items)));
}

/** Every state sees the same normal values, so that the cells differ by their states more than by chance. */
export function errorTable(prior: DiscretePrior, options: RobustOptions): ErrorTable {
  const grid = subGrid(prior);
  const { states } = grid;
  const laws = lawTable({ ...prior, states });
  const sizes = simulatedSizes(laws.classCount, options);
  const { seed, sets = Math.max(FEWEST_SETS, Math.round(ITEMS_PER_STATE / sum(sizes))) } = options;
  const judge = judgeFor(sizes);
  const samplers = states.map((state) => state.classes.map(samplerOf));
  const errors = states.map(() => states.map(() => 0));
  for (let set = 0; set < sets; set++) {
    const random = randomStream(seed, 'error table', set);
    const truth = shuffledLabels(sizes, random);
    const normals = truth.map(() => laws.centre.map(() => random.normal()));
    samplers.forEach((classes, drawnIn) => {
      const terms = truth.map((label, item) => termsOf(laws, classes[label](normals[item])));
      const densitiesIn = (state: number): number[][] =>
        sizes.map((_, k) => terms.map((own) => logDensity(laws, state, k, own)));
      const errorOf = judge(truth, densitiesIn(drawnIn));
      errors.forEach((row, assumed) => (row[drawnIn] += errorOf(densitiesIn(assumed)) / sets));
    });
  }
  return { ...grid, errors, sizes, sets };
}

/** The state whose Bayes clusterer the method takes, and a sentence that tells the user so. */
export function chooseState(
  method: RobustMethod,
  prior: DiscretePrior,
  table: ErrorTable,
): { state: State; message: string } {
  const { states, weights, errors, sizes, sets } = table;
  const risks = errors.map((row) => (method === 'minimax' ? Math.max(...row) : dot(row, weights)));
  const best = indexOfLargest(risks.map((risk) => -risk));
  const values = prior.parameterNames.map(
    (name, j) => `${name} = ${Number(states[best].parameters[j].toPrecision(4))}`,
  );
  const message =
    `The ${method} clusterer assumes ${values.join(', ') || 'one state'}. Its ${method === 'minimax' ? 'worst' : 'mean'} error, ` +
    `${risks[best].toFixed(3)}, was the least among ${states.length} of the model's ${prior.states.length} states, in ${sets} ` +
    `simulated sets of sizes ${sizes.join(',')} for each${isJudgedExactly(sizes) ? '' : ', judged by their most probable partitions'}.`;
  return { state: states[best], message };
}

export function robustState(
  method: RobustMethod,
  prior: DiscretePrior,
  options: RobustOptions,
): { state: State; message: string } {
  return chooseState(method, prior, errorTable(prior, options));
}
