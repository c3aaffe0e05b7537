import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from 'd3-shape';
import { tag, type Markup } from '../markup.js';
import { fitted, label, segment, textWidth } from './canvas.js';

/** Okabe and Ito's colours, which stay apart in the common kinds of colour blindness; their yellow is too pale. */
export const PALETTE = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#8a8a8a',
];
const SYMBOLS = [
  symbolCircle,
  symbolTriangle,
  symbolSquare,
  symbolDiamond,
  symbolCross,
  symbolStar,
  symbolWye,
];
const DASHES = [undefined, '7 3', '2 2.5', '9 3 2 3', '4 4'];

/** How a series looks. Dashes and symbols repeat what colour says, for grey print. */
export interface Style {
  colour: string;
  dash?: string;
  /** An index into the symbols. */
  symbol: number;
}

export function styleOf(index: number): Style {
  return { colour: PALETTE[index % PALETTE.length], dash: DASHES[index % DASHES.length], symbol: index };
}

export function strokeOf({ colour, dash }: Style): Record<string, string | number | undefined> {
  return {
    fill: 'none',
    stroke: colour,
    'stroke-width': 2,
    'stroke-dasharray': dash,
    'stroke-linejoin': 'round',
  };
}

const USUAL_MARKER_AREA = 42;
/** Past this many points, markers shrink and fade so that the dense parts still show. */
const CROWD = 150;

/** Markers at pixel positions. Those on the same pixel are drawn once, which bounds the size of the file. */
export function markers(positions: readonly (readonly [number, number])[], style: Style, crowd = 0): Markup {
  const crowded = crowd > CROWD;
  const shape = symbol(SYMBOLS[style.symbol % SYMBOLS.length], USUAL_MARKER_AREA / (crowded ? 4 : 1));
  const d = shape.digits(1)() ?? '';
  const places = new Set(
    positions.map((position) => position.map((at) => at.toFixed(crowded ? 0 : 1)).join(' ')),
  );
  const paths = Array.from(places, (place) => tag('path', { d, transform: `translate(${place})` }));
  return tag('g', { fill: style.colour, 'fill-opacity': crowded ? 0.55 : 0.9 }, paths);
}

export interface LegendEntry {
  name: string;
  style: Style;
  mark: 'line' | 'points' | 'both' | 'area';
}

const LEGEND_ROW = 19;
const SWATCH = 24;

function swatch({ style, mark }: LegendEntry, x: number, y: number): Markup[] {
  if (mark === 'area')
    return [tag('rect', { x: x + 9, y: y - 6, width: 12, height: 12, fill: style.colour })];
  return [
    ...(mark === 'points' ? [] : [segment(x, y, x + SWATCH - 2, y, strokeOf(style))]),
    ...(mark === 'line' ? [] : [markers([[x + (mark === 'both' ? 11 : 15), y]], style)]),
  ];
}

/** A legend across the top of a chart, wrapped to its width. */
export function legend(entries: readonly LegendEntry[], width: number): { markup: Markup[]; height: number } {
  let [x, row] = [0, 0];
  const markup = entries.flatMap((entry) => {
    const name = fitted(entry.name, width - 2 * SWATCH);
    const needed = SWATCH + textWidth(name) + 8;
    if (x > 0 && x + needed > width) [x, row] = [0, row + 1];
    const [left, y] = [x, (row + 0.5) * LEGEND_ROW];
    x += needed;
    return [...swatch(entry, left, y), label(left + SWATCH + 3, y + 4.5, name)];
  });
  return { markup, height: entries.length > 0 ? (row + 1) * LEGEND_ROW : 0 };
}
