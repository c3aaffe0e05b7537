import jStat from 'jstat';
import type { Interval } from '../schema.js';

export const CONFIDENCE = 0.95;
const UPPER_TAIL = (1 + CONFIDENCE) / 2;
const NORMAL_CRITICAL = jStat.normal.inv(UPPER_TAIL, 0, 1);

/** An interval that reaches further than this factor from its value only says that the data support none. */
const WIDEST_FACTOR = 10;

/** Student's t for a two-sided 95% interval. */
export function criticalT(degreesOfFreedom: number): number {
  return jStat.studentt.inv(UPPER_TAIL, degreesOfFreedom);
}

/** A t interval on the log scale, which stays positive and leans the way a size's error does. */
export function positiveInterval(value: number, standardError: number, degreesOfFreedom: number): Interval {
  if (value <= 0) return { value, low: null, high: null };
  const factor = Math.exp((criticalT(degreesOfFreedom) * standardError) / value);
  return factor <= WIDEST_FACTOR
    ? { value, low: value / factor, high: value * factor }
    : { value, low: null, high: null };
}

/** Wilson's score interval for a share of `count` independent trials. It has a width even at 0 and 1. */
export function wilsonInterval(value: number, count: number, critical = NORMAL_CRITICAL): Interval {
  const pull = critical ** 2 / count;
  const centre = (value + pull / 2) / (1 + pull);
  const reach = Math.sqrt(pull * Math.max(0, value * (1 - value)) + pull ** 2 / 4) / (1 + pull);
  return {
    value,
    low: value <= 0 ? 0 : Math.max(0, centre - reach),
    high: value >= 1 ? 1 : Math.min(1, centre + reach),
  };
}

/** Wilson's interval at the number of independent trials that would give this standard error. */
export function shareInterval(value: number, standardError: number, degreesOfFreedom: number): Interval {
  return wilsonInterval(value, (value * (1 - value)) / standardError ** 2, criticalT(degreesOfFreedom));
}

/** Whether a wider range leaves so much more open that the interval would mislead: it is over twice as wide. */
export function isOverrun({ low, high }: Interval, wider: Omit<Interval, 'value'> | undefined): boolean {
  if (!wider || low === null || high === null) return false;
  return wider.low === null || wider.high === null || wider.high - wider.low > 2 * (high - low);
}
