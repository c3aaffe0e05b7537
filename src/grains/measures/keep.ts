/** `measure.keep`: the ranges in which a grain's measures must lie for it to count. */
import { z } from 'zod';
import { recordOf } from '../../collections.js';
import { GranuloError } from '../../errors.js';
import { lengthNmOrNull, nanometresIn } from '../../numeric/units.js';
import { type GrainMeasure, MEASURE_NAMES, type MeasureName, MEASURES } from './registry.js';

type RangeEnd = string | number;

/** The end of a range. `power` is that of the pixel size by which it is divided, and 0 if it is not physical. */
interface Bound {
  value: number;
  power: number;
}

const AMOUNT = /^(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)\s*(.*)$/i;
const FORMS: Record<GrainMeasure['unit'], string> = {
  length: 'a length with its unit, such as 2um or 12px',
  area: 'an area with its unit, such as 0.5um2 or 30px2',
  '°': 'a number of degrees',
  '': 'a number, such as 0.9 or 90%',
};
/** After a change of unit, a measure may miss a bound that it equals by this share. */
const ROUNDING = 1e-9;

function boundOf(written: RangeEnd, unit: GrainMeasure['unit']): Bound | null {
  const [, amount, symbol] = AMOUNT.exec(String(written).trim()) ?? [];
  const bound = (value: number | null, power = 0): Bound | null =>
    value !== null && Number.isFinite(value) ? { value, power } : null;
  if (unit === 'length') return symbol === 'px' ? bound(+amount) : bound(lengthNmOrNull(String(written)), 1);
  if (unit === 'area') {
    if (/^px(\^?2|²)?$/.test(symbol)) return bound(+amount);
    return bound(+amount * (nanometresIn(/^(\p{L}+)(\^?2|²)$/u.exec(symbol)?.[1] ?? '') ?? NaN) ** 2, 2);
  }
  if (symbol === '' || symbol === unit) return bound(+amount);
  return symbol === '%' && unit === '' ? bound(+amount / 100) : null;
}

function rangeSchema(name: MeasureName): z.ZodType<{ min?: RangeEnd; max?: RangeEnd }> {
  const { unit, range = '' } = MEASURES[name];
  const error = `Write ${FORMS[unit]}`;
  const end = z
    .union([z.string(), z.number()], { error })
    .refine((written) => boundOf(written, unit) !== null, { error })
    .optional();
  return z.strictObject({ min: end, max: end }).superRefine(({ min, max }, context) => {
    const [low, high] = [min, max].map((written) => (written === undefined ? null : boundOf(written, unit)));
    if (min === undefined && max === undefined) context.addIssue('Give min, max or both');
    if (low && high && low.power === high.power && low.value > high.value)
      context.addIssue(`min (${min}) must not exceed max (${max})`);
    if (range.startsWith('0 to 1') && [low, high].some((bound) => bound && bound.value > 1))
      context.addIssue('It runs from 0 to 1. Write 0.9 or 90%, not 90');
  });
}

export const keepSchema = z.strictObject(
  recordOf(MEASURE_NAMES, (name) =>
    rangeSchema(name).optional().describe(`\`min\`, \`max\` or both, each ${FORMS[MEASURES[name].unit]}.`),
  ),
);
export type KeepRanges = z.infer<typeof keepSchema>;

export function hasRanges(keep: KeepRanges | undefined): keep is KeepRanges {
  return MEASURE_NAMES.some((name) => keep?.[name] !== undefined);
}

/** "diameter at most 2um, solidity at least 0.9"; empty without a range. */
export function describeRanges(keep: KeepRanges | undefined): string {
  return MEASURE_NAMES.flatMap((name) => {
    const { min, max } = keep?.[name] ?? {};
    if (min === undefined) return max === undefined ? [] : `${name} at most ${max}`;
    return max === undefined ? `${name} at least ${min}` : `${name} ${min} to ${max}`;
  }).join(', ');
}

/** Gives the test of a grain's measures, in pixels. The ends of a range are in it, and a measure that is not given passes. */
export function keeperOf(
  keep: KeepRanges,
  pixelSizeNm: number | null,
): (measures: Partial<Record<MeasureName, number>>) => boolean {
  const inPixels = (name: MeasureName, written: RangeEnd | undefined): number | undefined => {
    const bound = written === undefined ? null : boundOf(written, MEASURES[name].unit);
    if (!bound) return undefined;
    if (bound.power === 0 || pixelSizeNm !== null) return bound.value / (pixelSizeNm ?? 1) ** bound.power;
    throw new GranuloError(
      `measure.keep.${name} is bounded by ${written}, but this image's pixel size is unknown. Give --pixel-size, or write the range in px.`,
    );
  };
  const ranges = MEASURE_NAMES.filter((name) => keep[name]).map((name) => ({
    name,
    min: (inPixels(name, keep[name]?.min) ?? 0) * (1 - ROUNDING),
    max: (inPixels(name, keep[name]?.max) ?? Infinity) * (1 + ROUNDING),
  }));
  return (measures) =>
    ranges.every(({ name, min, max }) => {
      const value = measures[name];
      return value === undefined || (value >= min && value <= max);
    });
}
