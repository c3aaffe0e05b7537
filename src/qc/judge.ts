import type { Clustering } from '../clustering/schema.js';
import type { GrainSample } from '../grains/types.js';
import type { ImageResult } from '../result/image.js';
import { counted } from '../words.js';
import { describeLot } from './lot.js';
import { copiesIn, groupIntoLots, type Members } from './members.js';
import { populationWarnings, relateClustersToLots } from './populations.js';
import { compareWithReference } from './reference/compare.js';
import { controlCharts } from './reference/control.js';
import { comparabilityWarnings, storedLots, type StoredResult } from './reference/stored.js';
import type { Lot, Populations, Qc } from './schema.js';
import type { QcSettings } from './settings.js';
import { applySpecification, assertApplicable, worstVerdict } from './verdict/decide.js';
import { displayFor } from './verdict/wording.js';

export interface JudgeInput {
  images: readonly ImageResult[];
  /** In the order of `images`; null where grains were not measured. */
  samples: readonly (GrainSample | null)[];
  clustering: Clustering | null;
  settings: QcSettings;
  references: readonly StoredResult[];
  /** The resolved pipeline, against which each reference's own is checked. */
  pipeline?: Record<string, unknown>;
  seed: number;
}

/** What must be said beside a pass, although it does not overturn it. */
function reservationsOf(lot: Lot, members: Members, populations: Populations | null): string[] {
  const mixed =
    populations?.lots.some((one) => one.lot === lot.name && one.population === 'mixture') ?? false;
  return [
    lot.resampled === 'grains' && `The verdict rests on only ${counted(lot.usedImageCount, 'image')}.`,
    copiesIn(members).length > 0 && 'The verdict counts copies of the same image.',
    mixed && 'The verdict is for the lot as a whole, which looks like a mixture.',
  ].filter((reservation) => reservation !== false);
}

/**
 * Every statistic that a report shows: each lot's figures and verdict, its comparison with the references,
 * and its clusters. Throws a GranuloError when a limit or a reference cannot be applied to these images.
 */
export function judge({ images, samples, clustering, settings, references, pipeline, seed }: JudgeInput): Qc {
  assertApplicable(settings.specification, images);
  const stored = storedLots(references);

  const populations = clustering && relateClustersToLots(images, clustering);
  const groups = groupIntoLots(images, samples);
  const described = groups.map((members) => describeLot(members, seed));
  const display = displayFor(described);
  const lots = described.map((lot, index) => {
    const judged = applySpecification(lot, settings, display);
    if (judged.verdict !== 'pass') return judged;
    return { ...judged, reasons: [...judged.reasons, ...reservationsOf(lot, groups[index], populations)] };
  });
  const reference = compareWithReference(lots, stored, settings);

  const otherUnit = new Set(
    stored.filter(({ lot }) => lot.unit !== reference?.lot.unit).map(({ from }) => from.name),
  );
  return {
    verdict: worstVerdict(lots.map((lot) => lot.verdict)),
    warnings: [
      ...populationWarnings(populations),
      ...references.flatMap((stored) => comparabilityWarnings(stored, images, pipeline)),
      ...Array.from(
        otherUnit,
        (name) => `Lots of ${name} that are not in ${reference?.lot.unit} are left out of the comparison.`,
      ),
    ],
    lots,
    reference,
    controlCharts: reference ? controlCharts(lots, stored, reference.lot.unit, settings) : [],
    populations,
  };
}
