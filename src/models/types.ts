import type { FeatureTable } from '../features/types.js';
import type { Random } from '../numeric/random.js';

/** The Gaussian law of the features of one class in one state. */
export interface GaussianLaw {
  mean: readonly number[];
  covariance: readonly (readonly number[])[];
}

/**
 * A discrete uncertainty class. Given the state, items are independent, and Gaussian within each class.
 * States may share one covariance object, which is then factored once.
 */
export interface DiscretePrior {
  parameterNames: readonly string[];
  states: readonly {
    /** In the order of `parameterNames`. */
    parameters: readonly number[];
    logPrior: number;
    classes: readonly GaussianLaw[];
  }[];
}

/** A covariance or scale matrix: a multiple of the identity, a diagonal, or in full. */
export type MatrixSpecification = number | number[] | number[][];

/** The normal-inverse-Wishart prior of one class: Σ ~ IW(κ, Ψ) and μ | Σ ~ N(mean, Σ/ν). */
export interface WishartPrior {
  mean: number[];
  nu: number;
  kappa: number;
  psi: MatrixSpecification;
}

/** The features of each item. */
export type Rows = readonly (readonly number[])[];

/** The class of each item, from 0. */
export type Labelling = ArrayLike<number>;

/** The members of one class, with the class's own parameters integrated out. It starts empty. */
export interface ClassState {
  add(item: number): void;
  remove(item: number): void;
  /** The log density of an item that is not a member, given the members. */
  logPredictive(item: number): number;
  /** Picks the hidden condition of an item that is about to be added, by its log weights given the members. */
  settle?(item: number, choose: (logWeights: Float64Array) => number): void;
}

/** How well the items fit a model, given their classes. */
export interface Fit {
  /** For each item: its tail probability, and a standard score for each column. */
  items: {
    pValue: number;
    scores: number[];
    /** The probability that it belongs to no group, where the model allows that. */
    apart?: number;
  }[];
  /** For each class that can be tested: the chance that its members differ so much, those that are far out, and in which column most. */
  groups?: { pValue: number; members: number[]; farOut: number[]; column: number }[];
  /** The tail probability of the typical item's misfit, where the model can give one. */
  typicalPValue?: number;
}

/**
 * The posterior of all partitions into at most two clusters. Bit i of an index is set when item i is apart
 * from the last item.
 */
export interface TwoClassPosterior {
  probabilities: Float64Array;
  stateProbabilities?: Float64Array;
}

/** A model bound to one set of items: f(S | φ), in the forms that the clusterers need. */
export interface Likelihood {
  itemCount: number;
  /** How many classes the model names; null when classes are interchangeable and may be of any number. */
  classCount: number | null;
  /** Rough multiply-adds for one `logLikelihood` and one `logPredictive`. They set budgets without a clock. */
  work: { labelling: number; move: number };
  /** log f(S | φ), up to a constant, with every parameter integrated out. */
  logLikelihood(labels: Labelling): number;
  /**
   * Draws what the classes share (the state of nature) given the labels, and returns a maker of classes,
   * which are independent given that. With null, the state is chosen without regard to any labels.
   */
  conditional(labels: Labelling | null, random: Random): (classIndex: number) => ClassState;
  fit(labels: Labelling): Fit;
  /** A faster way than trying each labelling. `logPriors[m]` is that of a labelling with m items in class 1. */
  twoClassPosterior?(logPriors: readonly number[]): TwoClassPosterior;
  /** Exact, independent draws of two-class labellings, where they are affordable. */
  drawTwoClass?(logPriors: readonly number[], count: number, random: Random): Uint8Array[];
  /** The posterior of a discrete prior's states. */
  stateProbabilities?(labels: Labelling): Float64Array;
  /** Joins classes that are parts of one population. Used only when the number of clusters is not given. */
  joinClasses?(labels: Labelling, rule?: number): Uint8Array;
  /** How many equally likely rules `joinClasses` has for where a population ends. By default one, rule 0. */
  joinRules?: number;
  /** Where each item has a hidden condition besides its class. `logLikelihood` then takes the likeliest conditions. */
  hidden?: HiddenConditions;
  /** What the user should know of how the table was read. */
  warnings?: string[];
}

/** How to deal with the items' hidden conditions. */
export interface HiddenConditions {
  /** For one chain: a likelihood that holds conditions of its own, which its classes settle as items move. */
  sampled(start: Labelling | null): Likelihood;
  /** For small sets: the likelihood summed over all conditions. */
  summed(): Likelihood;
  /** Rough multiply-adds for `summed`, were there so many items. */
  summingWork(itemCount: number): number;
  /** Gives each item that belongs to no group the label of the nearest. */
  placeOutliers(labels: Labelling): Uint8Array;
}

/** What a user names with `--model`: which features to use, and what is believed of them. */
export interface Model {
  name: string;
  /** Picks its features from the numeric columns on offer, or throws a GranuloError that says what is missing. */
  selectColumns(available: readonly string[]): string[];
  /** Whether it can work on whichever columns the user names. */
  takesAnyColumns?: boolean;
  /** The model that it stands for on this table, when it is a choice between models. */
  resolve?(table: FeatureTable): Model;
  /** How many of its columns, from the first, describe the items. The rest say how sure those are. By default, all. */
  traitCount?: number;
  /** Whether items that show one field count once. */
  poolsRepeats?: boolean;
  /** Throws a GranuloError when the table's units or origin are not the model's. */
  accept?(table: FeatureTable): void;
  /** What to look for when neither sizes nor a number of clusters is given. */
  defaultClusters: number | 'auto';
  /** Binds the model to a table that holds just the columns it selected, in that order. */
  likelihood(table: FeatureTable): Likelihood;
  /** Its uncertainty class, when that is discrete. */
  prior?: DiscretePrior;
  /** Its hyperparameters for each of `classCount` classes, when it is normal-inverse-Wishart. */
  wishartPriors?(dimension: number, classCount: number): WishartPrior[];
}

/** What every model of fixed columns is made with. */
export type FittedModelOptions = Pick<Model, 'name' | 'accept'> & { columns: readonly string[] };
