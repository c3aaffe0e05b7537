/** The model for a lab that has no model yet. It is the mean of two structures, each averaged over its scales. */
import { SIZE_AND_SHAPE } from '../../features/general.js';
import type { FeatureTable } from '../../features/types.js';
import { drawByLogWeight, logSumExp } from '../../numeric/log-space.js';
import { median } from '../../numeric/quantiles.js';
import { membersOf } from '../classes.js';
import { findColumn } from '../columns.js';
import { type Sums, sumsByClass } from '../conjugate/scatter-class.js';
import { joinPopulations, TAIL_DEGREES } from '../populations.js';
import { studentTails } from '../tails.js';
import type { Fit, Labelling, Likelihood, Model } from '../types.js';
import { correlatedStructure } from './correlated.js';
import { independentStructure } from './independent.js';
import { principalComponents } from './principal.js';
import { withSizeCheck } from './size-check.js';
import { imageWeights, type StandardColumn, standardColumns, type StandardTable } from './table.js';

/** A wider table is reduced to its principal components: a full covariance costs the cube of its columns. */
const MOST_COLUMNS = 24;
/** The prior probability of the correlated structure, which has no use for a known sampling error. */
const CORRELATED_SHARE = { counted: 0.05, otherwise: 0.5 };
/** The median absolute deviation of a standard Gaussian. */
const GAUSSIAN_MAD = 0.6745;
/** Fewer items give no scatter to judge one of them by. */
const FEWEST_TO_CHECK = 4;

export function generalModel(): Model {
  return {
    name: 'general',
    defaultClusters: 'auto',
    takesAnyColumns: true,
    selectColumns(available) {
      const own = SIZE_AND_SHAPE.map(({ name }) => findColumn(name, available));
      return own.every((name) => name !== undefined) ? own : [...available];
    },
    likelihood: generalLikelihood,
  };
}

function generalLikelihood(given: FeatureTable): Likelihood {
  const itemCount = given.rows.length;
  const { columns, warnings } = standardColumns(given);
  let used = columns;
  if (columns.length > MOST_COLUMNS) {
    // Components near the number of items would set every item equally far from every other.
    used = principalComponents(columns, Math.min(MOST_COLUMNS, Math.ceil(itemCount / 4)));
    warnings.push(
      `The ${columns.length} columns were reduced to their leading principal components (${used.length}).`,
    );
  }
  // With no column that varies, every item is at one point.
  if (used.length === 0)
    used = [
      { index: 0, values: new Float64Array(itemCount), resolution: 1, leastScatter: 1, isCounted: false },
    ];
  const table: StandardTable = {
    points: given.rows.map((_, item) => Float64Array.from(used, ({ values }) => values[item])),
    weights: imageWeights(given),
    resolutions: used.map(({ resolution }) => resolution),
  };
  const independent = independentStructure(table, used);
  const structures = [independent, correlatedStructure(table)];
  const correlated = used.some(({ isCounted }) => isCounted)
    ? CORRELATED_SHARE.counted
    : CORRELATED_SHARE.otherwise;
  const logPriors = [Math.log(1 - correlated), Math.log(correlated)];
  const byStructure = (classes: Sums[]): number[] =>
    structures.map((structure, i) => logPriors[i] + structure.logLikelihood(classes));
  return {
    itemCount,
    classCount: null,
    warnings,
    work: {
      labelling: structures[0].work + structures[1].work + itemCount * used.length * (4 + used.length),
      move: 40 + 10 * used.length,
    },
    logLikelihood: (labels) => logSumExp(byStructure(sumsByClass(table, labels))),
    conditional(labels, random) {
      if (!labels) return independent.proposal(random);
      const classes = sumsByClass(table, labels);
      return structures[drawByLogWeight(Float64Array.from(byStructure(classes)), random)].conditional(
        classes,
        random,
      );
    },
    joinClasses: (labels) => joinPopulations(table, labels),
    fit: (labels) =>
      withSizeCheck(generalFit(columns, given.columns.length, table.weights, labels), given, labels),
  };
}

/** The prior fits any scale, so what can be at fault is an item far outside even the heavy tails of its cluster. */
function generalFit(
  columns: readonly StandardColumn[],
  width: number,
  weights: Float64Array,
  labels: Labelling,
): Fit {
  const items = Array.from(weights, () => ({ pValue: 1, scores: Array<number>(width).fill(0) }));
  for (const members of membersOf(labels).filter(({ length }) => length >= FEWEST_TO_CHECK)) {
    for (const { index, values, resolution } of columns) {
      const centre = median(members.map((item) => values[item]));
      const residuals = members.map((item) => (values[item] - centre) * Math.sqrt(weights[item]));
      const scale = Math.hypot(median(residuals.map(Math.abs)) / GAUSSIAN_MAD, resolution);
      members.forEach((item, rank) => (items[item].scores[index] = residuals[rank] / scale));
    }
    // A median absolute deviation is about as precise as a standard deviation from 37% of the items.
    const degrees = Math.min(TAIL_DEGREES, 0.37 * members.length);
    for (const item of members) {
      const worst = items[item].scores.reduce((most, score) => Math.max(most, Math.abs(score)), 0);
      items[item].pValue =
        columns.length === 0 ? 1 : Math.min(1, columns.length * studentTails(worst, degrees));
    }
  }
  return { items };
}
