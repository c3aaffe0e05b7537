import { z } from 'zod';
import { HISTOGRAM_THRESHOLDS } from '../raster/histogram-threshold.js';
import { CHANNELS, POLARITIES } from './types.js';

const auto = z.literal('auto');

/** The widest smoothing that can be asked for, in pixels; wider would blur away any grain that fits a frame. */
const MAX_SMOOTHING = 200;

/** The keys of the `segment` stage that tune a method. Each `auto` is resolved for each image, and recorded under the same key. */
export const segmentOptionsSchema = z.strictObject({
  channel: z
    .enum(['auto', ...CHANNELS])
    .default('auto')
    .describe(
      'What is measured in a colour image: grey, one colour plane, or a difference of planes, which ignores shadows. `auto` keeps grey unless colour shows the grains more clearly.',
    ),
  polarity: z
    .enum(['auto', ...POLARITIES])
    .default('auto')
    .describe('Whether grains are brighter or darker than their background, in that channel.'),
  background: z
    .union([auto, z.literal('none'), z.number().min(3)])
    .default('auto')
    .describe(
      'Evens out the lighting: whatever is wider than this many pixels is background, and is subtracted. It must exceed the width of the widest grain or clump.',
    ),
  smoothing: z
    .union([auto, z.number().min(0).max(MAX_SMOOTHING)])
    .default('auto')
    .describe('The standard deviation of the Gaussian blur that quiets noise, in pixels.'),
  level: z
    .union([z.enum(['auto', ...HISTOGRAM_THRESHOLDS]), z.number()])
    .default('auto')
    .describe(
      'The threshold that finds grains, in the grey units of the file: the grey value itself with `background: none`, else the difference from the background. The name of a histogram method, as in ImageJ, computes it for each image.',
    ),
  outline: z
    .union([z.enum(['auto', 'level']), z.number().min(0.2).max(0.8)])
    .default('auto')
    .describe(
      "Where each outline runs on the grain's own edge, as a share of the edge's height, so that sizes hardly depend on the level. `auto` is 0.5 for evenly filled grains, and about 0.3, nearer the foot, for shaded ones. `level` leaves outlines where the level cuts.",
    ),
  fillHoles: z
    .union([auto, z.boolean()])
    .default('auto')
    .describe('Fills holes inside grains. Gaps enclosed by touching grains stay open.'),
  split: z
    .union([auto, z.boolean()])
    .default('auto')
    .describe('Splits touching grains at their necks. `auto` splits in micrographs, and not in masks.'),
  minDiameter: z
    .union([
      auto,
      z.number().min(0),
      z
        .string()
        .regex(
          /^\d*\.?\d+\s*(pm|nm|[uµμ]m|mm)$/,
          'Expected auto, a number of pixels, or a length such as 5nm',
        ),
    ])
    .default('auto')
    .describe(
      'Objects of a smaller area-equivalent diameter are dropped as specks: a number of pixels, or a length such as `5nm`.',
    ),
  minEdge: z
    .union([auto, z.number().min(0)])
    .default('auto')
    .describe(
      'Objects with a fainter edge are dropped as stains or noise: the mean slope across the outline after smoothing, in grey units a pixel.',
    ),
});

/** What a method is given. `method` is as the user set it, so it may be `auto`. */
export type SegmentSettings = z.infer<typeof segmentOptionsSchema> & { method: string };
