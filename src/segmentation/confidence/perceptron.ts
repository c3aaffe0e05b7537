/** The small learnt functions that turn named measures into log-odds. training/calibrate.mjs fits them. */

export type Measures = Record<string, number>;

export interface Perceptron {
  /** The names of its inputs, each with the mean and deviation that standardise it. */
  inputs: { name: string; mean: number; deviation: number }[];
  /** Rectified linear units. Each row is a bias, then a weight for each input. */
  hidden: number[][];
  /** A bias, then a weight for each input, then one for each hidden unit. */
  output: number[];
}

/** Inputs are cut off this many deviations from the mean, so that a strange image is not judged by extrapolation. */
const REACH = 3.5;

/** From the first group that has the name; NaN if none has. */
export function measureIn(groups: readonly Measures[], name: string): number {
  let value: number | undefined;
  for (let i = 0; value === undefined && i < groups.length; i++) value = groups[i][name];
  return value ?? NaN;
}

export function standardised({ inputs }: Pick<Perceptron, 'inputs'>, groups: readonly Measures[]): number[] {
  return inputs.map(({ name, mean, deviation }) =>
    Math.max(-REACH, Math.min(REACH, (measureIn(groups, name) - mean) / deviation)),
  );
}

function weighted(weights: readonly number[], values: readonly number[]): number {
  let total = weights[0];
  for (let i = 0; i < values.length; i++) total += weights[i + 1] * values[i];
  return total;
}

export function logOddsOf(perceptron: Perceptron, ...groups: Measures[]): number {
  const { hidden, output } = perceptron;
  const inputs = standardised(perceptron, groups);
  let total = weighted(output, inputs);
  for (let unit = 0; unit < hidden.length; unit++)
    total += output[1 + inputs.length + unit] * Math.max(0, weighted(hidden[unit], inputs));
  return total;
}

export const chanceOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** The judges, in the order in which they are asked. */
export interface Judges {
  /** Whether a proposal is a grain, from its own level and the coarser one. */
  alone: Perceptron;
  /** The same, from how it stands among all the others too. */
  grain: Perceptron;
  /** How much of its union with that grain it shares, which picks the best outline among the levels. */
  fit: Perceptron;
  /** Whether the image's D50 is within 10% of the one from people's outlines. */
  image: Perceptron;
}
