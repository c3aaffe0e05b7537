/**
 * The general model's first structure: features vary independently within a cluster, and only some tell the
 * clusters apart. A feature's scatter has a typical size that all clusters share and that is averaged over.
 */
import { drawByLogWeight, logSumExp } from '../../numeric/log-space.js';
import type { Random } from '../../numeric/random.js';
import { logCentreShare, withFreeCentre } from '../conjugate/free-centre.js';
import { countConstants, logMarginal, ScatterClass, sumsByClass } from '../conjugate/scatter-class.js';
import type { FeaturePrior, Sums } from '../conjugate/scatter-class.js';
import type { ClassState } from '../types.js';
import type { StandardColumn, StandardTable } from './table.js';

/** How alike the clusters' variances are: 19 in 20 standard deviations lie within 0.65 to 2.2 of the typical. */
const SCATTER_DEGREES = 6;
/** Cluster means spread at least this many within-cluster standard deviations: a nearer pair is one group. */
const LEAST_SEPARATION = 3;
/** The typical scatter runs from the whole column's down to the least expected, by halves or in this many steps. */
const MOST_SCALES = 10;
/** Where the sampling error is known: the prior that it is all the scatter, and that of each doubling above it. */
const COUNTED = { alone: 0.9, eachDoubling: 0.02 };
/** The scatter assumed when proposing a split, relative to the whole column's. */
const PROPOSAL_SCALES = [0.1, 0.25, 0.5];

export interface Structure {
  work: number;
  /** Up to a constant that both structures share. */
  logLikelihood(classes: readonly Sums[]): number;
  /** Draws what the clusters share, given their members. */
  conditional(classes: readonly Sums[], random: Random): () => ClassState;
}

interface ScatterScale extends FeaturePrior {
  /** Its log prior, plus log √(2πτ²) for the free centre, where τ is the standard deviation of clusters' means. */
  logWeight: number;
}

function scaleOf(column: number, scatter: number, resolution: number, probability: number): ScatterScale {
  const variance = scatter * scatter;
  const nu = variance / (1 + LEAST_SEPARATION ** 2 * variance);
  const logWeight = Math.log(probability * Math.sqrt((2 * Math.PI * variance) / nu));
  return { column, squares: SCATTER_DEGREES * variance, nu, blur: resolution ** 2, logWeight };
}

function scaleGrid({ resolution, leastScatter, isCounted }: StandardColumn, column: number): ScatterScale[] {
  const steps = Math.max(0, Math.round(-Math.log2(leastScatter)));
  const count = Math.min(MOST_SCALES, 1 + steps);
  return Array.from({ length: count }, (_, step) => {
    const scatter = leastScatter * 2 ** ((step * steps) / Math.max(1, count - 1));
    const probability = !isCounted ? 1 / count : step === 0 ? COUNTED.alone : COUNTED.eachDoubling;
    return scaleOf(column, scatter, resolution, probability);
  });
}

/** log(1 + eˣ). */
function softPlus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

/** For each feature: the log probability that it is the first relevant one, times the evidence of all. */
function logFirstRelevant(logFactors: readonly number[], share: number): Float64Array {
  const logOdds = Math.log(share / (1 - share));
  const logNone = logFactors.length * Math.log(1 - share);
  const terms = new Float64Array(logFactors.length);
  let later = logNone - Math.log(-Math.expm1(logNone));
  for (let column = logFactors.length - 1; column >= 0; column--) {
    terms[column] = logOdds + logFactors[column] + later;
    later += softPlus(logOdds + logFactors[column]);
  }
  return terms;
}

export function independentStructure(
  table: StandardTable,
  columns: readonly StandardColumn[],
): Structure & { proposal(random: Random): () => ClassState } {
  const { points, resolutions } = table;
  const prior = { degrees: SCATTER_DEGREES, constants: countConstants(SCATTER_DEGREES, points.length) };
  const grids = columns.map(scaleGrid);
  // The share of features that are relevant: about one of them, or most. At least one always is.
  const shares = [1 / (grids.length + 1), 0.75];
  const byScale = (classes: readonly Sums[], grid: ScatterScale[]): number[] => {
    const logShare = logCentreShare(classes.length, 1);
    return grid.map((scale) => logMarginal(classes, scale, prior) + scale.logWeight + logShare);
  };
  const pooled = grids.map((grid) =>
    logSumExp(byScale(sumsByClass(table, new Uint8Array(points.length)), grid)),
  );
  const logPooled = pooled.reduce((a, b) => a + b, 0);
  const logFactors = (classes: readonly Sums[]): number[] =>
    grids.map((grid, column) => logSumExp(byScale(classes, grid)) - pooled[column]);
  const byShare = (factors: number[]): number[] =>
    shares.map((share) => logSumExp(logFirstRelevant(factors, share)));
  return {
    work: 200 * grids.flat().length,
    logLikelihood: (classes) => logPooled + logSumExp(byShare(logFactors(classes))) - Math.log(shares.length),
    conditional(classes, random) {
      const factors = logFactors(classes);
      const share = shares[drawByLogWeight(Float64Array.from(byShare(factors)), random)];
      const first = drawByLogWeight(logFirstRelevant(factors, share), random);
      const isRelevant = (column: number): boolean =>
        column === first ||
        (column > first && random.uniform() * (1 + (1 / share - 1) * Math.exp(-factors[column])) < 1);
      const features = grids
        .filter((_, column) => isRelevant(column))
        .map((grid) => grid[drawByLogWeight(Float64Array.from(byScale(classes, grid)), random)]);
      return withFreeCentre(() => new ScatterClass(table, features, prior), features.length);
    },
    proposal(random) {
      const scale = PROPOSAL_SCALES[random.integer(PROPOSAL_SCALES.length)];
      const [sure, share] = [random.integer(grids.length), random.uniform() < 0.5 ? 1 : 0.25];
      const features = resolutions
        .map((resolution, column) => scaleOf(column, Math.max(scale, resolution), resolution, 1))
        .filter(({ column }) => column === sure || random.uniform() < share);
      return () => new ScatterClass(table, features, prior);
    },
  };
}
