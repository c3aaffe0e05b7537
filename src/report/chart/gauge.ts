import { tag } from '../markup.js';
import { scaleOf } from './axis.js';
import { canvas, INK, MUTED, segment } from './canvas.js';

export interface Gauge {
  title: string;
  value: number;
  low: number | null;
  high: number | null;
  min: number | null;
  max: number | null;
}

export const GAUGE_WIDTH = 150;
const HEIGHT = 18;
const MIDDLE = HEIGHT / 2;
/** Room beyond the outermost mark, as a share of the marks' range. */
const MARGIN = 0.2;

/** A figure and its interval over the band that its limits allow, small enough for a table cell. */
export function gauge({ title, value, low, high, min, max }: Gauge): string {
  const marks = [value, low, high, min, max].filter((mark) => mark !== null);
  const margin = (Math.max(...marks) - Math.min(...marks)) * MARGIN || 1;
  const x = scaleOf(
    { label: '', min: Math.min(...marks) - margin, max: Math.max(...marks) + margin },
    [],
    [0, GAUGE_WIDTH],
  );
  const [from, to] = [min === null ? 0 : x(min), max === null ? GAUGE_WIDTH : x(max)];
  return canvas(
    title,
    GAUGE_WIDTH,
    HEIGHT,
    segment(0, MIDDLE, GAUGE_WIDTH, MIDDLE, { stroke: '#c4cad3' }),
    tag('rect', { x: from, y: 2, width: to - from, height: HEIGHT - 4, fill: '#cfe5f3' }),
    [min, max].map(
      (limit) =>
        limit !== null && segment(x(limit), 0, x(limit), HEIGHT, { stroke: MUTED, 'stroke-width': 1.5 }),
    ),
    low !== null &&
      high !== null &&
      segment(x(low), MIDDLE, x(high), MIDDLE, { stroke: INK, 'stroke-width': 2.5 }),
    tag('circle', { cx: x(value), cy: MIDDLE, r: 3.5, fill: INK }),
  );
}
