import { z } from 'zod';
import { LIMITS } from '../limits.js';
import { gaussianSettingsSchema } from '../models/conjugate/gaussian-settings.js';
import { CLUSTER_METHODS } from './methods.js';

const countSchema = z.int().min(1).max(LIMITS.clusters);

/** The `cluster` stage of a pipeline file. */
export const clusterSettingsSchema = z.strictObject({
  model: z
    .string()
    .default('auto')
    .describe(
      'What is believed of the features: `batches`, `general`, `tgrain`, `tgrain-paper`, `gaussian-paper`, `gaussian`, or ' +
        'the path of a model file made by `granulo fit`. `auto` is `batches` for images, and `general` for other tables.',
    ),
  method: z
    .enum(CLUSTER_METHODS)
    .default('ibr')
    .describe('The clusterer. `ibr` gives the partition with the least expected error under the model.'),
  sizes: z
    .array(z.int().min(1))
    .min(1)
    .max(LIMITS.clusters)
    .optional()
    .describe(
      "How many items each cluster holds, when that is known. The first size is that of the model's first class.",
    ),
  clusters: z
    .union([countSchema, z.literal('auto')])
    .optional()
    .describe(
      'The number of clusters, when their sizes are not known; `auto` weighs every number, one included. When ' +
        'left out: `auto` for `batches`, `general` and models fitted to lots, else the number of classes in the model, or 2.',
    ),
  maxClusters: countSchema.default(20).describe('The most clusters that `clusters: auto` considers.'),
  exact: z
    .union([z.boolean(), z.literal('auto')])
    .default('auto')
    .describe(
      '`true` refuses a set that is too large for the exact method; `false` always samples; `auto` is exact ' +
        'where that is quick.',
    ),
  columns: z
    .array(z.string())
    .min(1)
    .optional()
    .describe('The features to cluster on. When left out, the model chooses.'),
  gaussian: gaussianSettingsSchema
    .optional()
    .describe(
      'The parameters of `model: gaussian`: a list with one entry for all clusters, or one for each.',
    ),
});
export type ClusterSettings = z.infer<typeof clusterSettingsSchema>;
