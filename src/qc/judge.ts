import type { Clustering } from '../clustering/schema.js';
import type { ImageSample } from '../grains/image-sample.js';
import type { ImageResult } from '../result/image.js';
import { counted } from '../words.js';
import { describeOmissions } from './doubts/omitted.js';
import { describeFiltering } from './filter.js';
import { type Assessment, assessLot } from './lot.js';
import { groupIntoLots, informative } from './members.js';
import { populationWarnings, relateClustersToLots } from './populations.js';
import { isCounted } from './quantities.js';
import { compareWithReference } from './reference/compare.js';
import { controlCharts } from './reference/control.js';
import { comparabilityWarnings, storedLots, type StoredResult } from './reference/stored.js';
import type { Populations, Qc } from './schema.js';
import type { QcSettings } from './settings.js';
import { worstVerdict } from './verdict/decide.js';
import { applySpecification, assertApplicable } from './verdict/specification.js';
import { displayFor, listed } from './verdict/wording.js';
import { lotWarnings } from './warnings.js';

export interface JudgeInput {
  images: readonly ImageResult[];
  /** In the order of `images`; null where grains were not measured. */
  samples: readonly (ImageSample | null)[];
  clustering: Clustering | null;
  settings: QcSettings;
  references: readonly StoredResult[];
  /** The resolved pipeline, against which each reference's own is checked. */
  pipeline?: Record<string, unknown>;
  seed: number;
}

/** What must be said beside a pass, although it does not overturn it. */
function reservationsOf(
  { lot, members }: Assessment,
  settings: QcSettings,
  populations: Populations | null,
): string[] {
  const mixed =
    populations?.lots.some((one) => one.lot === lot.name && one.population === 'mixture') ?? false;
  const omissions = settings.ignoreBelowFloor ? members.fields.flatMap((field) => field.omissions) : [];
  const ignored = omissions.filter(({ reason }) => reason === 'setting');
  return [
    lot.resampled === 'grains' &&
      `The verdict rests on only ${counted(informative(members.fields).length, 'image')}.`,
    Boolean(lot.repeatedImageCount) && 'The verdict leaves out copies and other views of the same fields.',
    members.excludedCount > 0 && `The reviewer left out ${counted(members.excludedCount, 'image')}.`,
    ignored.length > 0 && `The verdict ignores ${describeOmissions(ignored)}.`,
    lot.oddImages !== undefined &&
      `The verdict holds with and without ${listed(lot.oddImages.names, 3)}, which the warnings name as odd.`,
    mixed && 'The verdict is for the lot as a whole, which looks like a mixture.',
  ].filter((reservation) => reservation !== false);
}

/**
 * Every statistic that a report shows: each lot's figures and verdict, its comparison with the references,
 * and its clusters. Throws a GranuloError when a limit or a reference cannot be applied to these images.
 */
export function judge({ images, samples, clustering, settings, references, pipeline, seed }: JudgeInput): Qc {
  assertApplicable(settings.specification, images.filter(isCounted));
  const stored = storedLots(references);

  const populations = clustering && relateClustersToLots(images, clustering);
  const assessments = groupIntoLots(images, samples).map((members) => assessLot(members, settings, seed));
  const display = displayFor(assessments.map(({ lot }) => lot));
  const lots = assessments.map((assessment) => {
    const judged = applySpecification(assessment, settings, display);
    const reservations = judged.verdict === 'pass' ? reservationsOf(assessment, settings, populations) : [];
    const distinct = assessment.members.images.filter(({ sameFieldAs }) => sameFieldAs === undefined);
    const filtering = judged.verdict && describeFiltering(distinct, pipeline);
    return {
      ...judged,
      reasons: [
        ...judged.reasons,
        ...(filtering ? [`The verdict rests on a filter: ${filtering}.`] : []),
        ...reservations,
      ],
      warnings: lotWarnings(assessment, display),
    };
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
