/** What all charts share. They use only SVG attributes that browsers, PDF and drawing programs all understand. */
import { Markup, sourceOf, tag, type Attributes, type MarkupContent } from '../markup.js';

export const INK = '#1c2430';
export const MUTED = '#566070';
export const GRID = '#e3e7ec';
export const FONT_SIZE = 13;
/** Two fit side by side on A4, and one is still legible on a phone. */
export const CHART_WIDTH = 440;

/** A generous mean glyph width, in ems: no font is at hand to measure. */
const GLYPH_WIDTH = 0.55;

export function textWidth(text: string): number {
  return Array.from(text).length * GLYPH_WIDTH * FONT_SIZE;
}

/** Shortens in the middle, since the names of lots and files tend to differ at their ends. */
export function fitted(text: string, width: number): string {
  const characters = Array.from(text);
  const room = Math.floor(width / (GLYPH_WIDTH * FONT_SIZE) + 1e-6);
  if (characters.length <= room) return text;
  const half = Math.max(1, Math.floor((room - 1) / 2));
  return `${characters.slice(0, half).join('')}…${characters.slice(-half).join('')}`;
}

export function label(x: number, y: number, text: string, attributes: Attributes = {}): Markup {
  return tag('text', { x, y, fill: INK, ...attributes }, text);
}

export function segment(x1: number, y1: number, x2: number, y2: number, attributes: Attributes): Markup {
  return tag('line', { x1, y1, x2, y2, ...attributes });
}

/** A whole SVG document. The comment marks the file as ours, so that a later run may replace it. */
export function canvas(title: string, width: number, height: number, ...content: MarkupContent[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': 'Roboto, Helvetica, Arial, sans-serif',
    'font-size': FONT_SIZE,
  };
  return sourceOf(tag('svg', attributes, new Markup('<!-- granulo -->'), tag('title', {}, title), content));
}

/** A canvas with a white ground, so that a chart saved as a file reads on any page. */
export function whiteCanvas(title: string, width: number, height: number, content: MarkupContent): string {
  return canvas(title, width, height, tag('rect', { width, height, fill: '#fff' }), content);
}
