import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { BUILT_IN_MODEL_NAMES } from '../../models/registry.js';
import { packagePath } from '../../package.js';

function namesIn(folder: string, extension: string): string[] {
  const files = existsSync(packagePath(folder)) ? readdirSync(packagePath(folder)) : [];
  return files.filter((name) => name.endsWith(extension)).map((name) => basename(name, extension));
}

export function shippedPipelineNames(): string[] {
  return namesIn('pipelines', '.yaml');
}

/** The models that need no path: those built in, and the model files in the package. */
export function modelNames(): string[] {
  return [...BUILT_IN_MODEL_NAMES, ...namesIn('pipelines/models', '.json')];
}
