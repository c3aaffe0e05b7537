import { logDensity, type LawTable } from './law-table.js';

/** What each state of a two-class prior says of the items. */
export interface StateEvidence {
  itemCount: number;
  /** log f(x | class 1) − log f(x | class 0), by state and then item. */
  logRatios: Float64Array;
  /** The same, in falling order within each state. */
  sorted: Float64Array;
  /** The log weight of each state with every item in class 0. */
  baselines: Float64Array;
}

export function weighEvidence(table: LawTable, terms: readonly Float64Array[]): StateEvidence {
  const { stateCount, termCount, coefficients } = table;
  const itemCount = terms.length;
  const logRatios = new Float64Array(stateCount * itemCount);
  const sorted = new Float64Array(logRatios.length);
  const baselines = table.logPriors.slice();
  const sums = terms[0].map((_, i) => terms.reduce((total, own) => total + own[i], 0));
  const contrast = new Float64Array(termCount);
  for (let state = 0; state < stateCount; state++) {
    baselines[state] += logDensity(table, state, 0, sums);
    for (let i = 0, at = 2 * state * termCount; i < termCount; i++, at++) {
      contrast[i] = coefficients[at + termCount] - coefficients[at];
    }
    const start = state * itemCount;
    for (let item = 0; item < itemCount; item++) {
      const own = terms[item];
      let logRatio = 0;
      for (let i = 0; i < termCount; i++) logRatio += contrast[i] * own[i];
      logRatios[start + item] = logRatio;
      let at = start + item;
      for (; at > start && sorted[at - 1] < logRatio; at--) sorted[at] = sorted[at - 1];
      sorted[at] = logRatio;
    }
  }
  return { itemCount, logRatios, sorted, baselines };
}

/**
 * A log ratio that just `size` items reach. Taking it from every ratio changes all labellings of that size
 * alike, and gives the best of them a weight of 1, so nothing that matters underflows however poor the fit.
 */
export function thresholdOf({ itemCount, sorted }: StateEvidence, state: number, size: number): number {
  const start = state * itemCount;
  return (sorted[start + Math.max(0, size - 1)] + sorted[start + Math.min(itemCount - 1, size)]) / 2;
}
