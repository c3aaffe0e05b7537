import { existsSync } from 'node:fs';
import { closest } from 'fastest-levenshtein';
import type { ClusterSettings } from '../../clustering/settings.js';
import { GranuloError } from '../../errors.js';
import { MODEL_FORMAT_VERSION } from '../../models/file/header.js';
import { type ModelFile, modelFileSchema, modelFromFile } from '../../models/file/model-file.js';
import { builtInModel } from '../../models/registry.js';
import type { Model } from '../../models/types.js';
import { packagePath } from '../../package.js';
import { modelNames } from '../settings/shipped.js';
import { readStored, type Stored } from './stored.js';

export interface LoadedModel {
  model: Model;
  /** Null for a built-in model. */
  file: Stored<ModelFile> | null;
}

/** The model of a cluster stage: built in, shipped as a file, or the user's own file. */
export async function loadModel(settings: ClusterSettings): Promise<LoadedModel> {
  const name = settings.model;
  const builtIn = await builtInModel(name, settings);
  if (builtIn) return { model: builtIn, file: null };
  const names = modelNames();
  const path = names.includes(name) ? packagePath(`pipelines/models/${name}.json`) : name;
  if (!existsSync(path)) {
    throw new GranuloError(
      `There is no model or file named "${name}". The nearest shipped model is "${closest(name.replace(/^.*[\\/]/, ''), names)}"; all are: ${names.join(', ')}.`,
    );
  }
  const file = readStored(path, 'model', modelFileSchema, MODEL_FORMAT_VERSION);
  return { model: modelFromFile(file.value), file };
}
