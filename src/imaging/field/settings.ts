import { z } from 'zod';
import { LIMITS } from '../../limits.js';

/** The values of `read.region` that name no file. */
export const REGION_WORDS: readonly string[] = ['auto', 'none'];

const circleSchema = z.strictObject({
  x: z.number().describe('The centre, in pixels from the left of the upright image.'),
  y: z.number().describe('The centre, in pixels from the top.'),
  radius: z.number().positive().describe('In pixels.'),
});

const CORNER_ADVICE = 'Write each corner as [x, y]';
const polygonSchema = z
  .array(z.array(z.number(), CORNER_ADVICE).length(2, CORNER_ADVICE))
  .min(3, 'Give at least three corners')
  .max(LIMITS.regionCorners, `Give at most ${LIMITS.regionCorners} corners, or use a mask file`);

export const regionSettingSchema = z
  .union([
    z.enum(['auto', 'none']),
    z.string().min(1),
    z
      .strictObject({
        circle: circleSchema.optional().describe('The specimen is inside this circle.'),
        polygon: polygonSchema
          .optional()
          .describe('The specimen is inside these corners, each [x, y] in pixels.'),
      })
      .refine(({ circle, polygon }) => !circle !== !polygon, 'Give either a circle or a polygon'),
  ])
  .default('auto')
  .describe(
    'The part of the frame that is specimen. `auto` looks for a round aperture, a dish and no-data padding. ' +
      'Other text names a mask file of the same size as the images, white where the specimen is.',
  );
export type RegionSetting = z.infer<typeof regionSettingSchema>;

export function namesMaskFile(setting: unknown): setting is string {
  return typeof setting === 'string' && !REGION_WORDS.includes(setting);
}
