import { GranuloError } from '../../errors.js';
import type { Lot, Reference } from '../schema.js';
import type { QcSettings } from '../settings.js';
import { describeFlags } from '../verdict/specification.js';
import { listed } from '../verdict/wording.js';
import { differencesOf } from './difference.js';
import { testOutliers } from './hotelling.js';
import type { StoredLot, StoredResult } from './stored.js';

interface Chosen {
  lot: Lot;
  from: StoredResult | null;
}

function chooseReference(
  lots: readonly Lot[],
  stored: readonly StoredLot[],
  name?: string,
): Chosen | undefined {
  if (name === undefined) return stored.find(({ lot }) => lot.verdict !== 'fail') ?? stored.at(0);
  const candidates: Chosen[] = [...stored, ...lots.map((lot) => ({ lot, from: null }))];
  const chosen = candidates.find(({ lot }) => lot.name === name);
  if (chosen) return chosen;
  const names = [...new Set(candidates.map(({ lot }) => lot.name))];
  throw new GranuloError(
    `qc.referenceLot is "${name}", but there is no such lot. Choose from ${listed(names, 10)}.`,
  );
}

function referenceWarnings(reference: Lot, incomparable: readonly Lot[]): string[] {
  const flags = describeFlags(reference.flaggedImages);
  return [
    reference.verdict === 'fail' && 'The reference lot itself failed its specification.',
    flags !== '' && `The reference lot has flagged images: ${flags}.`,
    reference.resampled === 'grains' &&
      'The reference lot has too few images to show how fields vary, so differences are found too readily.',
    reference.unit === 'px' && 'Sizes are compared in pixels, which holds only at the same magnification.',
    incomparable.length > 0 &&
      `Not compared, because the reference is in ${reference.unit} and they are not: ${listed(incomparable.map((lot) => lot.name))}.`,
  ].filter((warning) => warning !== false);
}

/** Compares each lot with the reference lot; null when there is none. Throws when the units rule out every lot. */
export function compareWithReference(
  lots: readonly Lot[],
  stored: readonly StoredLot[],
  settings: QcSettings,
): Reference | null {
  const chosen = chooseReference(lots, stored, settings.referenceLot);
  if (!chosen) return null;
  const { lot: reference, from } = chosen;
  const others = lots.filter((lot) => lot !== reference && lot.usedImageCount > 0);
  const incomparable = others.filter((lot) => lot.unit !== reference.unit);
  if (from && others.length > 0 && incomparable.length === others.length) {
    throw new GranuloError(
      `The reference ${from.name} was measured in ${reference.unit}, and these images in ${others[0].unit}. Give both a pixel size, and run again.`,
    );
  }
  const { name, unit, usedImageCount, quantities, distribution } = reference;
  return {
    source: from?.name ?? null,
    resultId: from?.result.id ?? null,
    lot: { name, unit, usedImageCount, quantities, distribution },
    comparisons: others
      .filter((lot) => lot.unit === unit)
      .map((lot) => ({
        lot: lot.name,
        differences: differencesOf(lot, reference),
        outliers: testOutliers(lot.profiles, reference.profiles, settings.falseAlarmRate),
      })),
    warnings: referenceWarnings(reference, incomparable),
  };
}
