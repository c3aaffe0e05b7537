import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { VERSION } from '../package.js';
import type { OnProgress } from '../pipeline/executors/executor.js';
import { type ExecutorOptions, withExecutor } from '../pipeline/executors/open.js';
import { STUDIES, type StudyName } from './registry.js';
import type { StudyRow } from './scores.js';
import type { Study, StudyReport } from './study.js';

export const DEFAULT_SEED = 1;

export interface ExperimentOptions extends ExecutorOptions {
  seed?: number;
  full?: boolean;
  sets?: number;
  methods?: readonly string[];
  images?: string;
  onProgress?: OnProgress;
}

/** What `--json` prints: the summary, with all that is needed to repeat it. */
export interface ExperimentResult {
  formatVersion: 1;
  granuloVersion: string;
  study: string;
  seed: number;
  full: boolean;
  /** Null unless `--sets` was given. */
  sets: number | null;
  methods: readonly string[];
  summary: StudyRow[];
  notes: string[];
}

function chooseMethods(name: string, study: Study, wanted = study.methods): readonly string[] {
  const unknown = wanted.find((method) => !study.methods.includes(method));
  if (unknown !== undefined || wanted.length === 0) {
    throw new GranuloError(
      `The ${name} study has no method "${unknown ?? ''}". Choose from: ${study.methods.join(', ')}.`,
    );
  }
  return study.methods.filter((method) => wanted.includes(method));
}

export async function runExperiment(
  name: StudyName,
  options: ExperimentOptions,
): Promise<{ result: ExperimentResult; report: StudyReport }> {
  const { seed = DEFAULT_SEED, full = false, sets, images, onProgress = () => undefined } = options;
  if (sets !== undefined && !(sets >= 1 && sets <= LIMITS.experimentSets)) {
    throw new GranuloError(`--sets must be from 1 to ${LIMITS.experimentSets}.`);
  }
  const study = await STUDIES[name].load();
  if (images !== undefined && !study.takesImages)
    throw new GranuloError(`The ${name} study draws all its own images. Leave out --images.`);
  const methods = chooseMethods(name, study, options.methods);
  const report = await withExecutor(options, (executor) =>
    study.run({ seed, full, sets, methods, images, executor, onProgress }),
  );
  const { summary, notes } = report;
  return {
    result: {
      formatVersion: 1,
      granuloVersion: VERSION,
      study: name,
      seed,
      full,
      sets: sets ?? null,
      methods,
      summary,
      notes,
    },
    report,
  };
}
