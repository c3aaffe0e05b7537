import { z } from 'zod';
import { dotsPerInchOrNull, LENGTH_ADVICE, lengthNmOrNull } from './units.js';

/** A setting that takes a length with its unit, such as `2.5nm`. */
export const optionalLengthSchema = z
  .string({ error: LENGTH_ADVICE })
  .refine((text) => lengthNmOrNull(text) !== null, LENGTH_ADVICE)
  .nullable()
  .default(null);

const PIXEL_SIZE_ADVICE = `${LENGTH_ADVICE} For a scan, write its density, such as 600dpi, or dpi for the one in the file.`;

/** A length, a density such as `600dpi`, or `dpi`. */
export const optionalPixelSizeSchema = z
  .string({ error: PIXEL_SIZE_ADVICE })
  .refine((text) => (lengthNmOrNull(text) ?? dotsPerInchOrNull(text)) !== null, PIXEL_SIZE_ADVICE)
  .nullable()
  .default(null);

const SCALE_BAR_ADVICE = `${LENGTH_ADVICE} Or write read, to have the label read from the picture.`;

/** A length, or `read`. */
export const optionalScaleBarSchema = z
  .string({ error: SCALE_BAR_ADVICE })
  .refine((text) => text === 'read' || lengthNmOrNull(text) !== null, SCALE_BAR_ADVICE)
  .nullable()
  .default(null);
