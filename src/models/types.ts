import type { FeatureTable } from '../features/types.js';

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

/** What a user names with `--model`: which features to use, and what is believed of them. */
export interface Model {
  name: string;
  /** Picks its features from the numeric columns on offer, or throws a GranuloError that says what is missing. */
  selectColumns(available: readonly string[]): string[];
  /** Throws a GranuloError when the table's units or origin are not the model's. */
  accept?(table: FeatureTable): void;
}
