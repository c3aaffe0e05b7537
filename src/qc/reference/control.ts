import jStat from 'jstat';
import { mean, variance } from '../../numeric/statistics.js';
import { isSameCut, requestsOf } from '../estimates/requests.js';
import { QUANTITIES, QUANTITY_NAMES, type LengthUnit, type QuantityName } from '../quantities.js';
import type { ControlChart, Lot } from '../schema.js';
import type { QcSettings } from '../settings.js';
import type { StoredLot } from './stored.js';

/** With two lots Student's t at 1% is 64, and the limits would say nothing. */
export const MIN_BASELINE_LOTS = 3;
/** Charted beside whatever the specification limits. */
const ALWAYS_CHARTED: readonly QuantityName[] = ['d50', 'span'];

type ControlLimits = Pick<ControlChart, 'centre' | 'lower' | 'upper'>;

/**
 * Prediction limits for one more lot: mean ± t·s·√(1 + 1/n). Unlike ±3 estimated standard deviations, they keep
 * the stated false-alarm rate when the baseline is short.
 */
export function controlLimits(baseline: readonly number[], falseAlarmRate: number): ControlLimits {
  const count = baseline.length;
  const centre = count > 0 ? mean(baseline) : null;
  const spread = Math.sqrt(variance(baseline) * (1 + 1 / count));
  if (centre === null || count < MIN_BASELINE_LOTS || !(spread > 0))
    return { centre, lower: null, upper: null };
  const reach = jStat.studentt.inv(1 - falseAlarmRate / 2, count - 1) * spread;
  return { centre, lower: centre - reach, upper: centre + reach };
}

function controlChart(
  quantity: QuantityName,
  unit: LengthUnit,
  series: readonly { lot: Lot; source: string | null }[],
  { falseAlarmRate, specification }: QcSettings,
): ControlChart {
  const { cut } = requestsOf(specification).shares.find(({ name }) => name === quantity) ?? {};
  const points = series.flatMap(({ lot, source }) => {
    const estimate = lot.quantities[quantity];
    if (!estimate || lot.unit !== unit || !isSameCut(estimate, { cut })) return [];
    const { value, low, high } = estimate;
    return [{ lot: lot.name, source, value, low, high, baseline: source !== null && lot.verdict !== 'fail' }];
  });
  const baseline = points.filter((point) => point.baseline).map((point) => point.value);
  const { centre, lower, upper } = controlLimits(baseline, falseAlarmRate);
  return {
    quantity,
    ...(cut && { cut }),
    unit,
    centre,
    lower: lower === null ? null : Math.max(0, lower),
    upper: upper !== null && QUANTITIES[quantity].kind === 'share' ? Math.min(1, upper) : upper,
    points: points.map((point) => ({
      ...point,
      outside: point.value < (lower ?? -Infinity) || point.value > (upper ?? Infinity),
    })),
  };
}

/** Charts across the stored lots and then this run's; none with fewer than two stored lots in the given unit. */
export function controlCharts(
  lots: readonly Lot[],
  stored: readonly StoredLot[],
  unit: LengthUnit,
  settings: QcSettings,
): ControlChart[] {
  const series = [
    ...stored.map(({ lot, from }) => ({ lot, source: from.name })),
    ...lots.map((lot) => ({ lot, source: null })),
  ];
  return QUANTITY_NAMES.filter((name) => ALWAYS_CHARTED.includes(name) || settings.specification[name])
    .map((name) => controlChart(name, unit, series, settings))
    .filter((chart) => chart.points.filter((point) => point.source !== null).length >= 2);
}
