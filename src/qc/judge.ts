import type { Clustering } from '../clustering/schema.js';
import type { GrainSample } from '../grains/types.js';
import type { ImageResult } from '../result/image.js';
import { controlCharts } from './control.js';
import { describeLot } from './lot.js';
import { groupIntoLots } from './members.js';
import { populationWarnings, relateClustersToLots } from './populations.js';
import { compareWithReference } from './reference.js';
import type { Qc } from './schema.js';
import type { QcSettings } from './settings.js';
import { comparabilityWarnings, storedLots, type StoredResult } from './stored.js';
import { applySpecification, assertApplicable, worstVerdict } from './verdict.js';
import { displayFor } from './wording.js';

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

/**
 * Every statistic that a report shows: each lot's figures and verdict, its comparison with the references,
 * and its clusters. Throws a GranuloError when a limit or a reference cannot be applied to these images.
 */
export function judge({ images, samples, clustering, settings, references, pipeline, seed }: JudgeInput): Qc {
  assertApplicable(settings.specification, images);
  const stored = storedLots(references);

  const described = groupIntoLots(images, samples).map((members) => describeLot(members, seed));
  const display = displayFor(described);
  const lots = described.map((lot) => applySpecification(lot, settings, display));
  const reference = compareWithReference(lots, stored, settings);
  const populations = clustering && relateClustersToLots(images, clustering);

  const otherUnit = new Set(
    stored.filter(({ lot }) => lot.unit !== reference?.lot.unit).map(({ from }) => from.name),
  );
  return {
    verdict: worstVerdict(lots.map((lot) => lot.verdict)),
    warnings: [
      ...populationWarnings(populations, clustering),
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
