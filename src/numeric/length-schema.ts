import { z } from 'zod';
import { LENGTH_ADVICE, lengthNmOrNull } from './units.js';

/** A setting that takes a length with its unit, such as `2.5nm`. */
export const optionalLengthSchema = z
  .string({ error: LENGTH_ADVICE })
  .refine((text) => lengthNmOrNull(text) !== null, LENGTH_ADVICE)
  .nullable()
  .default(null);
