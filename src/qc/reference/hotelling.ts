import jStat from 'jstat';
import { covariance, Matrix } from 'ml-matrix';
import { choleskyOf, dot, solveFactored } from '../../numeric/dense.js';
import { mean, variance } from '../../numeric/statistics.js';
import type { OutlierTest, Profile } from '../schema.js';
import { PROFILE_LABELS, type ProfileMeasure } from './profile.js';

/** A measure that keeps less than this share of its variance, given the earlier ones, only repeats them. */
const MIN_OWN_VARIANCE = 1e-6;
/** Log measures that vary less than this differ by rounding alone. */
const MIN_VARIANCE = 1e-14;

/**
 * The limit for a new point's T² against a mean and covariance estimated from `m` others in `p` dimensions:
 * p(m + 1)(m − 1) / (m(m − p)) times the quantile of F(p, m − p). Exact for normal points at any m > p,
 * whereas the χ² limit holds only for very large m.
 */
export function tSquaredLimit(p: number, m: number, falseAlarmRate: number): number {
  return ((p * (m + 1) * (m - 1)) / (m * (m - p))) * jStat.centralF.inv(1 - falseAlarmRate, p, m - p);
}

function logRow(profile: Profile, measures: readonly ProfileMeasure[]): number[] {
  return measures.map((measure) => Math.log(profile[measure] ?? NaN));
}

function covarianceFactor(rows: number[][]): Float64Array {
  return choleskyOf(covariance(new Matrix(rows)).to2DArray()).factor;
}

/** At most (m − 1)/2 measures, so that the limit stays low enough to catch anything; none constant or redundant. */
function chooseMeasures(reference: readonly Profile[]): ProfileMeasure[] {
  const chosen: ProfileMeasure[] = [];
  for (const measure of Object.keys(PROFILE_LABELS) as ProfileMeasure[]) {
    const last = chosen.length;
    if (2 * (last + 1) + 1 > reference.length) break;
    const rows = reference.map((profile) => logRow(profile, [...chosen, measure]));
    const ownVariance = variance(rows.map((row) => row[last]));
    if (!(ownVariance > MIN_VARIANCE)) continue;
    const residual = covarianceFactor(rows)[last * (last + 1) + last] ** 2;
    if (residual > MIN_OWN_VARIANCE * ownVariance) chosen.push(measure);
  }
  return chosen;
}

function withContent(profiles: readonly Profile[]): Profile[] {
  const withGrains = profiles.filter((profile) => profile.size !== null);
  return withGrains.length > 0 ? withGrains : profiles.filter((profile) => profile.coverage !== null);
}

/**
 * Hotelling's T² of each image against the reference images, on the logarithms of their profiles.
 * Null with fewer than three reference images. An image that lacks one of the measures is not tested.
 */
export function testOutliers(
  profiles: readonly Profile[],
  referenceProfiles: readonly Profile[],
  falseAlarmRate: number,
): OutlierTest | null {
  const reference = withContent(referenceProfiles);
  const measures = chooseMeasures(reference);
  if (measures.length === 0) return null;
  const rows = reference.map((profile) => logRow(profile, measures));
  const centre = measures.map((_, column) => mean(rows.map((row) => row[column])));
  const factor = covarianceFactor(rows);
  const limit = tSquaredLimit(measures.length, reference.length, falseAlarmRate);
  const images = profiles.flatMap((profile) => {
    const offset = logRow(profile, measures).map((value, i) => value - centre[i]);
    const tSquared = dot(offset, solveFactored(factor, offset));
    return Number.isFinite(tSquared) ? [{ image: profile.image, tSquared, outlying: tSquared > limit }] : [];
  });
  return {
    measures,
    referenceImageCount: reference.length,
    falseAlarmRate,
    limit,
    expectedFalseAlarms: images.length * falseAlarmRate,
    images,
  };
}
