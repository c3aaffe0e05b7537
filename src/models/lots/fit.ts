/** Learns a prior from reference lots: a one-way random-effects model in which few grains mean more noise. */
import { Matrix } from 'ml-matrix';
import { GranuloError } from '../../errors.js';
import { SIZE_AND_SHAPE } from '../../features/general.js';
import type { FeatureTable } from '../../features/types.js';
import { choleskyOf, dot, solveLower } from '../../numeric/dense.js';
import { normaliseLogs } from '../../numeric/log-space.js';
import { sum, variance } from '../../numeric/statistics.js';
import { precisionOf } from '../discrete/law-table.js';
import { grainWeights, typicalGrainCount } from '../general/table.js';
import type { LotStatistics } from './schema.js';

/** Images beyond the first of each lot. Fewer say next to nothing of the scatter. */
const FEWEST_DEGREES = 3;
/** The lots show what scatter there is, so only this share of a feature's usual resolution is a floor. */
const RESOLUTION_SHARE = 0.2;
/** The floor of any other column, relative to its spread or, where it has none, its size. */
const RELATIVE_FLOOR = 1e-3;
/** A new lot may differ by at least this many within-lot standard deviations in ways that no reference did. */
const LEAST_NOVELTY = 3;
const COUNTING_SHARES = Array.from({ length: 20 }, (_, step) => (step + 0.5) / 20);

interface Decomposition {
  means: Matrix;
  within: Matrix;
  /** Restricted: of the differences within lots. */
  logLikelihood: number;
}

/** `lots` names the lot of each row. */
export function fitLots(table: FeatureTable, lots: readonly string[]): LotStatistics {
  const { rows, grainCounts } = table;
  const members = [...new Set(lots)].sort().map((lot) => [...lots.keys()].filter((row) => lots[row] === lot));
  const degrees = rows.length - members.length;
  if (degrees < FEWEST_DEGREES) {
    throw new GranuloError(
      `Learning the scatter within a lot needs at least ${FEWEST_DEGREES} more images than lots, but the images ` +
        `number ${rows.length} and the lots ${members.length}. Give several images of each lot, in a folder for each.`,
    );
  }
  const typicalGrains = grainCounts && typicalGrainCount(grainCounts);
  const floors = table.columns.map((name, column) =>
    floorOf(
      name,
      rows.map((row) => row[column]),
    ),
  );
  const decomposeAt = (share: number): Decomposition =>
    decompose(
      rows,
      members,
      grainWeights(grainCounts ?? rows.map(() => 1), typicalGrains ?? 1, share),
      floors,
    );
  // The posterior mean, which stays near ½ when the grain counts vary too little to tell.
  const evidence = Float64Array.from(COUNTING_SHARES, (share) => decomposeAt(share).logLikelihood);
  const countingShare = grainCounts ? dot(normaliseLogs(evidence), COUNTING_SHARES) : 0;
  const { means, within } = decomposeAt(countingShare);
  return {
    lotCount: members.length,
    imageCount: rows.length,
    mean: means.mean('column'),
    within: within.to2DArray(),
    between: betweenLots(means, within).to2DArray(),
    typicalGrains,
    countingShare,
  };
}

function floorOf(name: string, values: number[]): number {
  const known = SIZE_AND_SHAPE.find((feature) => feature.name === name)?.resolution;
  if (known !== undefined) return RESOLUTION_SHARE * known;
  return RELATIVE_FLOOR * (Math.sqrt(variance(values)) || Math.abs(values[0]) || 1);
}

function decompose(
  rows: number[][],
  members: number[][],
  weights: Float64Array,
  floors: number[],
): Decomposition {
  const size = floors.length;
  const degrees = rows.length - members.length;
  const totals = members.map((own) => sum(own.map((row) => weights[row])));
  const means = members.map((own, lot) =>
    floors.map((_, column) => sum(own.map((row) => weights[row] * rows[row][column])) / totals[lot]),
  );
  const residuals = new Matrix(
    members.flatMap((own, lot) =>
      own.map((row) =>
        rows[row].map((value, column) => (value - means[lot][column]) * Math.sqrt(weights[row])),
      ),
    ),
  );
  const scatter = residuals.transpose().mmul(residuals);
  // As if `size` more images had shown no correlation, which keeps the matrix invertible with few images.
  const within = Matrix.div(scatter, degrees + size);
  floors.forEach((floor, i) => within.set(i, i, scatter.get(i, i) / degrees + floor ** 2));
  const varying = floors.filter((floor, i) => scatter.get(i, i) / degrees > floor ** 2).length;
  const logWeights = sum(weights.map(Math.log)) - sum(totals.map(Math.log));
  const logLikelihood = (varying * logWeights - degrees * precisionOf(within.to2DArray()).logDeterminant) / 2;
  return { means: new Matrix(means), within, logLikelihood };
}

/** The scatter of the lots' means, plus one imagined lot that lies as far off in every direction. */
function betweenLots(means: Matrix, within: Matrix): Matrix {
  const lotCount = means.rows;
  const offsets = means.clone().center('column');
  const scatter = offsets.transpose().mmul(offsets);
  const { factor } = choleskyOf(within.to2DArray());
  const distances = offsets.to2DArray().map((offset) => solveLower(factor, Float64Array.from(offset)));
  const spread = sum(distances) / (within.rows * Math.max(1, lotCount - 1));
  const novelty = Math.max(spread, lotCount * LEAST_NOVELTY ** 2);
  // The last factor allows for the error in the mean of the means.
  return scatter.add(Matrix.mul(within, novelty)).mul((1 / lotCount) * (1 + 1 / lotCount));
}
