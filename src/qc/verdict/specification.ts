/** A lot against its specification. */
import { GranuloError } from '../../errors.js';
import { sum } from '../../numeric/statistics.js';
import type { ImageResult } from '../../result/image.js';
import { counted, formatCount } from '../../words.js';
import type { Assessment } from '../lot.js';
import { lengthUnitOf, QUANTITIES, QUANTITY_NAMES } from '../quantities.js';
import type { Check, Lot } from '../schema.js';
import type { QcSettings, Specification } from '../settings.js';
import { checkLimits } from './check.js';
import { worstVerdict } from './decide.js';
import { parseLimit } from './limit.js';
import { type Display, listed } from './wording.js';

/** Throws when a limit cannot be applied to these images: its unit is not theirs, or their grains were not measured. */
export function assertApplicable(specification: Specification, images: readonly ImageResult[]): void {
  const measured = images.filter((image) => image.status === 'ok');
  for (const name of QUANTITY_NAMES) {
    const { size, min, max } = specification[name] ?? {};
    const written = size ?? min ?? max;
    const limit = parseLimit(written, size === undefined ? QUANTITIES[name].kind : 'length');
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

/** Its images, less the repeats and those that a reviewer left out, which must not thin out the share that is flagged. */
export function countDistinct(lot: Lot): number {
  return lot.imageCount - (lot.repeatedImageCount ?? 0) - (lot.excludedImageCount ?? 0);
}

/** Whether a lot may pass with the flagged images that it has, under an allowance such as "5%". */
export function flagsTolerated(lot: Lot, allowance: string): boolean {
  return countFlagged(lot) / countDistinct(lot) <= (parseLimit(allowance, 'share')?.value ?? 0);
}

function limitsOf(specification: Specification): Omit<Check, 'verdict'>[] {
  return QUANTITY_NAMES.flatMap((quantity) => {
    const limits = specification[quantity];
    if (!limits) return [];
    const [min, max] = [limits.min, limits.max].map(
      (written) => parseLimit(written, QUANTITIES[quantity].kind)?.value ?? null,
    );
    return [{ quantity, min, max }];
  });
}

/**
 * A wrong pixel size moves every length, every cut at a size and each image's weight in its lot.
 * No interval shows that, and no allowance of flagged images covers it.
 */
function scaleDoubt({ members }: Assessment): string | null {
  const names = members.images.filter((image) => image.pixelSizeInDoubt).map(({ name }) => name);
  if (names.length === 0) return null;
  return `The pixel size of ${listed(names, 3)} is in doubt, so no limit can be passed. Settle it as the image's warning says.`;
}

/** The lot with its checks, its verdict and the reasons, failures first. */
export function applySpecification(assessment: Assessment, settings: QcSettings, display: Display): Lot {
  const { lot } = assessment;
  const outcomes = limitsOf(settings.specification).map((limits) => checkLimits(limits, assessment, display));
  if (outcomes.length === 0) return lot;
  const doubt = scaleDoubt(assessment);
  const checks = outcomes.map(({ check }): Check =>
    doubt !== null && check.verdict === 'pass' ? { ...check, verdict: 'inconclusive' } : check,
  );
  const verdicts = checks.map((check) => check.verdict);
  const reasons = (['fail', 'inconclusive'] as const).flatMap((verdict) =>
    outcomes.flatMap(({ check, reason }) => (check.verdict === verdict && reason !== null ? reason : [])),
  );

  if (doubt !== null) reasons.push(doubt);
  if (countFlagged(lot) > 0) {
    const tolerated = flagsTolerated(lot, settings.maxFlaggedImages);
    const outcome = tolerated
      ? `That is within the ${settings.maxFlaggedImages} allowed.`
      : 'That keeps the lot from passing.';
    const total = counted(countDistinct(lot), lot.repeatedImageCount ? 'distinct image' : 'image');
    reasons.push(`Flagged images: ${describeFlags(lot.flaggedImages)}, of ${total}. ${outcome}`);
    if (!tolerated) verdicts.push('inconclusive');
  }
  return { ...lot, checks, verdict: worstVerdict(verdicts), reasons };
}
