/** The model learnt from reference lots: each cluster is a new lot, with a mean and a scatter of its own. */
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { FeatureTable } from '../../features/types.js';
import { choleskyOf } from '../../numeric/dense.js';
import { sum } from '../../numeric/statistics.js';
import { membersOf } from '../classes.js';
import { requireColumns } from '../columns.js';
import { countConstants, logMarginal, ScatterClass, Sums, sumsByClass } from '../conjugate/scatter-class.js';
import { grainWeights, type StandardTable } from '../general/table.js';
import { joinPopulations } from '../populations.js';
import { fisherTail, medianTail } from '../tails.js';
import type { Fit, FittedModelOptions, Labelling, Likelihood, Model } from '../types.js';
import type { LotStatistics } from './schema.js';

/** However many reference images there were, a new lot's scatter is known no better than from this many. */
const MOST_DEGREES = 20;
/** A gap under this share of the scatter within a lot is no gap between lots. */
const RESOLUTION = 0.3;
/** The model check lets a lot's typical squared distance be this many times the references'. */
const ALLOWED_INFLATION = 2;

export type LotsOptions = FittedModelOptions & { statistics: LotStatistics };

export function lotsModel({ name, columns, statistics, accept }: LotsOptions): Model {
  return {
    name,
    accept,
    defaultClusters: 'auto',
    selectColumns: (available) => requireColumns(name, columns, available),
    likelihood: (table) => lotsLikelihood(statistics, table),
  };
}

/** The items along axes on which `within` is the identity and `between` is diagonal. */
interface Axes extends StandardTable {
  /** The precision of a lot's mean along each axis. */
  nus: number[];
  /** Takes a vector along the axes back to the features, each in its own standard deviations. */
  toScores(vector: number[]): number[];
}

function axesOf(statistics: LotStatistics, { rows, grainCounts }: FeatureTable): Axes {
  const { mean, within, between, typicalGrains, countingShare } = statistics;
  const symmetric = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
  const factor = Matrix.from1DArray(
    mean.length,
    mean.length,
    choleskyOf(symmetric(new Matrix(within)).to2DArray()).factor,
  );
  const whitener = inverse(factor);
  const whitened = symmetric(whitener.mmul(new Matrix(between)).mmul(whitener.transpose()));
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(whitened, {
    assumeSymmetric: true,
  });
  const points = new Matrix(rows).subRowVector(mean).mmul(whitener.transpose().mmul(eigenvectorMatrix));
  const back = factor.mmul(eigenvectorMatrix).divColumnVector(within.map((row, i) => Math.sqrt(row[i])));
  return {
    points: points.to2DArray().map((point) => Float64Array.from(point)),
    weights: grainWeights(
      grainCounts ?? rows.map(() => 1),
      grainCounts ? (typicalGrains ?? 1) : 1,
      typicalGrains ? countingShare : 0,
    ),
    resolutions: mean.map(() => RESOLUTION),
    nus: realEigenvalues.map((variance) => 1 / Math.max(variance, 1e-6)),
    toScores: (vector) => back.mmul(Matrix.columnVector(vector)).getColumn(0),
  };
}

function lotsLikelihood(statistics: LotStatistics, table: FeatureTable): Likelihood {
  const axes = axesOf(statistics, table);
  const [itemCount, size] = [table.rows.length, axes.nus.length];
  const degrees = Math.min(MOST_DEGREES, statistics.imageCount - statistics.lotCount);
  const prior = { degrees, constants: countConstants(degrees, itemCount) };
  const features = axes.nus.map((nu, column) => ({ column, nu, squares: degrees, blur: 0 }));
  return {
    itemCount,
    classCount: null,
    work: { labelling: size * (4 * itemCount + 200), move: 40 + 10 * size },
    logLikelihood(labels) {
      const classes = sumsByClass(axes, labels);
      return sum(features.map((feature) => logMarginal(classes, feature, prior)));
    },
    conditional: () => () => new ScatterClass(axes, features, prior),
    joinClasses: (labels) => joinPopulations(axes, labels),
    fit: (labels) => lotsFit(axes, labels, degrees, Math.min(degrees, statistics.lotCount + 3)),
  };
}

/** Is each image as near to the rest of its cluster, and to the reference lots, as the references suggest? */
function lotsFit(axes: Axes, labels: Labelling, withinDegrees: number, betweenDegrees: number): Fit {
  const { points, weights, nus } = axes;
  const items: Fit['items'] = [];
  const distances = new Float64Array(points.length);
  const judge = (item: number, others: Sums): { distance: number; residual: number[] } => {
    const residual = nus.map((nu, i) => points[item][i] - others.first[i] / (nu + others.weight));
    const distance = sum(
      nus.map((nu, i) => residual[i] ** 2 / (1 / weights[item] + 1 / (nu + others.weight))),
    );
    return { distance, residual };
  };
  for (const members of membersOf(labels)) {
    const sums = new Sums(axes);
    const asNewLot = members.map((item) => judge(item, sums));
    for (const item of members) sums.add(item);
    members.forEach((item, rank) => {
      sums.remove(item);
      const inLot = judge(item, sums);
      sums.add(item);
      distances[item] = inLot.distance / ALLOWED_INFLATION;
      const own = fisherTail(
        distances[item] / nus.length,
        nus.length,
        members.length > 1 ? withinDegrees : betweenDegrees,
      );
      const novel = fisherTail(asNewLot[rank].distance / nus.length, nus.length, betweenDegrees);
      const { residual } = own < novel ? inLot : asNewLot[rank];
      items[item] = { pValue: Math.min(1, 2 * Math.min(own, novel)), scores: axes.toScores(residual) };
    });
  }
  return { items, typicalPValue: medianTail(distances, nus.length, withinDegrees) };
}
