import { type MarkupContent, tag } from '../markup.js';
import { bottomAxis, scaleOf } from './axis.js';
import { CHART_WIDTH, fitted, label, textWidth, whiteCanvas } from './canvas.js';
import { legend, type Style, styleOf } from './marks.js';

export interface ShareBars {
  title: string;
  axisLabel: string;
  parts: readonly string[];
  /** A bar's shares are in the order of `parts`, and add up to 1. */
  bars: readonly { name: string; shares: readonly number[] }[];
}

/** The paler colours: black type reads on them, and they are not those of the first lots. */
const PART_STYLES = [5, 4, 2, 3, 7].map(styleOf);
const MAX_NAME_WIDTH = 120;
/** Bars thin from the first to the second as they grow in number. */
const [THICKEST, THINNEST] = [46, 20];
const PLOT_HEIGHT = 215;

function partStyle(part: number): Style {
  return PART_STYLES[part % PART_STYLES.length];
}

/** Stacked bars of shares, each part labelled where there is room, as an SVG document. */
export function shareBars({ title, axisLabel, parts, bars }: ShareBars): string {
  const key = legend(
    parts.map((name, index) => ({ name, style: partStyle(index), mark: 'area' })),
    CHART_WIDTH,
  );
  const step = Math.max(THINNEST, Math.min(THICKEST, PLOT_HEIGHT / bars.length));
  const nameWidth = Math.min(MAX_NAME_WIDTH, Math.max(...bars.map((bar) => textWidth(bar.name))));
  const top = key.height + 12;
  const frame = { left: nameWidth + 14, right: CHART_WIDTH - 16, top, bottom: top + step * bars.length };
  const x = scaleOf({ label: axisLabel, min: 0, max: 100 }, [], [frame.left, frame.right]);

  const drawn = bars.map(({ name, shares }, row): MarkupContent => {
    const middle = top + (row + 0.5) * step;
    let reached = 0;
    const pieces = shares.map((share, part) => {
      const [from, to] = [x(100 * reached), x(100 * (reached += share))];
      const text = `${Math.round(100 * share)}%`;
      const box = { x: from, y: middle - 0.4 * step, width: to - from, height: 0.8 * step };
      const ink = { 'text-anchor': 'middle', fill: '#000' };
      return [
        share > 0 && tag('rect', { ...box, fill: partStyle(part).colour, stroke: '#fff' }),
        to - from > textWidth(text) + 8 && label((from + to) / 2, middle + 4.5, text, ink),
      ];
    });
    return [label(frame.left - 6, middle + 4.5, fitted(name, nameWidth), { 'text-anchor': 'end' }), pieces];
  });
  const height = frame.bottom + 43;
  return whiteCanvas(title, CHART_WIDTH, height, [key.markup, drawn, bottomAxis(frame, x, axisLabel)]);
}
