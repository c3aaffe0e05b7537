import { z } from 'zod';
import { FEATURE_GROUPS } from '../../features/registry.js';
import { keepSchema } from '../../grains/measures/keep.js';

export const measureSettingsSchema = z.strictObject({
  frame: z
    .enum(['grain', 'image'])
    .default('grain')
    .describe(
      'Where z and x are taken: `grain` turns each grain upright first, so that its angle does not matter; `image` uses the whole mask as it lies.',
    ),
  grains: z
    .boolean()
    .default(true)
    .describe(
      'Measure each grain and write grains.csv. When false, grains are measured only if the frame or the features need them.',
    ),
  diagonals: z.boolean().default(true).describe('Also take the pattern spectra along 45° and 135°.'),
  features: z
    .array(z.enum(FEATURE_GROUPS.map((group) => group.name)))
    .default(['paper', 'general', 'core'])
    .describe('The groups of features to compute. The model picks its own from them.'),
  keep: keepSchema
    .optional()
    .describe(
      'Ranges on per-grain measures, such as `{ diameter: { max: 2um }, solidity: { min: 0.9 } }`. A grain outside any of them is left out of every figure, and counted.',
    ),
});
export type MeasureSettings = z.infer<typeof measureSettingsSchema>;

export const outputSettingsSchema = z.strictObject({
  labels: z.boolean().default(false).describe('Write a 16-bit label image for each image, under labels/.'),
  overlays: z
    .boolean()
    .default(true)
    .describe(
      'Write each image with its outlines and excluded areas, under overlays/. Needs `measure.grains`.',
    ),
});
