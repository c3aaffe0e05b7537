import { criticalT } from '../estimates/interval.js';
import { isSameCut } from '../estimates/requests.js';
import { QUANTITY_NAMES } from '../quantities.js';
import type { Comparison, Estimate, Interval, Lot } from '../schema.js';

/** Welch–Satterthwaite degrees of freedom of a difference; null when either spread was not resampled. */
function welchDegrees(a: Estimate, b: Estimate): number | null {
  if (!a.standardError || !b.standardError || !a.degreesOfFreedom || !b.degreesOfFreedom) return null;
  const [varianceA, varianceB] = [a.standardError ** 2, b.standardError ** 2];
  return (
    (varianceA + varianceB) ** 2 / (varianceA ** 2 / a.degreesOfFreedom + varianceB ** 2 / b.degreesOfFreedom)
  );
}

/**
 * a − b for independent estimates: Welch's interval. Where a share never varied, and so has no standard error,
 * the two intervals are combined by Newcombe's square-and-add rule instead.
 */
export function difference(a: Estimate, b: Estimate): Interval {
  const value = a.value - b.value;
  if (a.low === null || a.high === null || b.low === null || b.high === null) {
    return { value, low: null, high: null };
  }
  const degrees = welchDegrees(a, b);
  if (degrees !== null) {
    const reach = criticalT(degrees) * Math.hypot(a.standardError ?? 0, b.standardError ?? 0);
    return { value, low: value - reach, high: value + reach };
  }
  return {
    value,
    low: value - Math.hypot(a.value - a.low, b.high - b.value),
    high: value + Math.hypot(a.high - a.value, b.value - b.low),
  };
}

export function differencesOf(lot: Lot, reference: Lot): Comparison['differences'] {
  const differences: Comparison['differences'] = {};
  for (const name of QUANTITY_NAMES) {
    const [own, other] = [lot.quantities[name], reference.quantities[name]];
    if (!own || !other || !isSameCut(own, other)) continue;
    const interval = difference(own, other);
    const excludesZero = (interval.low ?? 0) > 0 || (interval.high ?? 0) < 0;
    differences[name] = { ...interval, differs: excludesZero && own.supported && other.supported };
  }
  return differences;
}
