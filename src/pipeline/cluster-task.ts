import { clusterTable } from '../clustering/cluster.js';
import type { Clustering } from '../clustering/schema.js';
import type { ClusterSettings } from '../clustering/settings.js';
import type { FeatureTable } from '../features/types.js';
import { type ModelFile, modelFromFile } from '../models/file/model-file.js';
import { builtInModel } from '../models/registry.js';

/** Clustering as a task, so that a long search leaves the main thread free to hear Ctrl-C. */
export async function clusterRows(input: {
  table: FeatureTable;
  /** Null when `settings.model` is built in. */
  modelFile: ModelFile | null;
  settings: ClusterSettings;
  seed: number;
}): Promise<Clustering> {
  const { table, modelFile, settings, seed } = input;
  const model = modelFile ? modelFromFile(modelFile) : await builtInModel(settings.model, settings);
  if (!model) throw new Error(`"${settings.model}" is not a built-in model.`);
  return clusterTable(table, model, settings, seed);
}
