import { GranuloError } from '../../errors.js';
import { sum } from '../../numeric/statistics.js';
import type { ImageResult } from '../../result/image.js';
import { counted, formatCount } from '../../words.js';
import { lengthUnitOf, QUANTITIES, QUANTITY_NAMES } from '../quantities.js';
import type { Check, Estimate, Lot, Verdict } from '../schema.js';
import type { QcSettings, Specification } from '../settings.js';
import { parseLimit } from './limit.js';
import { type Display, formatInterval, formatLimit, listed, withUnit } from './wording.js';

/** Throws when a limit cannot be applied to these images: its unit is not theirs, or their grains were not measured. */
export function assertApplicable(specification: Specification, images: readonly ImageResult[]): void {
  const measured = images.filter((image) => image.status === 'ok');
  for (const name of QUANTITY_NAMES) {
    const written = specification[name]?.min ?? specification[name]?.max;
    const limit = parseLimit(written, QUANTITIES[name].kind);
    if (!limit) continue;
    const where = `qc.specification.${name}`;
    if (name !== 'coverage' && measured.length > 0 && measured.every((image) => image.grainCount === null)) {
      throw new GranuloError(
        `${where} needs per-grain measures, which were skipped. Run without --no-grains, with measure.grains on.`,
      );
    }
    const others = measured
      .filter((image) => limit.unit && lengthUnitOf(image) !== limit.unit)
      .map(({ name }) => name);
    if (others.length === 0) continue;
    throw new GranuloError(
      limit.unit === 'nm'
        ? `${where} has the physical limit ${written}, but the pixel size is unknown for ${listed(others, 3)}. Give it with --pixel-size, or write the limit in pixels.`
        : `${where} has the limit ${written} in pixels, but calibrated images such as ${others[0]} are measured in physical units. Write the limit in those.`,
    );
  }
}

/**
 * The decision rule. Pass: the whole interval lies within the limits, and enough grains support it.
 * Fail: the whole interval lies outside them. Anything else is inconclusive.
 */
export function decide(estimate: Estimate | undefined, min: number | null, max: number | null): Verdict {
  if (!estimate || estimate.low === null || estimate.high === null) return 'inconclusive';
  const [lowest, highest] = [min ?? -Infinity, max ?? Infinity];
  if (estimate.high < lowest || estimate.low > highest) return 'fail';
  return estimate.supported && estimate.low >= lowest && estimate.high <= highest ? 'pass' : 'inconclusive';
}

/** Fail outranks inconclusive, which outranks pass; null when there is no verdict at all. */
export function worstVerdict(verdicts: readonly (Verdict | null)[]): Verdict | null {
  return (['fail', 'inconclusive', 'pass'] as const).find((verdict) => verdicts.includes(verdict)) ?? null;
}

function checkReason({ quantity, min, max, verdict }: Check, lot: Lot, display: Display): string {
  const { label, kind } = QUANTITIES[quantity];
  const estimate = lot.quantities[quantity];
  if (!estimate) return `${label} could not be measured.`;
  const unit = display(kind, lot.unit);
  const { value, range } = formatInterval(estimate, unit, [min, max]);
  const figure = `${label} is ${withUnit(value, unit)}`;
  if (estimate.low === null || estimate.high === null)
    return `${figure}, with too little data for an interval.`;

  const crossed: string[] = [];
  if (min !== null && estimate.low < min)
    crossed.push(`the minimum of ${withUnit(formatLimit(min, unit), unit)}`);
  if (max !== null && estimate.high > max)
    crossed.push(`the maximum of ${withUnit(formatLimit(max, unit), unit)}`);
  if (crossed.length === 0) return `${figure}, but too few grains support it.`;
  if (verdict === 'inconclusive') return `${figure}, and its interval (${range}) crosses ${listed(crossed)}.`;
  return `${figure} (${range}), ${min !== null && estimate.high < min ? 'below' : 'above'} ${crossed[0]}.`;
}

/** "1 failed and 2 doubtful"; empty when no image is flagged. */
export function describeFlags({ failed, empty, leftOut, doubtful }: Lot['flaggedImages']): string {
  const counts = Object.entries({ failed, empty, 'left out': leftOut, doubtful });
  return listed(
    counts.filter(([, count]) => count > 0).map(([flag, count]) => `${formatCount(count)} ${flag}`),
  );
}

export function countFlagged(lot: Lot): number {
  return sum(Object.values(lot.flaggedImages));
}

/** Whether a lot may pass with the flagged images that it has, under an allowance such as "5%". */
export function flagsTolerated(lot: Lot, allowance: string): boolean {
  return countFlagged(lot) / lot.imageCount <= (parseLimit(allowance, 'share')?.value ?? 0);
}

function checksOf(lot: Lot, specification: Specification): Check[] {
  return QUANTITY_NAMES.flatMap((quantity) => {
    const limits = specification[quantity];
    if (!limits) return [];
    const [min, max] = [limits.min, limits.max].map(
      (written) => parseLimit(written, QUANTITIES[quantity].kind)?.value ?? null,
    );
    return [{ quantity, min, max, verdict: decide(lot.quantities[quantity], min, max) }];
  });
}

/** The lot with its checks, its verdict and the reasons, failures first. */
export function applySpecification(lot: Lot, settings: QcSettings, display: Display): Lot {
  const checks = checksOf(lot, settings.specification);
  if (checks.length === 0) return lot;
  const verdicts = checks.map((check) => check.verdict);
  const reasons = (['fail', 'inconclusive'] as const).flatMap((verdict) =>
    checks.filter((check) => check.verdict === verdict).map((check) => checkReason(check, lot, display)),
  );

  if (countFlagged(lot) > 0) {
    const tolerated = flagsTolerated(lot, settings.maxFlaggedImages);
    const outcome = tolerated
      ? `That is within the ${settings.maxFlaggedImages} allowed.`
      : 'That keeps the lot from passing.';
    reasons.push(
      `Flagged images: ${describeFlags(lot.flaggedImages)}, of ${counted(lot.imageCount, 'image')}. ${outcome}`,
    );
    if (!tolerated) verdicts.push('inconclusive');
  }
  return { ...lot, checks, verdict: worstVerdict(verdicts), reasons };
}
