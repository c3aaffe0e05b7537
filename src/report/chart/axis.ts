import { scaleLinear, scaleLog } from 'd3-scale';
import type { Markup } from '../markup.js';
import { fitted, GRID, label, MUTED, segment, textWidth } from './canvas.js';

export interface Axis {
  label: string;
  /** Values that are not positive are then left out. */
  log?: boolean;
  /** By default, the ends follow the data. */
  min?: number;
  max?: number;
  /** Where to put ticks, and what to write there. By default, round numbers. */
  ticks?: readonly { value: number; label: string }[];
}

export interface AxisScale {
  (value: number): number;
  ticks: { position: number; label: string }[];
  holds(value: number): boolean;
}

/** Keeps markers clear of the frame. */
const PADDING = 0.04;
const PIXELS_PER_TICK = 58;

function tickLabel(value: number): string {
  const size = Math.abs(value);
  const tidy = Number(value.toPrecision(10));
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? tidy.toExponential() : String(tidy)).replaceAll(
    '-',
    '−',
  );
}

function domainOf(axis: Axis, values: readonly number[]): [number, number] {
  const [forward, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const placed = [...values, axis.min ?? NaN, axis.max ?? NaN]
    .map((value) => forward(value))
    .filter(Number.isFinite);
  const low = placed.reduce((a, b) => Math.min(a, b), placed[0] ?? 0);
  const high = placed.reduce((a, b) => Math.max(a, b), placed[0] ?? 1);
  const flat = high - low <= 1e-4 * Math.abs(high);
  const padding = flat ? (axis.log ? 0.1 : Math.abs(high) * 0.1 || 1) : (high - low) * PADDING;
  const [min, max] = [axis.min ?? back(low - padding), axis.max ?? back(high + padding)];
  return [min, max > min ? max : min + 1];
}

/** The densest of the usual series of round numbers that fits; linear ticks within a narrow range. */
function logTicks([low, high]: [number, number], count: number): number[] {
  if (high / low < 4) return scaleLinear([low, high], [0, 1]).ticks(count - 1);
  const first = Math.floor(Math.log10(low));
  const decades = Array.from(
    { length: Math.ceil(Math.log10(high)) - first + 1 },
    (_, i) => 10 ** (first + i),
  );
  const series = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((steps) =>
    decades
      .flatMap((decade) => steps.map((step) => step * decade))
      .filter((tick) => tick >= low && tick <= high),
  );
  const sparsest = series[series.length - 1];
  const stride = Math.ceil(sparsest.length / count);
  return series.find((ticks) => ticks.length <= count + 2) ?? sparsest.filter((_, i) => i % stride === 0);
}

/** Maps values onto the pixels of `range`. */
export function scaleOf(axis: Axis, values: readonly number[], range: [number, number]): AxisScale {
  const domain = domainOf(axis, values);
  const scale = (axis.log ? scaleLog(domain, range) : scaleLinear(domain, range)).clamp(true);
  const count = Math.max(2, Math.round(Math.abs(range[1] - range[0]) / PIXELS_PER_TICK));
  const ticks =
    axis.ticks ??
    (axis.log ? logTicks(domain, count) : scale.ticks(count)).map((value) => ({
      value,
      label: tickLabel(value),
    }));
  return Object.assign((value: number) => scale(value), {
    ticks: ticks.map((tick) => ({ position: scale(tick.value), label: tick.label })),
    holds: (value: number) => Number.isFinite(value) && !(axis.log && value <= 0),
  });
}

export interface PlotArea {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export function widestTick(scale: AxisScale): number {
  return Math.max(0, ...scale.ticks.map((tick) => textWidth(tick.label)));
}

export function gridLines({ left, right, top, bottom }: PlotArea, x: AxisScale, y: AxisScale): Markup[] {
  return [
    ...x.ticks.map(({ position }) => segment(position, top, position, bottom, { stroke: GRID })),
    ...y.ticks.map(({ position }) => segment(left, position, right, position, { stroke: GRID })),
    segment(left, bottom, right, bottom, { stroke: MUTED }),
    segment(left, top, left, bottom, { stroke: MUTED }),
  ];
}

/** Tick labels, less any that would overlap, and the title below them. */
export function bottomAxis({ left, right, bottom }: PlotArea, scale: AxisScale, title: string): Markup[] {
  let free = -Infinity;
  const ticks = scale.ticks.filter(({ position, label: text }) => {
    const half = textWidth(text) / 2 + 2;
    if (position - half < free) return false;
    free = position + half;
    return true;
  });
  const centred = { 'text-anchor': 'middle' };
  return [
    ...ticks.map((tick) => label(tick.position, bottom + 17, tick.label, { ...centred, fill: MUTED })),
    label((left + right) / 2, bottom + 36, fitted(title, right - left + 30), centred),
  ];
}

export function leftAxis({ left, top, bottom }: PlotArea, scale: AxisScale, title: string): Markup[] {
  const transform = `translate(13 ${(top + bottom) / 2}) rotate(-90)`;
  return [
    ...scale.ticks.map((tick) =>
      label(left - 6, tick.position + 4, tick.label, { 'text-anchor': 'end', fill: MUTED }),
    ),
    label(0, 0, fitted(title, bottom - top + 60), { 'text-anchor': 'middle', transform }),
  ];
}
