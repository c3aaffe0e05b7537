/** What the tgrain and robustness studies share: shipped pipelines set against each other on rendered sets. */
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { mean, standardError } from '../../numeric/statistics.js';
import { loadModel } from '../../pipeline/inputs/load-model.js';
import { loadPipeline } from '../../pipeline/settings/load.js';
import type { PipelineSettings } from '../../pipeline/settings/schema.js';
import { runSets } from '../run-sets.js';
import { formatEstimate, type ScoreSummary, type StudyRow, summarise } from '../scores.js';
import type { StudyOptions } from '../study.js';
import type { Contender, PipelineSet } from './set.js';

const CONTENDERS: Record<
  string,
  { pipeline: string; cluster?: PipelineSettings['cluster']; features?: string[] }
> = {
  'tgrain-paper': { pipeline: 'tgrain-paper' },
  tgrain: { pipeline: 'tgrain' },
  'tgrain-any-count': { pipeline: 'tgrain-any-count' },
  general: { pipeline: 'micrographs', features: ['general'] },
  kmeans: { pipeline: 'tgrain-paper', cluster: { method: 'kmeans' } },
};
export const CONTENDER_NAMES = Object.keys(CONTENDERS);

const SETS_A_TASK = 10;

export interface Condition {
  name: string;
  recipe: GenerateSettings;
  sizes: number[];
  count: number;
}

async function contenderOf(name: string): Promise<Contender> {
  const { pipeline, cluster, features } = CONTENDERS[name];
  // Grains are still measured where the features need them.
  const loaded = await loadPipeline(pipeline, {
    cluster,
    measure: { features, grains: false, diagonals: false },
  });
  const { read, segment, measure } = loaded;
  const { file } = await loadModel(loaded.cluster);
  return {
    name,
    stages: { read, segment, measure },
    cluster: loaded.cluster,
    modelFile: file?.value ?? null,
  };
}

export async function runCondition(
  study: string,
  { name, recipe, sizes, count }: Condition,
  options: StudyOptions,
): Promise<PipelineSet[]> {
  const contenders = await Promise.all(options.methods.map(contenderOf));
  const job = { seed: options.seed, condition: `${study}: ${name}`, recipe, sizes, contenders, count };
  return runSets(options, {
    stage: name,
    task: 'scorePipelineSets',
    count,
    batch: SETS_A_TASK,
    input: (sets) => ({ ...job, sets }),
  });
}

export type ContestSummary = Omit<ScoreSummary, 'excessOverIbr' | 'excessStandardError'> & {
  /** The standard error of the observed less the predicted error, set by set. */
  gapStandardError: number | null;
  /** The share of sets that the model check found implausible. */
  tripShare: number | null;
};

export function contestSummary(outcomes: readonly PipelineSet[], method: string): ContestSummary {
  const all = outcomes.map(({ scores }) => scores);
  const { sets, error, standardError: errorStandardError, predictedError } = summarise(all, method);
  const own = all.flatMap((scores) => scores[method] ?? []);
  const gaps = own.flatMap((score) =>
    score.predictedError === null ? [] : score.error - score.predictedError,
  );
  const trips = own.flatMap(({ tripped }) => (tripped === null ? [] : Number(tripped)));
  return {
    method,
    sets,
    error,
    standardError: errorStandardError,
    predictedError,
    gapStandardError: gaps.length > 1 ? standardError(gaps) : null,
    tripShare: trips.length > 0 ? mean(trips) : null,
  };
}

export const SUMMARY_HEADER = ['Method', 'Sets', 'Observed error', 'Predicted error', 'Check trips'];

export function summaryCells(summary: ContestSummary, digits: number): string[] {
  const { method, sets, error, predictedError, tripShare } = summary;
  return [
    method,
    `${sets}`,
    formatEstimate(sets > 0 ? error : null, summary.standardError, digits),
    formatEstimate(predictedError, null, digits),
    tripShare === null ? '–' : `${(100 * tripShare).toFixed(digits - 2)}%`,
  ];
}

/** A CSV row for each set and method. */
export function setRows(identity: StudyRow, outcomes: readonly PipelineSet[]): StudyRow[] {
  return outcomes.flatMap(({ state, scores }, set) =>
    Object.entries(scores).flatMap(([method, score]) =>
      score
        ? {
            ...identity,
            set: set + 1,
            ...state,
            method,
            ...score,
            tripped: score.tripped === null ? null : Number(score.tripped),
          }
        : [],
    ),
  );
}
