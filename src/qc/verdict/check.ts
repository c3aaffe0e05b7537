/** One figure against its limits. */
import type { Doubt } from '../doubts/types.js';
import type { Assessment } from '../lot.js';
import { QUANTITIES } from '../quantities.js';
import type { Check, Estimate, Verdict } from '../schema.js';
import { decide, worstVerdict } from './decide.js';
import {
  type Display,
  type DisplayUnit,
  formatInterval,
  formatLimit,
  labelOf,
  listed,
  withUnit,
} from './wording.js';

type Limits = Omit<Check, 'verdict'>;

/** Why a figure does not pass on its own interval. */
function ownReason(estimate: Estimate, { min, max }: Limits, unit: DisplayUnit): string {
  if (estimate.low === null || estimate.high === null) return ', but the data support no interval.';
  const { range } = formatInterval(estimate, unit, [min, max]);
  const crossed: string[] = [];
  if (min !== null && estimate.low < min)
    crossed.push(`the minimum of ${withUnit(formatLimit(min, unit), unit)}`);
  if (max !== null && estimate.high > max)
    crossed.push(`the maximum of ${withUnit(formatLimit(max, unit), unit)}`);
  if (crossed.length === 0) return ', but too few grains support it.';
  if (decide(estimate, min, max) === 'inconclusive')
    return `, and its interval (${range}) crosses ${listed(crossed)}.`;
  return ` (${range}), ${min !== null && estimate.high < min ? 'below' : 'above'} ${crossed[0]}.`;
}

/** "without 7.png it could be 88 to 92 px". */
export function describeDoubt(
  doubt: Doubt,
  quantity: Check['quantity'],
  unit: DisplayUnit,
  limits: readonly (number | null)[] = [],
): string {
  const figure = doubt.figures[quantity];
  if (!figure || figure.low === null) return `${doubt.condition(quantity)} it has no interval`;
  const range = withUnit(formatInterval(figure, unit, limits).range, unit);
  return `${doubt.condition(quantity)} it could be ${range}${figure.supported ? '' : ', on too few grains'}`;
}

function verdictUnder({ figures, effect }: Doubt, verdict: Verdict, { quantity, min, max }: Limits): Verdict {
  const figure = figures[quantity];
  const other = figure ? decide(figure, min, max) : verdict;
  if (other === verdict) return verdict;
  if (effect === 'binds') return worstVerdict([verdict, other]) ?? verdict;
  return verdict === 'pass' || effect === 'blurs' ? 'inconclusive' : verdict;
}

/** The verdict on one figure once every doubt is weighed, and the reason for any but a pass. */
export function checkLimits(
  limits: Limits,
  { lot, doubts }: Pick<Assessment, 'lot' | 'doubts'>,
  display: Display,
): { check: Check; reason: string | null } {
  const { quantity, min, max } = limits;
  const estimate = lot.quantities[quantity];
  const [label, { kind }] = [labelOf(quantity, estimate), QUANTITIES[quantity]];
  if (!estimate)
    return { check: { ...limits, verdict: 'inconclusive' }, reason: `${label} could not be measured.` };

  const unit = display(kind, lot.unit);
  const figure = `${label} is ${withUnit(formatInterval(estimate, unit, [min, max]).value, unit)}`;
  let verdict = decide(estimate, min, max);
  let reason = verdict === 'pass' ? null : figure + ownReason(estimate, limits, unit);
  for (const doubt of doubts) {
    const doubted = verdictUnder(doubt, verdict, limits);
    if (doubted === verdict) continue;
    verdict = doubted;
    reason = `${figure}, but ${describeDoubt(doubt, quantity, unit, [min, max])}. ${doubt.remedy}`;
  }
  // The failure stands on the grains that were measured, but nobody should scrap a lot without knowing this.
  const caveat =
    verdict === 'fail' &&
    doubts.find(
      ({ figures, effect }) =>
        effect === 'withholds' && figures[quantity] && decide(figures[quantity], min, max) !== 'fail',
    );
  if (caveat) reason += ` Yet ${describeDoubt(caveat, quantity, unit, [min, max])}. ${caveat.remedy}`;
  return { check: { ...limits, verdict }, reason };
}
