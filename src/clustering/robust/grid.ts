import type { DiscretePrior } from '../../models/types.js';
import { indexOfLargest } from '../../numeric/statistics.js';

/** The error table has a cell for each pair of states, so its cost is the square of this. */
const MAX_STATES = 50;
/** A parameter with no more values than this keeps them all, where that leaves the others two each. */
const FEW_VALUES = 10;

export type State = DiscretePrior['states'][number];

/** Some states of a prior, standing in for them all. */
export interface SubGrid {
  states: State[];
  /** The prior probability of the states that lie nearest to each. */
  weights: number[];
}

/** `count` evenly spaced members of a sorted list, ends included; for one, the middle. */
function spread(values: readonly number[], count: number): number[] {
  const position = (i: number): number => (count === 1 ? 0.5 : i / (count - 1));
  return Array.from({ length: count }, (_, i) => values[Math.round(position(i) * (values.length - 1))]);
}

/** Shares the states among the parameters, starting with the one that has fewest values. */
function gridAxes(axes: readonly (readonly number[])[]): number[][] {
  const chosen: number[][] = [];
  let room = MAX_STATES;
  [...axes.keys()]
    .sort((a, b) => axes[a].length - axes[b].length)
    .forEach((axis, done) => {
      const { length } = axes[axis];
      const later = axes.length - done - 1;
      const keepsAll = length <= FEW_VALUES && length * 2 ** later <= room;
      const count = keepsAll ? length : Math.min(length, Math.round(room ** (1 / (later + 1))));
      chosen[axis] = spread(axes[axis], count);
      room = Math.floor(room / count);
    });
  return chosen;
}

/**
 * All the states of a small prior; of a large one, those nearest to an even grid over the parameters. The grid
 * includes each parameter's extremes, where a clusterer's worst case is most likely to lie.
 */
export function subGrid({ states, parameterNames }: DiscretePrior): SubGrid {
  const axes = parameterNames.map((_, j) =>
    [...new Set(states.map((state) => state.parameters[j]))].sort((a, b) => a - b),
  );
  const ranges = axes.map((values) => values[values.length - 1] - values[0] || 1);
  const nearest = (among: readonly State[], point: readonly number[]): number =>
    indexOfLargest(
      among.map(({ parameters }) => -Math.hypot(...point.map((x, j) => (x - parameters[j]) / ranges[j]))),
    );
  const gridPoints = (): number[][] =>
    gridAxes(axes).reduce<number[][]>(
      (points, values) => points.flatMap((point) => values.map((x) => [...point, x])),
      [[]],
    );
  const isSmall = states.length <= MAX_STATES;
  const chosen = isSmall
    ? [...states]
    : [...new Set(gridPoints().map((point) => states[nearest(states, point)]))];

  const largest = states.reduce((value, state) => Math.max(value, state.logPrior), -Infinity);
  const masses = chosen.map(() => 0);
  states.forEach(
    (state, i) =>
      (masses[isSmall ? i : nearest(chosen, state.parameters)] += Math.exp(state.logPrior - largest)),
  );
  const total = masses.reduce((a, b) => a + b);
  return { states: chosen, weights: masses.map((mass) => mass / total) };
}
