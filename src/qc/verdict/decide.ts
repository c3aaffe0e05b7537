import type { DoubtedFigure } from '../doubts/types.js';
import type { Verdict } from '../schema.js';

/**
 * The decision rule. Pass: the whole interval lies within the limits, and enough grains support it.
 * Fail: the whole interval lies outside them. Anything else is inconclusive.
 */
export function decide(figure: DoubtedFigure | undefined, min: number | null, max: number | null): Verdict {
  if (!figure || figure.low === null || figure.high === null) return 'inconclusive';
  const [lowest, highest] = [min ?? -Infinity, max ?? Infinity];
  if (figure.high < lowest || figure.low > highest) return 'fail';
  return figure.supported && figure.low >= lowest && figure.high <= highest ? 'pass' : 'inconclusive';
}

/** Fail outranks inconclusive, which outranks pass; null when there is no verdict at all. */
export function worstVerdict(verdicts: readonly (Verdict | null)[]): Verdict | null {
  return (['fail', 'inconclusive', 'pass'] as const).find((verdict) => verdicts.includes(verdict)) ?? null;
}
