import { z } from 'zod';
import { clusteringSchema } from '../clustering/schema.js';
import { qcSchema } from '../qc/schema.js';
import { imageResultSchema, meanSpectrumSchema, previewSchema } from './image.js';
import { resultReviewSchema } from './review.js';
import { clusterPortraitSchema } from './portrait.js';

export const RESULT_FORMAT_VERSION = 1;

/** result.json. */
export const resultSchema = z.object({
  formatVersion: z.literal(RESULT_FORMAT_VERSION),
  granuloVersion: z.string(),
  id: z.string().describe('The report ID: a hash of the inputs, settings and version.'),
  createdAt: z.iso.datetime(),
  seed: z.int(),
  inputs: z.array(z.string()).describe('The folders and files as they were named.'),
  supportFiles: z
    .array(z.object({ path: z.string(), sha256: z.string() }))
    .describe('The sheets, model file and reference results that were read.'),
  pipeline: z
    .record(z.string(), z.unknown())
    .describe('The pipeline as resolved, flags and defaults included.'),
  skippedFiles: z.int().describe('Files passed over because they are not images.'),
  warnings: z.array(z.string()),
  images: z.array(imageResultSchema),
  clustering: clusteringSchema.nullable(),
  clusteringMessage: z.string().optional().describe('Why there is no clustering.'),
  qc: qcSchema.nullable(),
  spectra: z.array(meanSpectrumSchema),
  previews: z.array(previewSchema),
  review: resultReviewSchema
    .optional()
    .describe(
      'The review that was applied: its `path` and `revision`, changes to the `setup`, `unmatched` images, and the lots `before` it.',
    ),
  portraits: z.array(clusterPortraitSchema).optional().describe('Where there are several clusters.'),
});
export type Result = z.infer<typeof resultSchema>;
