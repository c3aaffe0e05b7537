/** Fits a `LearntLaw` to the features of simulated images. Degrees are chosen by Akaike's criterion. */
import { dot } from '../../numeric/dense.js';
import { mean, sum } from '../../numeric/statistics.js';
import type { LearntLaw, Polynomials } from './law.js';
import { basisAt, leastSquares, type Term, termsUpTo } from './polynomial.js';

/** The simulated images of one class. */
export interface Simulations {
  /** For each image, its state scaled to [−1, 1]ᵏ. */
  points: readonly (readonly number[])[];
  /** For each feature, its value in each image. No feature may be constant. */
  columns: readonly (readonly number[])[];
}

interface PolynomialFit extends Polynomials {
  /** For each feature, the polynomial at each image. */
  fitted: number[][];
}

const MOST_MEAN_DEGREE = 5;
const MOST_SD_DEGREE = 2;
/** With fewer images for each term, a polynomial follows the noise at the corners of the class. */
const IMAGES_A_TERM = 20;
/** Bounds the work when there are many state variables. */
const MOST_TERMS = 60;
/** Fisher scoring for a log variance starts from the constant, and has settled by then. */
const SCORING_STEPS = 8;
/** Limits the pull of one image on a scoring step, so that steps from a poor start cannot overshoot. */
const LARGEST_SQUARED_SCORE = 25;
/** Keeps the correlation matrix invertible when one feature follows from others. */
const SHRINKAGE = 1e-6;

/** Sets of terms of rising degree. A variable with m values can bear powers below m only. */
function candidateTerms({ points }: Simulations, mostDegree: number): number[][][] {
  const highestPowers = points[0].map((_, v) => new Set(points.map((point) => point[v])).size - 1);
  const mostTerms = Math.min(MOST_TERMS, points.length / IMAGES_A_TERM);
  const candidates = [termsUpTo(0, highestPowers)];
  for (let degree = 1; degree <= mostDegree; degree++) {
    const terms = termsUpTo(degree, highestPowers);
    if (terms.length === candidates[degree - 1].length || (degree > 1 && terms.length > mostTerms)) break;
    candidates.push(terms);
  }
  return candidates;
}

function fitEach(
  { points, columns }: Simulations,
  terms: Term[],
  solve: (design: number[][], feature: number) => number[],
): PolynomialFit {
  const design = points.map((point) => basisAt(terms, point));
  const coefficients = columns.map((_, feature) => solve(design, feature));
  const fitted = coefficients.map((ofFeature) => design.map((basis) => dot(ofFeature, basis)));
  return { terms: terms.map((term) => [...term]), coefficients, fitted };
}

function fitMeans(data: Simulations, terms: Term[], logSd?: PolynomialFit): PolynomialFit {
  const weights = logSd?.fitted.map((logs) => logs.map((value) => Math.exp(-2 * value)));
  return fitEach(data, terms, (design, f) => leastSquares(design, data.columns[f], weights?.[f]));
}

/** Maximum likelihood for normal residuals, inflated for the degrees of freedom that the means took. */
function fitLogSds(data: Simulations, terms: Term[], means: PolynomialFit): PolynomialFit {
  const inflation = data.points.length / (data.points.length - means.terms.length);
  return fitEach(data, terms, (design, f) => {
    const squares = data.columns[f].map((value, i) => inflation * (value - means.fitted[f][i]) ** 2);
    let coefficients = terms.map((_, t) => (t === 0 ? Math.log(mean(squares)) / 2 : 0));
    for (let step = 0; step < SCORING_STEPS && terms.length > 1; step++) {
      const current = coefficients;
      const working = design.map((basis, i) => {
        const logSd = dot(current, basis);
        return logSd + (Math.min(squares[i] * Math.exp(-2 * logSd), LARGEST_SQUARED_SCORE) - 1) / 2;
      });
      coefficients = leastSquares(design, working);
    }
    return coefficients;
  });
}

function standardised({ columns }: Simulations, means: PolynomialFit, logSd: PolynomialFit): number[][] {
  return columns.map((values, f) =>
    values.map((value, i) => (value - means.fitted[f][i]) * Math.exp(-logSd.fitted[f][i])),
  );
}

/** Akaike's criterion, summed over the features one by one. */
function criterion(data: Simulations, means: PolynomialFit, logSd: PolynomialFit): number {
  const deviance = standardised(data, means, logSd).map(
    (scores, f) => dot(scores, scores) + 2 * sum(logSd.fitted[f]),
  );
  return sum(deviance) + 2 * data.columns.length * (means.terms.length + logSd.terms.length);
}

function bestOf(fits: PolynomialFit[], score: (fit: PolynomialFit) => number): PolynomialFit {
  const scores = fits.map(score);
  return fits[scores.reduce((best, value, i) => (value < scores[best] ? i : best), 0)];
}

function correlationOf(scores: number[][]): number[][] {
  const norms = scores.map((column) => Math.sqrt(dot(column, column)));
  return scores.map((one, a) =>
    scores.map((other, b) => (a === b ? 1 : ((1 - SHRINKAGE) * dot(one, other)) / (norms[a] * norms[b]))),
  );
}

function richestMeans(data: Simulations): PolynomialFit {
  return fitMeans(data, candidateTerms(data, MOST_MEAN_DEGREE).slice(-1)[0]);
}

/** For each feature, what the state leaves unexplained in each image. Here features may be constant. */
export function plainResiduals(data: Simulations): number[][] {
  const { fitted } = richestMeans(data);
  return data.columns.map((values, f) => values.map((value, i) => value - fitted[f][i]));
}

/** Also gives each image's residuals in standard deviations, a feature a row, for judging the fit. */
export function learnLaw(data: Simulations): { law: LearntLaw; scores: number[][] } {
  const richest = richestMeans(data);
  const firstLogSd = bestOf(
    candidateTerms(data, MOST_SD_DEGREE).map((terms) => fitLogSds(data, terms, richest)),
    (fit) => criterion(data, richest, fit),
  );
  const means = bestOf(
    candidateTerms(data, MOST_MEAN_DEGREE).map((terms) => fitMeans(data, terms, firstLogSd)),
    (fit) => criterion(data, fit, firstLogSd),
  );
  const logSd = fitLogSds(data, firstLogSd.terms, means);
  const scores = standardised(data, means, logSd);
  return {
    law: {
      mean: { terms: means.terms, coefficients: means.coefficients },
      logSd: { terms: logSd.terms, coefficients: logSd.coefficients },
      correlation: correlationOf(scores),
    },
    scores,
  };
}
