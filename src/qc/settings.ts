import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import {
  QUANTITIES,
  QUANTITY_NAMES,
  type QuantityKind,
  type QuantityName,
  SIZE_MEASURES,
  SIZE_SHARE_NAMES,
} from './quantities.js';
import { LIMIT_EXAMPLES, parseLimit } from './verdict/limit.js';

type Written = string | number;
type LimitsSchema = z.ZodType<{
  min?: Written;
  max?: Written;
  size?: Written;
  of?: (typeof SIZE_MEASURES)[number];
}>;

function limitSchema(kind: QuantityKind): z.ZodType<Written> {
  const form = kind === 'number' ? 'a plain number' : 'a number with its unit';
  const error = `Write ${form}, such as ${LIMIT_EXAMPLES[kind]}`;
  if (kind === 'number') return z.number({ error }).nonnegative();
  return z.string({ error }).refine((text) => parseLimit(text, kind) !== null, { error });
}

const CUT_KEYS = {
  size: limitSchema('length').describe('The size that the share is over or under.'),
  of: z.enum(SIZE_MEASURES).optional().describe('The measure that is held against it; by default, diameter.'),
};

function limitsSchema(kind: QuantityKind, needsSize: boolean): LimitsSchema {
  return z
    .strictObject({
      min: limitSchema(kind).optional().describe('The lowest value allowed.'),
      max: limitSchema(kind).optional().describe('The highest value allowed.'),
      ...(needsSize ? CUT_KEYS : ({} as typeof CUT_KEYS)),
    })
    .superRefine(({ min, max }, context) => {
      const [low, high] = [parseLimit(min, kind), parseLimit(max, kind)];
      if (min === undefined && max === undefined) context.addIssue('Give min, max or both');
      if (!low || !high) return;
      if (low.unit !== high.unit) context.addIssue('Give min and max both in pixels, or neither');
      else if (low.value >= high.value) context.addIssue(`min (${min}) must be less than max (${max})`);
    });
}

const limitsByQuantity = Object.fromEntries(
  QUANTITY_NAMES.map((name) => {
    const { label, kind } = QUANTITIES[name];
    return [
      name,
      limitsSchema(
        kind,
        SIZE_SHARE_NAMES.some((share) => share === name),
      )
        .optional()
        .describe(`${label}; limits such as ${LIMIT_EXAMPLES[kind]}.`),
    ];
  }),
) as Record<QuantityName, z.ZodOptional<LimitsSchema>>;

const specificationSchema = z.strictObject(limitsByQuantity, {
  error: (issue) =>
    issue.code === 'unrecognized_keys'
      ? `Unknown quantity "${issue.keys[0]}"; the nearest is "${closest(issue.keys[0], QUANTITY_NAMES)}"`
      : undefined,
});
export type Specification = z.infer<typeof specificationSchema>;

export const qcSettingsSchema = z.strictObject({
  sampleSheet: z
    .string()
    .optional()
    .describe('A CSV or .xlsx file that gives the lot of each image. Without one, each subfolder is a lot.'),
  specification: specificationSchema
    .prefault({})
    .describe('Limits that every lot must meet, by quantity. Without any, no verdict is given.'),
  maxFlaggedImages: z
    .string()
    .refine((text) => parseLimit(text, 'share') !== null, { error: 'Write a percentage, such as 5%' })
    .default('0%')
    .describe(
      "The share of a lot's images that may be failed, empty, doubtful or left out while the lot still passes. The verdict always mentions them.",
    ),
  ignoreBelowFloor: z
    .boolean()
    .default(false)
    .describe(
      'Declares that objects under a `segment.minDiameter` or `minEdge` that you set are not grains, so that they never withhold a pass. They are still counted and shown.',
    ),
  references: z
    .array(z.string())
    .default([])
    .describe('Stored result.json files to compare with. Two or more stored lots also give control charts.'),
  referenceLot: z
    .string()
    .optional()
    .describe(
      'The lot that the others are compared with, sought in `references` and then in this run. By default, the first stored lot that did not fail.',
    ),
  falseAlarmRate: z
    .number()
    .min(0.0001)
    .max(0.2)
    .default(0.01)
    .describe(
      'The chance that a sound image is called outlying, or a sound lot falls outside control limits.',
    ),
});
export type QcSettings = z.infer<typeof qcSettingsSchema>;
