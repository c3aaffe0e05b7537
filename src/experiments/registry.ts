import type { Study } from './study.js';

/** The studies of `granulo experiment`. Each loads when it is run, and replaces the earlier files that `figures` matches. */
export const STUDIES = {
  granular: {
    describe: "the paper's T-grain images, clustered by IBR and by its rivals",
    load: async () => (await import('./granular/study.js')).granularStudy,
    figures: /^granular-.*\.svg$/,
  },
  gaussian: {
    describe: "the paper's Gaussian clusters in 1 to 1,000 dimensions",
    load: async () => (await import('./gaussian/study.js')).gaussianStudy,
    figures: /^gaussian-.*\.svg$/,
  },
  tgrain: {
    describe: "the paper's T-grain images, clustered by the learnt models",
    load: async () => (await import('./tgrain/study.js')).tgrainStudy,
    figures: /-reliability\.svg$/,
  },
  robustness: {
    describe: 'the pipelines, on images that depart from their models',
    load: async () => (await import('./tgrain/robustness.js')).robustnessStudy,
    figures: null,
  },
  lots: {
    describe: 'sets of troubled lots, drawn and real, clustered by the default model and by its rivals',
    load: async () => (await import('./lots/study.js')).lotsStudy,
    figures: /^lots-.*\.svg$/,
  },
} satisfies Record<string, { describe: string; load(): Promise<Study>; figures: RegExp | null }>;

export type StudyName = keyof typeof STUDIES;
