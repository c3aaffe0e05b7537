/** The keys of a recipe for synthetic emulsions. Its defaults are the paper's. */
import { z } from 'zod';
import { LIMITS } from '../limits.js';
import { optionalLengthSchema } from '../numeric/length-schema.js';
import { VARIABLE_NAME } from './formula.js';
import { PRIMITIVE_NAMES } from './primitives.js';

const quantity = z.union([z.number(), z.string()], 'Expected a number, or a formula such as "3.75 - theta"');

const variableSchema = z.union(
  [
    z.number(),
    z.array(z.number()).min(1).max(LIMITS.modelStates),
    z
      .strictObject({
        from: z.number().describe('The lowest value.'),
        to: z.number().describe('The highest value.'),
        steps: z
          .int()
          .min(2)
          .max(LIMITS.modelStates)
          .optional()
          .describe('How many evenly spaced values; leave it out for a continuous range.'),
      })
      .refine(({ from, to }) => from < to, '"from" must be less than "to"'),
  ],
  'Expected a number, a list of numbers, or { from, to } with optional steps',
);
export type Variable = z.infer<typeof variableSchema>;

const variablesSchema = z.record(z.string().regex(VARIABLE_NAME), variableSchema);

const sizeSchema = z.discriminatedUnion('law', [
  z.strictObject({
    law: z.literal('gamma').describe('A gamma law, with mean shape × scale.'),
    shape: quantity.describe('The shape α.'),
    scale: quantity.describe('The scale β, in pixels.'),
  }),
  z.strictObject({
    law: z.literal('log-normal').describe('A log-normal law.'),
    median: quantity.describe('The median, in pixels.'),
    sigma: quantity.describe('The standard deviation of the natural logarithm; 0 makes all grains alike.'),
  }),
]);

const grainsSchema = z
  .strictObject({
    primitive: z.enum(PRIMITIVE_NAMES).describe('The shape.'),
    share: quantity.default(1).describe("Its share of the grains, by number. A class's shares add up to 1."),
    size: sizeSchema.describe('The law of r, the square root of the area, in pixels at magnification 1.'),
    aspect: quantity.optional().describe('For rods: length over width; 5 when left out.'),
    cut: quantity
      .optional()
      .describe(
        'For hexagons: the share cut off both ends of each side of a triangle; 1/3, regular, when left out.',
      ),
  })
  .refine(({ primitive, aspect }) => aspect === undefined || primitive === 'rod', {
    path: ['aspect'],
    error: 'Only a rod has an aspect',
  })
  .refine(({ primitive, cut }) => cut === undefined || primitive === 'hexagon', {
    path: ['cut'],
    error: 'Only a hexagon has a cut',
  });

const classSchema = z.strictObject({
  name: z
    .string()
    .regex(/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u, 'Use letters, digits, - and _ only')
    .optional()
    .describe('Its name in the truth, and its subfolder; class-1, class-2, … when left out.'),
  grainCount: quantity.optional().describe("Replaces the recipe's grainCount for this class."),
  grains: z.array(grainsSchema).min(1).describe('The kinds of grain that are mixed in each image.'),
});
type EmulsionClass = z.infer<typeof classSchema>;

const greySchema = z.strictObject({
  background: quantity.default(60).describe('The grey level of the background, 0 to 255.'),
  grain: quantity.default(180).describe('The grey level of the grains, 0 to 255.'),
  blur: quantity.default(1).describe("The standard deviation of a Gaussian blur, in the image's pixels."),
  noise: quantity.default(8).describe('The standard deviation of Gaussian noise, in grey levels.'),
  unevenLight: quantity
    .default(0.2)
    .describe('The share by which the light falls from its brightest point to the farthest corner.'),
});

function paperClass(shares: [string, string], shapes: [number, number], scale: string): EmulsionClass {
  return {
    grains: (['triangle', 'rod'] as const).map((primitive, i) => ({
      primitive,
      share: shares[i],
      size: { law: 'gamma', shape: shapes[i], scale },
    })),
  };
}

export const recipeSchema = z.strictObject({
  sizes: z
    .array(z.int().min(0).max(LIMITS.tableRows))
    .min(1)
    .optional()
    .describe('How many images of each class; five of each when left out.'),
  width: z.int().min(3).default(550).describe('The width of the frame, in pixels at magnification 1.'),
  height: z.int().min(3).default(550).describe('The height of the frame, in pixels at magnification 1.'),
  grainCount: quantity
    .default(1000)
    .describe('Grains in an image, those too small to cover a pixel included.'),
  state: variablesSchema
    .default({ rho: { from: 0.45, to: 0.55, steps: 500 }, theta: { from: 1.75, to: 2, steps: 10 } })
    .describe(
      'The uncertainty class: variables drawn once for a whole set, for use in formulas. Each is a number, a list of equally likely values, or { from, to } with optional steps.',
    ),
  perImage: variablesSchema
    .default({})
    .describe(
      'Variables like those of state, but drawn afresh for each image. Each replaces any of its name there.',
    ),
  classes: z
    .array(classSchema)
    .min(1)
    .default([
      paperClass(['rho', '1 - rho'], [1.95, 1.97], 'theta'),
      paperClass(['1 - rho', 'rho'], [1.97, 1.95], '3.75 - theta'),
    ])
    .describe("The classes of image; the paper's two when left out."),
  rotation: quantity
    .default(0)
    .describe('Each grain is turned by up to this many degrees either way; 180 gives any angle.'),
  touching: quantity.default(0).describe('The share of visible grains that touch another, in pairs.'),
  magnification: quantity
    .default(1)
    .describe('Enlarges the grains and the frame, and shrinks the pixel size.'),
  grey: greySchema
    .nullable()
    .default(null)
    .describe('Renders a grey micrograph; {} takes the defaults. With null, grains are white on black.'),
  pixelSize: optionalLengthSchema.describe(
    'The pixel size at magnification 1, such as "2.5nm". With it, images are calibrated ImageJ TIFFs.',
  ),
  classFolders: z
    .boolean()
    .default(false)
    .describe('Puts each class in a subfolder, so that it reads as a lot.'),
});
export type GenerateSettings = z.infer<typeof recipeSchema>;
