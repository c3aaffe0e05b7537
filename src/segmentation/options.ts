import { z } from 'zod';
import { HISTOGRAM_THRESHOLDS } from '../raster/histogram-threshold.js';
import { CHANNELS, POLARITIES } from './types.js';

const auto = z.literal('auto');

/** The widest smoothing that can be asked for, in pixels; wider would blur away any grain that fits a frame. */
const MAX_SMOOTHING = 200;

const CLASS_ADVICE = "Write a grey value, a colour in quotes such as '#ff0000', or none";
const classValue = z.union(
  [z.number(), z.literal('none'), z.string().regex(/^#[\da-f]{6}$/i, CLASS_ADVICE)],
  CLASS_ADVICE,
);

/** The keys of the `segment` stage that tune a method. Each `auto` is resolved for each image, and recorded under the same key. */
export const segmentOptionsSchema = z.strictObject({
  weights: z
    .string()
    .min(1)
    .optional()
    .describe(
      'An ONNX file in place of the shipped network, such as one fine-tuned on your own outlines. Its SHA-256 is in the result.',
    ),
  channel: z
    .enum(['auto', ...CHANNELS])
    .default('auto')
    .describe(
      'What is measured in a colour image: grey, one colour plane, or a difference of planes, which ignores shadows. `auto` keeps grey unless colour shows the grains more clearly.',
    ),
  polarity: z
    .enum(['auto', ...POLARITIES])
    .default('auto')
    .describe(
      'Threshold and masks only. Whether grains are brighter or darker than their background, in that channel.',
    ),
  background: z
    .union([auto, z.literal('none'), z.number().min(3)])
    .default('auto')
    .describe(
      'Threshold only. Evens out the lighting: whatever is wider than this many pixels is background, and is subtracted. It must exceed the width of the widest grain or clump.',
    ),
  smoothing: z
    .union([auto, z.number().min(0).max(MAX_SMOOTHING)])
    .default('auto')
    .describe('Threshold only. The standard deviation of the Gaussian blur that quiets noise, in pixels.'),
  level: z
    .union([z.enum(['auto', ...HISTOGRAM_THRESHOLDS]), z.number()])
    .default('auto')
    .describe(
      'Threshold and masks only. The level that finds grains, in the grey units of the file: the grey value itself with `background: none`, else the difference from the background. The name of a histogram method, as in ImageJ, computes it for each image.',
    ),
  outline: z
    .union([z.enum(['auto', 'level']), z.number().min(0.2).max(0.8)])
    .default('auto')
    .describe(
      "Where each outline runs on the grain's own edge, as a share of the edge's height, wherever that edge is clear. `auto` is 0.5 for evenly filled grains; shaded ones keep the network's outline, or get about 0.3 under the threshold. `level` takes the threshold, and leaves outlines where it cuts.",
    ),
  fillHoles: z
    .union([auto, z.boolean()])
    .default('auto')
    .describe(
      'Threshold and masks only. Fills holes inside grains. Gaps enclosed by touching grains stay open.',
    ),
  split: z
    .union([auto, z.boolean()])
    .default('auto')
    .describe(
      'Threshold and masks only. Splits touching grains at their necks. `auto` splits in micrographs, and not in masks.',
    ),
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
      'Threshold only. Objects with a fainter edge are dropped as stains or noise: the mean slope across the outline after smoothing, in grey units a pixel.',
    ),
  groundClass: classValue
    .optional()
    .describe(
      "Class masks only. The grey value, or colour such as `'#000000'`, of the ground. By default it is found from the shapes.",
    ),
  boundaryClass: classValue
    .optional()
    .describe(
      'Class masks only. The grey value or colour of the boundaries. By default it is found from the shapes.',
    ),
  growIntoBoundary: z
    .boolean()
    .optional()
    .describe(
      'Class masks only. Gives each boundary pixel to the nearest grain. By default a grain is its interior alone.',
    ),
});

/** What a method is given. `method` is as the user set it, so it may be `auto`. */
export type SegmentSettings = z.infer<typeof segmentOptionsSchema> & { method: string };

const THRESHOLD_KEYS = [
  'polarity',
  'background',
  'smoothing',
  'level',
  'fillHoles',
  'split',
  'minEdge',
] as const;

/** The keys that are fixed, and that only the threshold has a use for. Any one makes `auto` take the threshold. */
export function thresholdKeysOf(settings: Partial<SegmentSettings>): string[] {
  const fixed = THRESHOLD_KEYS.filter((key) => (settings[key] ?? 'auto') !== 'auto');
  return settings.outline === 'level' ? [...fixed, 'outline'] : fixed;
}

/** The keys that name a class. Either makes `auto` take the classes method. */
export function classKeysOf(settings: Partial<SegmentSettings>): string[] {
  return (['groundClass', 'boundaryClass'] as const).filter((key) => settings[key] !== undefined);
}

/** Whether `auto` is left to look for classes. Keys that tune a grey level say that the images are photographs. */
export function seeksClasses(settings: SegmentSettings): boolean {
  const isOfMasks = (key: string): boolean => ['polarity', 'fillHoles', 'split'].includes(key);
  return (
    settings.method === 'auto' &&
    classKeysOf(settings).length === 0 &&
    thresholdKeysOf(settings).every(isOfMasks)
  );
}

/** Whether a setting only chooses between the threshold and a network, which results and models record in their own right. */
export function choosesOutliner(key: string, value: unknown): boolean {
  return (
    key === 'segment.weights' ||
    (key === 'segment.method' && ['auto', 'network', 'threshold'].includes(String(value)))
  );
}

/** Whether these settings send micrographs to the network. */
export function usesNetwork(settings: SegmentSettings): boolean {
  return (
    settings.method === 'network' || (settings.method === 'auto' && thresholdKeysOf(settings).length === 0)
  );
}
