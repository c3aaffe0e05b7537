import type { AutoSettings } from './auto.js';
import type { GaussianSettings } from './conjugate/gaussian-settings.js';
import type { Model } from './types.js';

type ModelSettings = AutoSettings & { gaussian?: GaussianSettings };

/** The built-in models. Each loads when first needed, so the command line's help can import this file. */
const MODELS: Record<string, (settings: ModelSettings) => Promise<Model>> = {
  auto: async (settings) => (await import('./auto.js')).autoModel(settings),
  batches: async () => (await import('./batches/model.js')).batchesModel(),
  general: async () => (await import('./general/model.js')).generalModel(),
  'tgrain-paper': async () => (await import('./discrete/tgrain-paper.js')).tgrainPaperModel(),
  'gaussian-paper': async () =>
    (await import('./conjugate/gaussian.js')).gaussianModel('gaussian-paper', [{}]),
  gaussian: async ({ gaussian = [{}] }) =>
    (await import('./conjugate/gaussian.js')).gaussianModel('gaussian', gaussian),
};
export const BUILT_IN_MODEL_NAMES = Object.keys(MODELS);

/** The built-in model of that name, loaded when first needed; undefined when there is none. */
export async function builtInModel(name: string, settings: ModelSettings = {}): Promise<Model | undefined> {
  return Object.hasOwn(MODELS, name) ? MODELS[name](settings) : undefined;
}
