import { z } from 'zod';
import { SHAPE_CLASSES, WEIGHTINGS } from '../grains/types.js';
import { REGION_KINDS } from '../imaging/types.js';
import { DROP_REASONS } from '../segmentation/types.js';
import { imageReviewSchema } from './review.js';

const boxSchema = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() });
const percentilesSchema = z.object({ d10: z.number(), d50: z.number(), d90: z.number(), span: z.number() });

/** One row of a result: an image, or a page of a stack. What was not measured is null. */
export const imageResultSchema = z.object({
  file: z.string().describe('Relative to its input folder.'),
  page: z.int().nullable().describe('From 1, in a stack; null in a file of one page.'),
  name: z.string().describe('Unique in the result: the file, with its input folder and page where needed.'),
  lot: z.string(),
  sha256: z.string().nullable(),
  status: z.enum(['ok', 'empty', 'failed']),
  message: z.string().optional(),
  warnings: z.array(z.string()),
  width: z.int().nullable(),
  height: z.int().nullable(),
  pixelSizeNm: z.number().nullable(),
  pixelSizeSource: z.string().nullable(),
  pixelSizeInDoubt: z
    .boolean()
    .optional()
    .describe('The pixel size is a guess, or another source speaks against it. The warnings say why.'),
  scanDpi: z.number().optional().describe('The density of an uncalibrated file that looks like a scan.'),
  scaleBar: z
    .object({
      box: boxSchema,
      left: z.number().describe('Where the length that it shows begins, from the left edge of the picture.'),
      right: z.number(),
      text: z.string().describe('The length that it stands for.'),
      label: boxSchema.nullable().describe('Where that was read; null when it was typed.'),
    })
    .optional()
    .describe('The printed bar that was measured. pixelSizeSource says whether it gave the pixel size.'),
  showsScaleBar: z
    .boolean()
    .optional()
    .describe('It is uncalibrated, and has a printed bar that was not measured.'),
  infoBarRows: z.int(),
  field: boxSchema.nullable().describe('The frame that was measured.'),
  excluded: z.array(boxSchema.extend({ reason: z.string() })),
  region: z
    .object({
      kind: z.enum(REGION_KINDS),
      circle: z.object({ x: z.number(), y: z.number(), radius: z.number() }).optional(),
    })
    .optional()
    .describe(
      'What bounds the specimen within `field`. Its `kind` is `aperture`, `dish` or `padding` if found, and `circle`, `polygon` or `mask` if set. A round one gives its `circle`.',
    ),
  fieldArea: z
    .number()
    .nullable()
    .describe('The field or its region, less the excluded boxes, in square pixels.'),
  segmentation: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .nullable()
    .describe('The choices made, under their keys in the segment stage.'),
  weightsSha256: z.string().optional().describe('Of the network that outlined the grains, if one did.'),
  outlineConfidence: z
    .number()
    .nullable()
    .optional()
    .describe(
      "The chance that D50 is within 10% of the one from people's outlines. Null unless the network outlined some grains.",
    ),
  coverage: z.number().nullable().describe('The share of the field that grains cover.'),
  grainCount: z.int().nullable().describe('Grains found, those on the edge included.'),
  edgeGrainCount: z.int().nullable(),
  dropped: z
    .record(z.enum(DROP_REASONS), z.int())
    .optional()
    .describe(
      'Objects seen and left out: `small`, `faint`, `unlikely`, `within` another grain, or under the floor of a `setting`.',
    ),
  filteredCount: z
    .int()
    .optional()
    .describe(
      'Grains that `measure.keep` left out. They are in no other count or figure. Absent without a filter.',
    ),
  oversizeCount: z.int().optional().describe('Grains, whole or cut, that are too large for the field.'),
  unsizedCount: z.int().optional().describe('Whole grains too small to size.'),
  unclassedCount: z.int().optional().describe('Whole grains too small for their shape class to be believed.'),
  exposure: z
    .string()
    .optional()
    .describe(
      'Alike in images that, by their files, were taken together by different detectors or channels.',
    ),
  sameFieldAs: z
    .string()
    .optional()
    .describe('The image of its lot that shows the same field, and is counted in its place.'),
  d50: z
    .number()
    .nullable()
    .describe('Number median of the area-equivalent diameter; nm, or pixels when uncalibrated.'),
  sizes: z.record(z.enum(WEIGHTINGS), percentilesSchema).nullable().describe('In the unit of d50.'),
  shapeShares: z.record(z.enum(SHAPE_CLASSES), z.number()).nullable().describe('By number, edge-corrected.'),
  z: z.array(z.number()).nullable().describe('Granulometric moments, in pixels.'),
  x: z.array(z.number()).nullable().describe('M⁻¹z, in pixels.'),
  features: z.record(z.string(), z.number().nullable()),
  cluster: z.int().nullable(),
  review: imageReviewSchema
    .optional()
    .describe('Its `corrections`, who it was `checkedBy`, the `liftedWarnings`, and why it is `leftOut`.'),
});
export type ImageResult = z.infer<typeof imageResultSchema>;

/** Undefined where the image failed, or its result is older than the count. */
export function countDropped({ dropped }: Pick<ImageResult, 'dropped'>): number | undefined {
  return dropped && DROP_REASONS.reduce((count, reason) => count + dropped[reason], 0);
}

/** "200 nm (read)". */
export function scaleBarText({ text, label }: NonNullable<ImageResult['scaleBar']>): string {
  return `${text} (${label ? 'read' : 'typed'})`;
}

/** A small picture of one image, kept so that a report can be rendered again without the images. */
export const previewSchema = z.object({
  name: z.string(),
  width: z.int(),
  height: z.int(),
  picture: z.base64().describe('A JPEG.'),
  outlines: z.base64().describe('A transparent PNG of the outlines and excluded areas, to lay over it.'),
});
export type Preview = z.infer<typeof previewSchema>;

/** The mean pattern spectrum of a lot or a cluster along one direction. */
export const meanSpectrumSchema = z.object({
  group: z.enum(['lot', 'cluster']),
  name: z.string(),
  direction: z.string(),
  unit: z.enum(['nm', 'px']),
  lengths: z.array(z.number()),
  cumulative: z.array(z.number()).describe('The share of grain area on chords up to each length.'),
});
export type MeanSpectrum = z.infer<typeof meanSpectrumSchema>;
