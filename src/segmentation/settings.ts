import { z } from 'zod';
import { METHODS } from './methods.js';
import { segmentOptionsSchema } from './options.js';

const named = METHODS.flatMap(({ setting }) => setting ?? []);

/** The `segment` stage. */
export const segmentSettingsSchema = z.strictObject({
  method: z
    .enum(['auto', ...named.map(({ name }) => name)])
    .default('auto')
    .describe(
      [
        '`auto` outlines the grains of a micrograph, and takes a two-valued image as a mask.',
        ...named.map(({ name, does }) => `\`${name}\` ${does}`),
      ].join(' '),
    ),
  ...segmentOptionsSchema.shape,
});
