import type { Study } from './study.js';

/** The studies of `granulo experiment`. Each loads when it is run. */
export const STUDIES = {
  granular: {
    describe: "the paper's T-grain images, clustered by IBR and by its rivals",
    load: async () => (await import('./granular/study.js')).granularStudy,
  },
  gaussian: {
    describe: "the paper's Gaussian clusters in 1 to 1,000 dimensions",
    load: async () => (await import('./gaussian/study.js')).gaussianStudy,
  },
  tgrain: {
    describe: "the paper's T-grain images, clustered by the learnt models",
    load: async () => (await import('./tgrain/study.js')).tgrainStudy,
  },
  robustness: {
    describe: 'the pipelines, on images that depart from their models',
    load: async () => (await import('./tgrain/robustness.js')).robustnessStudy,
  },
} satisfies Record<string, { describe: string; load(): Promise<Study> }>;

export type StudyName = keyof typeof STUDIES;
