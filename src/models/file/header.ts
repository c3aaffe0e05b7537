/** What every model file records of how its features were measured, and the refusal of features measured otherwise. */
import { z } from 'zod';
import { GranuloError } from '../../errors.js';
import { PAPER_FEATURES } from '../../features/paper.js';
import { findFeature } from '../../features/registry.js';
import { TGRAIN_FEATURES } from '../../features/tgrain.js';
import type { FeatureGroup, FeatureTable } from '../../features/types.js';
import { describeRanges, hasRanges, type KeepRanges } from '../../grains/measures/keep.js';
import { VERSION } from '../../package.js';
import { choosesOutliner } from '../../segmentation/options.js';
import { extentOf } from '../learnt/law.js';

export const MODEL_FORMAT_VERSION = 1;
/** Pixel sizes within this ratio are one magnification. */
const SAME_SCALE = 1.02;

export const headerSchema = z.object({
  formatVersion: z.literal(MODEL_FORMAT_VERSION),
  granuloVersion: z.string(),
  name: z.string(),
  features: z
    .array(z.object({ name: z.string(), unit: z.string().describe('Empty for a pure number.') }))
    .min(1)
    .describe('The columns that the model describes, in the order of its numbers.'),
  lengthUnit: z
    .enum(['nm', 'px'])
    .nullable()
    .describe('Whether the images must be calibrated (nm) or not (px); null when no feature depends on it.'),
  pixelSizeNm: z
    .object({ min: z.number(), max: z.number() })
    .nullable()
    .describe(
      'The pixel sizes that features in pixels were learnt at; null when unknown, or when there are no such features.',
    ),
  measuredWith: z
    .record(z.string(), z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])))
    .describe('By stage, the pipeline settings that the features depend on.'),
  weightsSha256: z.string().optional().describe('Of the network that outlined its images, if one did.'),
});
export type ModelHeader = z.infer<typeof headerSchema>;

/** How some images were measured. */
export interface Measuring {
  segment: ModelHeader['measuredWith'][string];
  measure: { frame: string; keep?: KeepRanges };
  weightsSha256?: string;
  pixelSizesNm: readonly (number | null)[];
}

function holds({ features }: FeatureGroup, column: string): boolean {
  return features.some(({ name }) => name === column);
}

function unitOf(column: string, lengthUnit: ModelHeader['lengthUnit']): string {
  return findFeature(column)?.unit.replaceAll('{length}', lengthUnit ?? '') ?? '';
}

export function modelHeader<Kind extends string>(
  kind: Kind,
  name: string,
  columns: readonly string[],
  { segment, measure, pixelSizesNm, weightsSha256 }: Measuring,
): ModelHeader & { kind: Kind } {
  const calibrated = pixelSizesNm.filter((size) => size !== null);
  const usesLengths = columns.some((column) => findFeature(column)?.unit.includes('{length}'));
  const usesFrame = columns.some((column) => holds(PAPER_FEATURES, column));
  const usesPixels = columns.some(
    (column) => unitOf(column, null).includes('px') || holds(TGRAIN_FEATURES, column),
  );
  const lengthUnit = usesLengths ? (calibrated.length > 0 ? 'nm' : 'px') : null;
  const [min, max] = calibrated.length > 0 ? extentOf(calibrated) : [];
  const measuring = {
    ...(usesFrame && { frame: measure.frame }),
    ...(hasRanges(measure.keep) && { keep: describeRanges(measure.keep) }),
  };
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    granuloVersion: VERSION,
    kind,
    name,
    features: columns.map((column) => ({ name: column, unit: unitOf(column, lengthUnit) })),
    lengthUnit,
    pixelSizeNm: usesPixels && min !== undefined && max !== undefined ? { min, max } : null,
    measuredWith: { segment, ...(Object.keys(measuring).length > 0 && { measure: measuring }) },
    ...(weightsSha256 !== undefined && { weightsSha256 }),
  };
}

function checkSettings({ name, measuredWith }: ModelHeader, stages: Record<string, unknown>): void {
  const differences = Object.entries(measuredWith).flatMap(([stage, settings]) => {
    const given = new Map(Object.entries(stages[stage] ?? {}));
    return Object.entries(settings)
      .filter(([key, value]) => key !== 'keep' && given.has(key) && given.get(key) !== value)
      .filter(
        ([key, value]) => ![value, given.get(key)].every((each) => choosesOutliner(`${stage}.${key}`, each)),
      )
      .map(([key, value]) => `${stage}.${key} was ${value}, and is now ${String(given.get(key))}`);
  });
  const was = measuredWith.measure?.keep ?? 'not set';
  const now = describeRanges((stages.measure as Measuring['measure'] | undefined)?.keep) || 'not set';
  if (stages.measure && was !== now) differences.push(`measure.keep was ${was}, and is now ${now}`);
  if (differences.length === 0) return;
  throw new GranuloError(
    `The model ${name} was fitted on images measured another way: ${differences.join('; ')}. Use the pipeline that it was fitted with, or fit it again.`,
  );
}

/** Throws a GranuloError unless the images are measured as the model's were, and at its scale. */
export function checkMeasuring(
  header: ModelHeader,
  { pixelSizesNm, ...stages }: { segment: object; measure: object; pixelSizesNm: readonly (number | null)[] },
): void {
  checkSettings(header, stages);
  if (header.pixelSizeNm === null) return;
  const { min, max } = header.pixelSizeNm;
  const other = pixelSizesNm.find(
    (size) => size !== null && (size * SAME_SCALE < min || size > max * SAME_SCALE),
  );
  if (other === undefined || other === null) return;
  const [low, high, found] = [min, max, other].map((size) => Number(size.toPrecision(4)));
  throw new GranuloError(
    `The model ${header.name} counts in pixels of ${low === high ? low : `${low} to ${high}`} nm, but an image has pixels of ${found} nm. Use the same magnification, or fit the model again.`,
  );
}

/** Throws a GranuloError unless the table is in the model's units, as far as it says. */
export function checkTable(header: ModelHeader, { lengthUnit, measuredWith }: FeatureTable): void {
  checkSettings(header, measuredWith ?? {});
  if (header.lengthUnit === null || lengthUnit === null || lengthUnit === header.lengthUnit) return;
  const remedy =
    lengthUnit === 'px'
      ? 'Give them a pixel size with --pixel-size'
      : 'Fit the model again on calibrated images';
  throw new GranuloError(
    `The model ${header.name} has lengths in ${header.lengthUnit}, but the images' are in ${lengthUnit}. ${remedy}.`,
  );
}

/** Features whose recorded unit is not the one that this granulo measures them in. */
export function unitFaults({ features, lengthUnit }: ModelHeader): string[] {
  return features
    .filter(({ name, unit }) => findFeature(name) !== undefined && unit !== unitOf(name, lengthUnit))
    .map(
      ({ name, unit }) =>
        `${name} is recorded in "${unit}", but is measured in "${unitOf(name, lengthUnit)}"`,
    );
}
