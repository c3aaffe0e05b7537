import { mean, standardError } from '../numeric/statistics.js';

/** One line of a CSV file, by column name. */
export type StudyRow = Record<string, string | number | null>;

/** How one method did on one set. */
export interface Score {
  /** The share of items misclustered. */
  error: number;
  /** The method's own expected error; null when it gives none. */
  predictedError: number | null;
}

/** By method. A method that was not run on the set is absent. */
export type SetScores = Partial<Record<string, Score>>;

/** A standard error is null when there is only one set. */
export type ScoreSummary = {
  method: string;
  sets: number;
  error: number;
  standardError: number | null;
  predictedError: number | null;
  /** The mean of this method's error less IBR's, on the sets that both clustered. */
  excessOverIbr: number | null;
  excessStandardError: number | null;
};

function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function summarise(sets: readonly SetScores[], method: string): ScoreSummary {
  const scores = sets.flatMap((set) => set[method] ?? []);
  const errors = scores.map((score) => score.error);
  const excesses = sets.flatMap(({ ibr, [method]: own }) =>
    ibr && own && method !== 'ibr' ? own.error - ibr.error : [],
  );
  return {
    method,
    sets: scores.length,
    error: mean(errors),
    standardError: finite(standardError(errors)),
    predictedError: finite(mean(scores.flatMap((score) => score.predictedError ?? []))),
    excessOverIbr: finite(mean(excesses)),
    excessStandardError: finite(standardError(excesses)),
  };
}

/** A CSV row for each method that clustered a set; `identity` holds the columns that tell the set from others. */
export function scoreRows(identity: StudyRow, scores: SetScores): StudyRow[] {
  return Object.entries(scores).map(([method, score]) => ({ ...identity, method, ...score }));
}

/** Such as "0.0912 ± 0.0018"; a dash for no value. */
export function formatEstimate(
  value: number | null | undefined,
  error: number | null = null,
  digits = 4,
): string {
  if (value === null || value === undefined) return '–';
  return error === null ? value.toFixed(digits) : `${value.toFixed(digits)} ± ${error.toFixed(digits)}`;
}
