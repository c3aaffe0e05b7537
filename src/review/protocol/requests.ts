/** What the page may ask of the server. */
import { z } from 'zod';
import { MEASURE_NAMES } from '../../grains/measures/registry.js';
import { actionSchema, operatorSchema } from '../edits/schema.js';

/** The settings that the page may change. None names a file. */
const SETTING =
  /^(segment\.(method|polarity|split)|(measure\.keep|qc\.specification)\.[a-z][a-zA-Z0-9]*|qc\.maxFlaggedImages|report\.(title|sample|customer|lab))$/;

const written = z.union([z.string().max(300), z.number(), z.boolean()]);
/** Null takes a setting out of the file. */
const settingChanges = z.record(
  z.string().regex(SETTING),
  z.union([
    written,
    z.strictObject({ min: written, max: written, size: written, of: written }).partial(),
    z.null(),
  ]),
);
export type SettingChanges = z.infer<typeof settingChanges>;

const image = z.string().describe('Its name in the result.');
const onPage = { sha256: z.string(), page: z.int().nullable(), operator: operatorSchema };
const ofLot = { lot: z.string(), measure: z.enum([...MEASURE_NAMES, 'confidence']) };

export const REQUESTS = {
  overview: z.strictObject({ since: z.int() }),
  sheet: z.strictObject({ image }),
  facts: z.strictObject({ image }),
  histogram: z.strictObject(ofLot),
  gallery: z.strictObject({ ...ofLot, min: z.number(), max: z.number(), skip: z.int().min(0) }),
  correct: z.strictObject({ ...onPage, action: actionSchema }),
  undo: z.strictObject({ ...onPage, revision: z.int() }),
  redo: z.strictObject({ ...onPage, revision: z.int() }),
  trial: z.strictObject({ image, changes: settingChanges }),
  setUp: z.strictObject({ operator: operatorSchema, changes: settingChanges }),
  calibrate: z.strictObject({
    operator: operatorSchema,
    image,
    pixels: z.number().positive(),
    length: z.string().max(100),
    scope: z.enum(['all', 'lot', 'image']),
    ignoreOwn: z.boolean(),
  }),
  report: z.strictObject({ operator: operatorSchema }),
  exportTraining: z.strictObject({}),
};
export type RequestName = keyof typeof REQUESTS;
export type RequestOf<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;
export type ShownMeasure = RequestOf<'histogram'>['measure'];
