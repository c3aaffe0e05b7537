import { line } from 'd3-shape';
import { type MarkupContent, tag } from '../markup.js';
import { bottomAxis, gridLines, leftAxis, scaleOf, widestTick } from './axis.js';
import type { Axis, AxisScale, PlotArea } from './axis.js';
import { CHART_WIDTH, label, MUTED, segment, textWidth, whiteCanvas } from './canvas.js';
import { legend, markers, strokeOf, type Style, styleOf } from './marks.js';

export interface ChartPoint {
  x: number;
  y: number;
  /** The ends of an error bar along y. */
  low?: number | null;
  high?: number | null;
}

export interface Series {
  /** Its name in the legend; series without one are left out of it. */
  name?: string;
  points: readonly ChartPoint[];
  mark: 'line' | 'points' | 'both';
  /** By default, the next in the palette. */
  style?: Style;
}

export interface XyChart {
  /** For screen readers and file viewers; it is not drawn. */
  title: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** Level lines, such as limits. Their labels stand to the right of the plot, so keep them short. */
  rules?: readonly { y: number; label: string; dashed?: boolean }[];
  width?: number;
  /** Of the plot alone; the legend and the axis add to it. */
  plotHeight?: number;
}

const PLOT_HEIGHT = 215;
const AXIS_HEIGHT = 43;
const CAP = 3;

function drawSeries(
  { points, mark }: Series,
  style: Style,
  x: AxisScale,
  y: AxisScale,
  crowd: number,
): MarkupContent {
  const shown = points.filter((point) => x.holds(point.x) && y.holds(point.y));
  const positions = shown.map((point): [number, number] => [x(point.x), y(point.y)]);
  const bars = shown.map(({ low, high }, index) => {
    if (typeof low !== 'number' || typeof high !== 'number' || !y.holds(high)) return null;
    const [at, from, to] = [positions[index][0], y(y.holds(low) ? low : Number.MIN_VALUE), y(high)];
    const stroke = { stroke: style.colour };
    return [
      segment(at, from, at, to, stroke),
      [from, to].map((end) => segment(at - CAP, end, at + CAP, end, stroke)),
    ];
  });
  return [
    bars,
    mark !== 'points' &&
      shown.length > 1 &&
      tag('path', { d: line().digits(1)(positions) ?? '', ...strokeOf(style) }),
    mark !== 'line' && markers(positions, style, crowd),
  ];
}

function drawRules(
  rules: NonNullable<XyChart['rules']>,
  { left, right }: PlotArea,
  y: AxisScale,
): MarkupContent {
  return rules.map((rule) => [
    segment(left, y(rule.y), right, y(rule.y), {
      stroke: MUTED,
      'stroke-dasharray': rule.dashed ? '5 4' : undefined,
    }),
    label(right + 4, y(rule.y) + 4, rule.label, { fill: MUTED }),
  ]);
}

/** Lines and scatter plots, with error bars and linear or logarithmic axes, as an SVG document. */
export function xyChart(chart: XyChart): string {
  const { series, rules = [], width = CHART_WIDTH, plotHeight = PLOT_HEIGHT } = chart;
  const styles = series.map((one, index) => one.style ?? styleOf(index));
  const key = legend(
    series.flatMap(({ name, mark }, index) =>
      name === undefined ? [] : [{ name, mark, style: styles[index] }],
    ),
    width,
  );
  const points = series.flatMap((one) => one.points);
  const top = key.height + 12;
  const bottom = top + plotHeight;
  const heights = points.flatMap((point) => [point.y, point.low ?? NaN, point.high ?? NaN]);
  const y = scaleOf(chart.y, [...heights, ...rules.map((rule) => rule.y)], [bottom, top]);
  const frame = {
    left: 28 + Math.max(22, widestTick(y)),
    right: width - Math.max(16, ...rules.map((rule) => textWidth(rule.label) + 10)),
    top,
    bottom,
  };
  const xs = points.map((point) => point.x);
  const x = scaleOf(chart.x, xs, [frame.left, frame.right]);
  const crowd = series.reduce((count, one) => count + (one.mark === 'line' ? 0 : one.points.length), 0);
  const height = bottom + AXIS_HEIGHT;
  return whiteCanvas(chart.title, width, height, [
    key.markup,
    gridLines(frame, x, y),
    bottomAxis(frame, x, chart.x.label),
    leftAxis(frame, y, chart.y.label),
    drawRules(rules, frame, y),
    series.map((one, index) => drawSeries(one, styles[index], x, y, crowd)),
  ]);
}
