/** The Gaussian processes: known parameters, random means, or random means and covariances. */
import { GranuloError } from '../../errors.js';
import { foldLabellings, membersOf, sequentialLogLikelihood, subsetLogMarginals } from '../classes.js';
import { fisherTail } from '../tails.js';
import type { ClassState, Fit, Labelling, Likelihood, Model, Rows, WishartPrior } from '../types.js';
import type { GaussianSettings } from './gaussian-settings.js';
import { RandomMeanClass } from './random-mean.js';
import { whiten } from './whitening.js';
import { gramOf, WideWishartClass } from './wishart-wide.js';
import { WishartClass, wishartData, wishartSubsets } from './wishart.js';

type ClassSettings = GaussianSettings[number];

/** One class's prior, bound to the items. */
interface ClassPrior {
  mean: number[];
  nu: number;
  /** The prior variance of each feature within the class, roughly. */
  variances: number[];
  moveWork: number;
  /** An empty class that also gives a non-member's tail probability. */
  open(): { state: ClassState; tail(item: number): number };
  subsets(largest: number): Float64Array;
}

/** One entry of `settings` serves any number of clusters; several are one for each cluster. */
export function gaussianModel(name: string, settings: GaussianSettings): Model {
  const isWishart = settings.every(({ covariance }) => covariance === undefined);
  return {
    name,
    defaultClusters: Math.max(2, settings.length),
    takesAnyColumns: true,
    selectColumns: (available) => [...available],
    likelihood: (table) => gaussianLikelihood(table.rows, settings),
    wishartPriors: isWishart
      ? (dimension, classCount) =>
          Array.from({ length: classCount }, (_, index) =>
            wishartPrior(settings[index] ?? settings[0], dimension),
          )
      : undefined,
  };
}

/** The default settings are the paper's: κ = d + 2, Ψ = I, ν = 1, m = 0. */
export function gaussianLikelihood(rows: Rows, settings: GaussianSettings = [{}]): Likelihood {
  const priors = settings.map((own) => classPrior(rows, own));
  const priorOf = (index: number): ClassPrior => priors[priors.length === 1 ? 0 : index];
  const newClass = (index: number): ClassState => priorOf(index).open().state;
  const move = Math.max(...priors.map((prior) => prior.moveWork));
  return {
    itemCount: rows.length,
    classCount: priors.length === 1 ? null : priors.length,
    work: { labelling: 2 * rows.length * move, move },
    logLikelihood: (labels) => sequentialLogLikelihood(labels, newClass),
    conditional: () => newClass,
    twoClassPosterior(logPriors) {
      const sizes = logPriors.flatMap((logPrior, size) =>
        logPrior > -Infinity ? [size, rows.length - size] : [],
      );
      const first = priorOf(0).subsets(Math.max(...sizes));
      const second = priors.length === 1 ? first : priorOf(1).subsets(Math.max(...sizes));
      const all = first.length - 1;
      return foldLabellings(logPriors, (mask) => first[all ^ mask] + second[mask]);
    },
    fit: (labels) => gaussianFit(rows, labels, priorOf),
  };
}

function wishartPrior(settings: ClassSettings, dimension: number): WishartPrior {
  const { mean = 0, nu = 1, kappa = dimension + 2, psi = 1 } = settings;
  if (typeof mean !== 'number' && mean.length !== dimension) {
    throw new GranuloError(
      `cluster.gaussian: mean has ${mean.length} numbers, but there are ${dimension} columns.`,
    );
  }
  if (kappa <= dimension - 1) {
    throw new GranuloError(
      `cluster.gaussian: with ${dimension} columns, kappa must be above ${dimension - 1}.`,
    );
  }
  return { mean: typeof mean === 'number' ? Array<number>(dimension).fill(mean) : mean, nu, kappa, psi };
}

function classPrior(rows: Rows, settings: ClassSettings): ClassPrior {
  const dimension = rows[0].length;
  const rank = Math.min(dimension, rows.length);
  const { mean, nu, kappa, psi } = wishartPrior(settings, dimension);
  if (settings.covariance === undefined) {
    const data = wishartData(whiten(rows, mean, psi, 'psi'), nu, kappa);
    const gram = dimension >= rows.length ? gramOf(data) : undefined;
    return {
      mean,
      nu,
      variances: data.diagonal.map((scale) => scale / (kappa + 1 - dimension)),
      moveWork: (rank * rank) / (gram ? 6 : 1) + 10 * rank + 60,
      subsets: (largest) => wishartSubsets(data, largest),
      open() {
        const state = gram ? new WideWishartClass(data, gram) : new WishartClass(data);
        return {
          state,
          tail: (item) =>
            fisherTail((state.distance(item) * state.degrees) / dimension, dimension, state.degrees),
        };
      },
    };
  }
  const data = whiten(rows, mean, settings.covariance, 'covariance');
  const meanPrecision = settings.nu ?? Infinity;
  return {
    mean,
    nu: meanPrecision,
    variances: data.diagonal,
    moveWork: 2 * rank + 30,
    subsets: (largest) => subsetLogMarginals(new RandomMeanClass(data, meanPrecision), rows.length, largest),
    open() {
      const state = new RandomMeanClass(data, meanPrecision);
      return { state, tail: (item) => fisherTail(state.distance(item) / dimension, dimension, Infinity) };
    },
  };
}

/**
 * Three exact tests of each item, joined by Bonferroni's rule: is it too far from the rest of its class, and
 * is it too far from, or too near to, the prior mean? The last two catch a table on the wrong scale.
 */
function gaussianFit(rows: Rows, labels: Labelling, priorOf: (index: number) => ClassPrior): Fit {
  const items: Fit['items'] = [];
  membersOf(labels).forEach((members, index) => {
    const prior = priorOf(index);
    const { state, tail } = prior.open();
    const priorTails = members.map((item) => tail(item));
    for (const item of members) state.add(item);
    const sums = prior.mean.map((mean, i) =>
      members.reduce((total, item) => total + rows[item][i] - mean, 0),
    );
    // One value may be rounded to the prior mean itself, so nearness is judged by the class's farthest item.
    const nearness = members.length > 1 ? 1 - priorTails.reduce((a, b) => Math.min(a, b)) : 1;
    members.forEach((item, rank) => {
      state.remove(item);
      const [amongOthers, underPrior] = [tail(item), Math.min(priorTails[rank], nearness)];
      state.add(item);
      const scores = rows[item].map((value, i) => {
        const offset = value - prior.mean[i];
        const expected = amongOthers < underPrior ? (sums[i] - offset) / (prior.nu + members.length - 1) : 0;
        return (offset - expected) / Math.sqrt(prior.variances[i]);
      });
      items[item] = { pValue: Math.min(1, 3 * Math.min(amongOthers, underPrior)), scores };
    });
  });
  return { items };
}
