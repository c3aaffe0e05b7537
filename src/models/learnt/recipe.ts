/** From the features of images rendered across an uncertainty class to the law of every class, on a grid of states. */
import jStat from 'jstat';
import { inverse, Matrix } from 'ml-matrix';
import { countsOf } from '../../collections.js';
import { evenSteps } from '../../emulsion/variables.js';
import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { dot } from '../../numeric/dense.js';
import type { Random } from '../../numeric/random.js';
import { sum, variance } from '../../numeric/statistics.js';
import { learnLaw, plainResiduals, type Simulations } from './fit.js';
import { type LearntLaw, type Parameter, scalerOf, valuesAt } from './law.js';

/** A state variable. A continuous one gives its two ends as `values`. */
export interface Dimension extends Parameter {
  continuous: boolean;
}

/** The rendered images of one class: each one's state, and its features. */
export interface ClassImages {
  states: number[][];
  rows: number[][];
}

/** A feature is not normal in a class when this share of its images have the very same value. */
const STUCK_SHARE = 0.25;
/** The least spread given to any feature, as a share of its spread over all classes and states. */
const LEAST_SPREAD = 0.02;
/** The rare departures of a stuck feature are made to lie within this many standard deviations. */
const DEPARTURE_SCORE = 3;
/** Neighbouring states differ by this many standard deviations of one image: about one of the mean of ten. */
const GRID_SPACING = 0.3;
const LEAST_STEPS = 3;
/** The grid of continuous ranges grows no further than this, which keeps clustering quick. */
const STATE_BUDGET = 10_000;
/** A spacing coarser than this many standard deviations leaves gaps that sets fall into. */
const COARSE_SPACING = 1.5;
/** The fit is judged by how many images lie beyond this tail probability, which should be about that share. */
const TAIL = 0.01;
const TOLERATED_TAIL_SHARE = 0.04;

function modeShare(values: readonly number[]): number {
  return [...countsOf(values).values()].reduce((a, b) => Math.max(a, b)) / values.length;
}

/**
 * A feature that hardly varies within a state, such as the share of specks at high magnification, has no Gaussian
 * law, and would make its rare departures look impossible. Noise is added to it, wide enough to cover those seen.
 */
function widened(data: Simulations, overallSds: number[], random: Random): Simulations {
  const residuals = plainResiduals(data);
  const columns = data.columns.map((values, f) => {
    const leastSd = LEAST_SPREAD * overallSds[f];
    const isStuck = modeShare(values) >= STUCK_SHARE;
    if (!isStuck && variance(residuals[f]) >= leastSd ** 2) return values;
    const farthest = residuals[f].reduce((most, residual) => Math.max(most, Math.abs(residual)), 0);
    const sd = Math.max(leastSd, isStuck ? farthest / DEPARTURE_SCORE : 0);
    return values.map((value) => value + sd * random.normal());
  });
  return { points: data.points, columns };
}

/** The squared Mahalanobis length of residuals that are given in standard deviations. */
function squaredLengthUnder({ correlation }: LearntLaw): (scores: number[]) => number {
  const precision = inverse(new Matrix(correlation)).to2DArray();
  return (scores) => sum(precision.map((row, i) => scores[i] * dot(row, scores)));
}

function tailShareOf(law: LearntLaw, scores: number[][]): number {
  const squaredLength = squaredLengthUnder(law);
  const limit = jStat.chisquare.inv(1 - TAIL, scores.length);
  const beyond = scores[0].filter((_, i) => squaredLength(scores.map((column) => column[i])) > limit);
  return beyond.length / scores[0].length;
}

/** How many standard deviations of one image the features would move over a variable's range, at their fastest. */
function sensitivity(law: LearntLaw, variable: number, variables: number): number {
  const squaredLength = squaredLengthUnder(law);
  const pointAt = (u: number): number[] =>
    Array.from({ length: variables }, (_, v) => (v === variable ? u : 0));
  const stops = evenSteps(-1, 1, 9).map(pointAt);
  const strides = stops.slice(1).map((to, i) => {
    const [before, after] = [valuesAt(law.mean, stops[i]), valuesAt(law.mean, to)];
    const scores = valuesAt(law.logSd, to).map((logSd, f) => (after[f] - before[f]) / Math.exp(logSd));
    return Math.sqrt(squaredLength(scores));
  });
  return strides.length * Math.max(...strides);
}

function stateCount(steps: readonly number[]): number {
  return steps.reduce((product, count) => product * count, 1);
}

/** Refuses, before anything is rendered, an uncertainty class whose grid would be too large. */
export function checkStateCount(dimensions: readonly Dimension[]): void {
  const count = stateCount(
    dimensions.map(({ continuous, values }) => (continuous ? LEAST_STEPS : values.length)),
  );
  if (count <= LIMITS.modelStates) return;
  throw new GranuloError(
    `generate.state makes at least ${count.toLocaleString('en')} states, over the limit of ${LIMITS.modelStates.toLocaleString('en')}. ` +
      'Use fewer steps, or leave steps out so that fit chooses them.',
  );
}

/** Cuts each continuous range as finely as the images can tell its values apart. */
function gridOf(dimensions: readonly Dimension[], laws: LearntLaw[], warnings: string[]): Parameter[] {
  const spans = dimensions.map((_, v) =>
    Math.max(...laws.map((law) => sensitivity(law, v, dimensions.length))),
  );
  const stepsAt = (spacing: number): number[] =>
    dimensions.map(({ continuous, values }, v) =>
      continuous ? Math.max(LEAST_STEPS, Math.ceil(spans[v] / spacing) + 1) : values.length,
    );
  const budget = Math.max(STATE_BUDGET, stateCount(stepsAt(Infinity)));
  let spacing = GRID_SPACING;
  while (stateCount(stepsAt(spacing)) > budget) spacing *= 1.05;
  if (spacing > COARSE_SPACING) {
    warnings.push(
      'The ranges of generate.state are too wide for a fine grid of states, so the model check may trip on good images. Narrow the ranges, or fix some variables.',
    );
  }
  const steps = stepsAt(spacing);
  return dimensions.map(({ name, continuous, values }, v) => ({
    name,
    values: continuous ? evenSteps(values[0], values[1], steps[v]) : values,
  }));
}

/** Every cell of `rows` is finite, and no feature is the same in all images. */
export function learnClasses(
  dimensions: readonly Dimension[],
  classes: readonly ClassImages[],
  random: Random,
): { parameters: Parameter[]; laws: LearntLaw[]; warnings: string[] } {
  const scale = scalerOf(dimensions);
  const columnsOf = (rows: number[][]): number[][] => rows[0].map((_, f) => rows.map((row) => row[f]));
  const overallSds = columnsOf(classes.flatMap(({ rows }) => rows)).map((values) =>
    Math.sqrt(variance(values)),
  );
  const warnings: string[] = [];
  const laws = classes.map(({ states, rows }, c) => {
    const data = { points: states.map(scale), columns: columnsOf(rows) };
    const { law, scores } = learnLaw(widened(data, overallSds, random));
    const tailShare = tailShareOf(law, scores);
    if (tailShare > TOLERATED_TAIL_SHARE + 2 * Math.sqrt(TAIL / rows.length)) {
      warnings.push(
        `The features of class ${c + 1} are far from Gaussian: ${(100 * tailShare).toFixed(1)}% of its images lie beyond the ${100 * (1 - TAIL)}% limit. ` +
          'Expected errors may be too low, and the model check may trip on good images. Render more images, narrow the ranges, or choose other fit.features.',
      );
    }
    return law;
  });
  return { parameters: gridOf(dimensions, laws, warnings), laws, warnings };
}
