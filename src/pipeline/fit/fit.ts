/** `granulo fit`: a model file, from a recipe or from reference lots. */
import { basename } from 'node:path';
import { GranuloError } from '../../errors.js';
import { type ModelFile, modelFileSchema, modelFileText } from '../../models/file/model-file.js';
import type { OnProgress } from '../executors/executor.js';
import { withExecutor } from '../executors/open.js';
import { loadPipeline } from '../settings/load.js';
import type { PipelineSettings } from '../settings/schema.js';
import { checkDestination, writeModel } from './destination.js';
import { fitReferenceLots } from './lots.js';
import { fitRecipe } from './recipe.js';

export interface FitOptions {
  /** The model file to write; its name ends in `.json`. */
  out: string;
  /** Folders of reference lots. Without them, the model is learnt from the pipeline's recipe. */
  inputs?: readonly string[];
  /** A shipped pipeline by name, or a YAML file. For reference lots, `micrographs` by default. */
  pipeline?: string;
  /** Overrides of the pipeline, in the shape of its file. */
  settings?: PipelineSettings;
  /** Threads to use; 0 for none. By default, one for each core. */
  workers?: number;
  onProgress?: OnProgress;
}

export interface FittedModel {
  model: ModelFile;
  warnings: string[];
}

/** Learns a model and writes it. The same options always give the same file. */
export async function fit(options: FitOptions): Promise<FittedModel> {
  const { out, inputs = [], workers, onProgress } = options;
  if (inputs.length === 0 && options.pipeline === undefined && options.settings?.generate === undefined) {
    throw new GranuloError(
      'There is nothing to learn from. Name the folders of reference lots, or a recipe with --pipeline.',
    );
  }
  checkDestination(out); // now, since a fit may take minutes
  const pipeline = await loadPipeline(options.pipeline, options.settings);
  const { model, warnings } =
    inputs.length > 0
      ? await fitReferenceLots(basename(out, '.json'), { inputs, pipeline, workers, onProgress })
      : await withExecutor({ workers }, (executor) => fitRecipe(pipeline, executor, onProgress));
  const text = modelFileText(model);
  const written = modelFileSchema.parse(JSON.parse(text));
  return { model: written, warnings: [...warnings, ...(await writeModel(out, text))] };
}
