import { z } from 'zod';
import { WEIGHTINGS } from '../grains/types.js';
import { QUANTITY_NAMES, SIZE_MEASURES } from './quantities.js';

const verdictSchema = z.enum(['pass', 'fail', 'inconclusive']);
export type Verdict = z.infer<typeof verdictSchema>;

const quantitySchema = z.enum(QUANTITY_NAMES);
const unitSchema = z
  .enum(['nm', 'px'])
  .describe('Of lengths. Density is per µm² with nm, and per megapixel with px. Shares run from 0 to 1.');
const numbers = z.array(z.number());

const intervalSchema = z.object({
  value: z.number(),
  low: z.number().nullable().describe('The lower end of the 95% interval; null when there is none.'),
  high: z.number().nullable().describe('The upper end of the 95% interval; null when there is none.'),
});
export type Interval = z.infer<typeof intervalSchema>;

const cutSchema = z
  .object({ size: z.number(), unit: unitSchema, of: z.enum(SIZE_MEASURES) })
  .describe('For a share over or under a size: that size, and the measure that it is of.');
export type SizeCut = z.infer<typeof cutSchema>;

const estimateSchema = intervalSchema.extend({
  standardError: z.number().nullable(),
  degreesOfFreedom: z.number().nullable(),
  supported: z.boolean().describe('False when too few grains support the figure.'),
  cut: cutSchema.optional(),
  possible: intervalSchema
    .omit({ value: true })
    .optional()
    .describe(
      'The interval, widened for the objects that were dropped or could not be measured. Absent when they change nothing.',
    ),
});
export type Estimate = z.infer<typeof estimateSchema>;

const checkSchema = z.object({
  quantity: quantitySchema,
  min: z.number().nullable(),
  max: z.number().nullable(),
  verdict: verdictSchema,
});
export type Check = z.infer<typeof checkSchema>;

const curvesSchema = z.record(z.enum(WEIGHTINGS), numbers);
const distributionSchema = z.object({
  diameters: numbers,
  cumulative: curvesSchema.describe('The share of grains up to each diameter.'),
  density: curvesSchema.describe('The share of grains per decade of diameter, smoothed.'),
});
export type Distribution = z.infer<typeof distributionSchema>;

const profileSchema = z.object({
  image: z.string(),
  size: z.number().nullable().describe('Geometric mean of the area-equivalent diameter.'),
  aspect: z.number().nullable().describe('Geometric mean of the aspect ratio.'),
  spread: z.number().nullable().describe('Geometric standard deviation of the diameter.'),
  circularity: z.number().nullable(),
  coverage: z.number().nullable(),
});
export type Profile = z.infer<typeof profileSchema>;

export const lotSchema = z.object({
  name: z.string(),
  verdict: verdictSchema.nullable().describe('Null without a specification.'),
  reasons: z.array(z.string()).describe('Why the lot did not pass, or with what reservation it did.'),
  warnings: z.array(z.string()).describe('What weakens its figures.'),
  unit: unitSchema,
  imageCount: z.int().describe('All of its images, the failed ones included.'),
  usedImageCount: z.int().describe('Images behind the figures.'),
  repeatedImageCount: z
    .int()
    .optional()
    .describe('Images not counted, because another shows the same field.'),
  excludedImageCount: z.int().optional().describe('Images that a reviewer left out. They are not flagged.'),
  flaggedImages: z
    .object({ failed: z.int(), empty: z.int(), leftOut: z.int(), doubtful: z.int() })
    .describe(
      'Each field counts once, under the first that applies. `leftOut` images are in the other unit.',
    ),
  grainCount: z.int().nullable().describe('Whole grains behind the figures; null when none were measured.'),
  resampled: z.enum(['images', 'grains']).nullable().describe('What was resampled for the intervals.'),
  quantities: z
    .partialRecord(quantitySchema, estimateSchema)
    .describe(
      'By quantity: `value`, the 95% interval `low` to `high`, `standardError`, `degreesOfFreedom`, `supported`, and the wider range that unmeasured objects make `possible`. A share over or under a size has that `cut`.',
    ),
  oddImages: z
    .object({ names: z.array(z.string()), without: z.partialRecord(quantitySchema, estimateSchema) })
    .optional()
    .describe('The `names` of images that dominate or contradict the lot, and its figures `without` them.'),
  checks: z
    .array(checkSchema)
    .describe('For each limited `quantity`: `min` and `max` in its stored unit, and the `verdict`.'),
  distribution: distributionSchema.nullable().describe('The size curves by number, area and volume.'),
  profiles: z.array(profileSchema).describe("What Hotelling's T² compares, for each image."),
});
export type Lot = z.infer<typeof lotSchema>;

const outlierTestSchema = z.object({
  measures: z.array(profileSchema.keyof().exclude(['image'])),
  referenceImageCount: z.int(),
  falseAlarmRate: z.number(),
  limit: z.number(),
  expectedFalseAlarms: z.number(),
  images: z.array(z.object({ image: z.string(), tSquared: z.number(), outlying: z.boolean() })),
});
export type OutlierTest = z.infer<typeof outlierTestSchema>;

const comparisonSchema = z.object({
  lot: z.string(),
  differences: z
    .partialRecord(quantitySchema, intervalSchema.extend({ differs: z.boolean() }))
    .describe('The lot less the reference. It differs when both are supported and the interval excludes 0.'),
  outliers: outlierTestSchema.nullable().describe('Null when the reference has too few images.'),
});
export type Comparison = z.infer<typeof comparisonSchema>;

const referenceSchema = z.object({
  source: z.string().nullable().describe('The stored result; null for a lot of this run.'),
  resultId: z.string().nullable(),
  lot: lotSchema.pick({ name: true, unit: true, usedImageCount: true, quantities: true, distribution: true }),
  comparisons: z.array(comparisonSchema),
  warnings: z.array(z.string()),
});
export type Reference = z.infer<typeof referenceSchema>;

const controlChartSchema = z.object({
  quantity: quantitySchema,
  cut: cutSchema.optional(),
  unit: unitSchema,
  centre: z.number().nullable(),
  lower: z.number().nullable().describe('Null with fewer than three baseline lots.'),
  upper: z.number().nullable(),
  points: z.array(
    intervalSchema.extend({
      lot: z.string(),
      source: z.string().nullable().describe('The stored result; null for a lot of this run.'),
      baseline: z.boolean().describe('Whether the limits rest on it.'),
      outside: z.boolean(),
    }),
  ),
});
export type ControlChart = z.infer<typeof controlChartSchema>;

const populationsSchema = z.object({
  lots: z.array(
    z.object({
      lot: z.string(),
      population: z.enum(['one', 'mixture', 'unclear']),
      clusterSizes: z.array(z.int()).describe("How many of the lot's images each cluster holds."),
      message: z.string(),
    }),
  ),
  strays: z
    .array(z.object({ image: z.string(), lot: z.string(), resembles: z.array(z.string()) }))
    .describe('Images that cluster with other lots than their own.'),
  separators: z
    .array(z.object({ feature: z.string(), explained: z.number(), means: numbers }))
    .describe(
      "Best first: the share of a feature's variance that lies between clusters, and its cluster means.",
    ),
  expectedMisplaced: z
    .number()
    .nullable()
    .describe('How many images are expected to be in the wrong cluster.'),
});
export type Populations = z.infer<typeof populationsSchema>;

export const qcSchema = z.object({
  verdict: verdictSchema
    .nullable()
    .describe("The worst of the lots' verdicts; null without a specification."),
  warnings: z.array(z.string()).describe('About the run as a whole; each lot has its own.'),
  lots: z.array(lotSchema).describe('Each lot, with its figures and verdict.'),
  reference: referenceSchema
    .nullable()
    .describe('The reference lot and each comparison with it; null without one.'),
  controlCharts: z
    .array(controlChartSchema)
    .describe('One for each charted quantity; empty with fewer than two stored lots.'),
  populations: populationsSchema.nullable().describe('Clusters against lots; null without a clustering.'),
});
export type Qc = z.infer<typeof qcSchema>;
