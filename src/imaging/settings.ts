import { z } from 'zod';
import { optionalPixelSizeSchema, optionalScaleBarSchema } from '../numeric/length-schema.js';
import type { RegionMask } from './field/mask-file.js';
import { regionSettingSchema } from './field/settings.js';

const boxSchema = z.strictObject({
  x: z.int().min(0).describe('Pixels from the left of the upright image.'),
  y: z.int().min(0).describe('Pixels from the top of the upright image.'),
  width: z.int().min(1).describe('In pixels.'),
  height: z.int().min(1).describe('In pixels.'),
});

/** The `read` stage: from a file to a calibrated field of specimen. */
export const readSettingsSchema = z.strictObject({
  pixelSize: optionalPixelSizeSchema.describe(
    'The width of one pixel, such as 2.5nm, for images whose metadata gives none. For a scan, its density: 600dpi, or dpi for the one in each file.',
  ),
  scaleBar: optionalScaleBarSchema.describe(
    'The length that the printed scale bar stands for, such as 200nm, or `read` to read its label. Metadata and pixelSize come first, and are checked against it.',
  ),
  pixelSizes: z
    .string()
    .min(1)
    .nullable()
    .default(null)
    .describe(
      'A CSV or .xlsx file with the columns `file` and `pixel size` or `scale bar`. Its rows take the place of pixelSize and scaleBar.',
    ),
  metadata: z
    .boolean()
    .default(true)
    .describe(
      'Take the pixel size from the file or its side-car where there is one. ' +
        'Set it to false to override a wrong calibration with pixelSize or pixelSizes.',
    ),
  infoBar: z
    .union([z.literal('auto'), z.int().min(0)])
    .default('auto')
    .describe(
      'Rows to leave out at the bottom; 0 for none. `auto` asks the metadata, then looks at the pixels.',
    ),
  crop: boxSchema.nullable().default(null).describe('Measure only inside this box.'),
  region: regionSettingSchema,
  exclude: z
    .array(boxSchema)
    .default([])
    .describe('Boxes to leave out. A grain that touches one counts as an edge grain.'),
  annotations: z
    .boolean()
    .default(true)
    .describe('Find burnt-in scale bars, lettering and label boxes, and leave them out.'),
});
/** `regionMask` is what the file that `region` names holds. */
export type ReadSettings = z.infer<typeof readSettingsSchema> & { regionMask?: RegionMask };
