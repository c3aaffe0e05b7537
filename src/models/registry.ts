import type { GaussianSettings } from './conjugate/gaussian-settings.js';
import { BUILT_IN_MODEL_NAMES } from './names.js';
import type { Model } from './types.js';

interface ModelSettings {
  gaussian?: GaussianSettings;
}

const MODELS: Record<(typeof BUILT_IN_MODEL_NAMES)[number], (settings: ModelSettings) => Promise<Model>> = {
  general: async () => (await import('./general/model.js')).generalModel(),
  'tgrain-paper': async () => (await import('./discrete/tgrain-paper.js')).tgrainPaperModel(),
  'gaussian-paper': async () =>
    (await import('./conjugate/gaussian.js')).gaussianModel('gaussian-paper', [{}]),
  gaussian: async ({ gaussian = [{}] }) =>
    (await import('./conjugate/gaussian.js')).gaussianModel('gaussian', gaussian),
};

/** The built-in model of that name, loaded when first needed; undefined when there is none. */
export async function builtInModel(name: string, settings: ModelSettings = {}): Promise<Model | undefined> {
  const known = BUILT_IN_MODEL_NAMES.find((own) => own === name);
  return known && MODELS[known](settings);
}
