import { z } from 'zod';
import { clusterSettingsSchema } from '../../clustering/settings.js';
import { generateSettingsSchema } from '../../emulsion/settings.js';
import { readSettingsSchema } from '../../imaging/settings.js';
import { qcSettingsSchema } from '../../qc/settings.js';
import { reportSettingsSchema } from '../../report/settings.js';
import { segmentSettingsSchema } from '../../segmentation/settings.js';
import { fitSettingsSchema } from './fit.js';
import { measureSettingsSchema, outputSettingsSchema } from './measure.js';

export const PIPELINE_FORMAT_VERSION = 1;

/** A pipeline file: the stages in the order in which they run. */
export const pipelineSchema = z.strictObject({
  formatVersion: z
    .literal(PIPELINE_FORMAT_VERSION)
    .default(PIPELINE_FORMAT_VERSION)
    .describe('The format of this file.'),
  extends: z
    .string()
    .optional()
    .describe('A shipped pipeline, or a file, whose settings this one starts from.'),
  name: z
    .string()
    .optional()
    .describe("The method's name in results and reports. By default, the file's name."),
  seed: z.int().min(0).default(1).describe('Every random choice follows from it.'),
  generate: generateSettingsSchema.optional().describe('The recipe for synthetic emulsions.'),
  read: readSettingsSchema.prefault({}).describe('From a file to a calibrated field of specimen.'),
  segment: segmentSettingsSchema.prefault({}).describe('From pixels to grains.'),
  measure: measureSettingsSchema.prefault({}).describe('From grains to spectra, sizes and features.'),
  fit: fitSettingsSchema.optional().describe('What `granulo fit` learns.'),
  cluster: clusterSettingsSchema.prefault({}).describe('From features to groups of images.'),
  qc: qcSettingsSchema.prefault({}).describe('Lots, their specification and their references.'),
  report: reportSettingsSchema.prefault({}).describe("The report's fields and formats."),
  output: outputSettingsSchema.prefault({}).describe('The pictures written for each image.'),
});

/** A pipeline with every default filled in. */
export type Pipeline = z.infer<typeof pipelineSchema>;

/** Any part of a pipeline, as it would be written in a file. */
export type PipelineSettings = Omit<z.input<typeof pipelineSchema>, 'extends' | 'formatVersion'>;
