import { z } from 'zod';
import { LIMITS } from '../../limits.js';

/** The `fit` stage: how `granulo fit` learns a model. */
export const fitSettingsSchema = z.strictObject({
  images: z
    .int()
    .min(50)
    .max(LIMITS.tableRows)
    .default(2000)
    .describe(
      'For a recipe: how many images of each class to render and measure, spread over the uncertainty class.',
    ),
  features: z
    .array(z.string())
    .min(1)
    .optional()
    .describe(
      'The features to learn, by column name; when left out, those of measure.features, less the paper group if there is another.',
    ),
});
