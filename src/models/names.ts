/** This file is light, so that the command line's help can import it. */
export const BUILT_IN_MODEL_NAMES = ['general', 'tgrain-paper', 'gaussian-paper', 'gaussian'] as const;
