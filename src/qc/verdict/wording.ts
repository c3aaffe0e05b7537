/** How figures are written, in verdicts and in reports alike. */
import { formatCount } from '../../words.js';
import {
  FERET_WORDS,
  type LengthUnit,
  QUANTITIES,
  type QuantityKind,
  type QuantityName,
} from '../quantities.js';
import type { Check, Interval, Lot, SizeCut } from '../schema.js';

/** Stored values are multiplied by `factor` to be shown in `symbol`. */
export interface DisplayUnit {
  symbol: string;
  factor: number;
}

/** The unit in which one report shows each kind of quantity, given the unit that it is stored in. */
export type Display = (kind: QuantityKind, unit: LengthUnit) => DisplayUnit;

const LENGTH_UNITS: readonly DisplayUnit[] = [
  { symbol: 'mm', factor: 1e-6 },
  { symbol: 'µm', factor: 1e-3 },
  { symbol: 'nm', factor: 1 },
];
const DENSITY_UNITS: readonly DisplayUnit[] = [
  { symbol: 'per µm²', factor: 1 },
  { symbol: 'per mm²', factor: 1e6 },
  { symbol: 'per cm²', factor: 1e8 },
];
/** A density is shown per µm² down to this value, rather than as tens of thousands per mm². */
const SMALLEST_DENSITY = 0.01;

/** One set of units for all lots, chosen so that the smallest figure needs no leading zeros. */
export function displayFor(lots: readonly Pick<Lot, 'unit' | 'quantities'>[]): Display {
  const smallest = (name: QuantityName): number =>
    lots.reduce(
      (least, lot) => (lot.unit === 'nm' ? Math.min(least, lot.quantities[name]?.value ?? least) : least),
      Infinity,
    );
  const [size, density] = [smallest('d50'), smallest('density')];
  const physical = {
    length: LENGTH_UNITS.find(({ factor }) => size < Infinity && size * factor >= 1) ?? LENGTH_UNITS[2],
    density: DENSITY_UNITS.find(({ factor }) => density * factor >= SMALLEST_DENSITY) ?? DENSITY_UNITS[2],
  };
  return (kind, unit) => {
    if (kind === 'number') return { symbol: '', factor: 1 };
    if (kind === 'share') return { symbol: '%', factor: 100 };
    if (unit === 'nm') return physical[kind];
    return { symbol: kind === 'length' ? 'px' : 'per Mpx', factor: 1 };
  };
}

function magnitude(value: number): number {
  return value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
}

function fixed(value: number, decimals: number): string {
  const text = Math.abs(value).toFixed(Math.min(12, Math.max(0, decimals)));
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

/** Three significant digits, never in exponent form. */
export function formatNumber(value: number): string {
  return value === 0 ? '0' : fixed(value, 2 - magnitude(value));
}

export function withUnit(text: string, { symbol }: DisplayUnit): string {
  return symbol === '' || symbol === '%' ? text + symbol : `${text} ${symbol}`;
}

/** The most digits that are added to tell the end of an interval from a limit. */
const MOST_EXTRA_DIGITS = 4;

/**
 * A value and its interval to the same decimals: three significant digits, fewer if the interval is wide and more
 * if it is narrow. Digits are added where rounding would move an end onto or across one of the `limits`.
 */
export function formatInterval(
  { value, low, high }: Interval,
  { factor }: DisplayUnit,
  limits: readonly (number | null)[] = [],
): { value: string; range: string } {
  if (low === null || high === null) return { value: formatNumber(value * factor), range: 'no interval' };
  const halfWidth = ((high - low) / 2) * factor;
  const usual = 2 - magnitude(Math.max(Math.abs(value * factor), halfWidth));
  const fitting = Math.max(Math.min(usual, 1 - magnitude(halfWidth)), -magnitude(halfWidth));
  let decimals = halfWidth > 0 ? Math.min(usual + 2, fitting) : usual;
  const show = (figure: number): string => fixed(figure * factor, decimals);
  const misleads = (end: number, limit: number | null): boolean =>
    limit !== null &&
    Math.sign(Number(show(end)) - Number(formatLimit(limit, { factor }))) !== Math.sign(end - limit);
  const most = decimals + MOST_EXTRA_DIGITS;
  while (decimals < most && limits.some((limit) => misleads(low, limit) || misleads(high, limit))) decimals++;
  return { value: show(value), range: `${show(low)} to ${show(high)}` };
}

/** A limit with all the digits that it was given. */
export function formatLimit(limit: number, { factor }: Pick<DisplayUnit, 'factor'>): string {
  return String(Number((limit * factor).toPrecision(10)));
}

export function formatLimits({ min, max }: Check, unit: DisplayUnit): string {
  const [low, high] = [min, max].map((limit) => (limit === null ? null : formatLimit(limit, unit)));
  return withUnit(
    low === null ? `at most ${high}` : high === null ? `at least ${low}` : `${low} to ${high}`,
    unit,
  );
}

/** "2 µm". */
export function formatCut({ size, unit }: SizeCut): string {
  const shown =
    unit === 'px'
      ? { symbol: unit, factor: 1 }
      : (LENGTH_UNITS.find(({ factor }) => size * factor >= 1) ?? LENGTH_UNITS[2]);
  return withUnit(formatLimit(size, shown), shown);
}

/** A quantity's label. That of a share over or under a size names the size, which its figure holds. */
export function labelOf(name: QuantityName, { cut }: { cut?: SizeCut } = {}): string {
  const { label } = QUANTITIES[name];
  return cut
    ? label.replace('a size', formatCut(cut) + (cut.of === 'diameter' ? '' : ` in ${FERET_WORDS[cut.of]}`))
    : label;
}

export function labelWithUnit(name: QuantityName, unit: DisplayUnit): string {
  return unit.symbol ? `${QUANTITIES[name].label} (${unit.symbol})` : QUANTITIES[name].label;
}

/** "a, b and c", cut to `most` items with a count of the rest. */
export function listed(items: readonly string[], most = 5): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
