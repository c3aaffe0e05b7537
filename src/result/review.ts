/** What a result records of a person's corrections. */
import { z } from 'zod';
import { lotSchema } from '../qc/schema.js';
import { CORRECTION_KINDS } from '../review/edits/schema.js';

const correctionRecordSchema = z.object({
  revision: z.int().describe('Its number in review.json.'),
  kind: z.enum(CORRECTION_KINDS),
  operator: z.string(),
  time: z.iso.datetime(),
  reason: z.string().optional(),
  grains: z.int().describe('The grains that it deleted, merged, split, added or cut off.'),
  lapse: z.string().optional().describe('Why it no longer applies, or not in full.'),
});
export type CorrectionRecord = z.infer<typeof correctionRecordSchema>;

export const imageReviewSchema = z.object({
  corrections: z.array(correctionRecordSchema),
  checkedBy: z.string().optional().describe('Who accepted these outlines.'),
  liftedWarnings: z.array(z.string()).describe('The doubts about outlines that accepting them lifted.'),
  leftOut: z.string().optional().describe('Why the image is in no figure.'),
});
export type ImageReview = z.infer<typeof imageReviewSchema>;

export const resultReviewSchema = z.object({
  path: z.string(),
  revision: z.int(),
  setup: z
    .array(z.object({ operator: z.string(), time: z.iso.datetime(), settings: z.array(z.string()) }))
    .describe('The changes to the settings that were saved from the page, if this run used them.'),
  unmatched: z
    .array(z.object({ name: z.string(), sha256: z.string(), corrections: z.int() }))
    .describe('Corrected images that are not among the inputs.'),
  before: z
    .array(
      lotSchema.pick({
        name: true,
        verdict: true,
        unit: true,
        grainCount: true,
        quantities: true,
        checks: true,
      }),
    )
    .describe('Each reviewed lot as it would be without the corrections, under the same settings.'),
});
export type ResultReview = z.infer<typeof resultReviewSchema>;
