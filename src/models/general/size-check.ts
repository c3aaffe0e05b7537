/** The general model fits any scale, but where a column is the grain size, no lot's images differ without bound in it. */
import type { FeatureTable } from '../../features/types.js';
import { medianItem } from '../../numeric/quantiles.js';
import { membersOf } from '../classes.js';
import { findColumn } from '../columns.js';
import { farOutTail } from '../tails.js';
import type { Fit, Labelling } from '../types.js';

/** The greatest standard deviations of ln(size) to expect within a lot, between its fields and between its grains. */
const WIDEST = { field: 0.12, grain: 0.5 };
const FAR_OUT = 2.5;

export function withSizeCheck(
  fit: Fit,
  { columns, rows, grainCounts }: FeatureTable,
  labels: Labelling,
): Fit {
  const column = columns.indexOf(findColumn('logDiameter', columns) ?? '');
  if (column < 0 || !grainCounts) return fit;
  const sizeOf = (item: number): number => rows[item][column];
  const groups = membersOf(labels).flatMap((members) => {
    if (members.length === 0) return [];
    const centre = sizeOf(medianItem(members, sizeOf, () => 1));
    const farOut = members.filter((item) => {
      const widest = Math.hypot(WIDEST.field, WIDEST.grain / Math.sqrt(Math.max(1, grainCounts[item])));
      return Math.abs(sizeOf(item) - centre) > FAR_OUT * widest;
    });
    return { members, farOut, column, pValue: farOutTail(farOut.length, members.length) };
  });
  return { ...fit, groups };
}
