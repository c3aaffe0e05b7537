import type { Content, CustomTableLayout } from 'pdfmake/interfaces.js';
import { GRID, MUTED } from '../chart/canvas.js';
import type { Typesetter } from './font.js';

/** In points, on A4. */
export const MARGIN = 44;
export const TEXT_WIDTH = 595.28 - 2 * MARGIN;
export const SMALL = { fontSize: 7.5, color: MUTED };

/** What blocks are laid out with. */
export interface Press {
  type: Typesetter;
  /** Each printed preview with its outlines, as a data URL, by the image's name. */
  pictures: ReadonlyMap<string, string>;
}

export function subheading(text: string, { type }: Press): Content {
  return { text: type.text(text), bold: true, margin: [0, 9, 0, 3] };
}

export const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  vLineWidth: () => 0,
  hLineColor: () => GRID,
  paddingLeft: () => 5,
  paddingRight: () => 5,
  paddingTop: () => 2.5,
  paddingBottom: () => 2,
};

/** A filled box across the page. */
export function panel(content: Content, fillColor: string, padding: number): Content {
  const pad = (): number => padding;
  return {
    table: { widths: ['*'], body: [[{ stack: [content], fillColor }]] },
    layout: {
      defaultBorder: false,
      paddingLeft: pad,
      paddingRight: pad,
      paddingTop: pad,
      paddingBottom: pad,
    },
    margin: [0, 5, 0, 3],
  };
}

/** pdfmake drops an unbreakable piece that outgrows a page, so one with more characters than this may break. */
const LONGEST_UNBROKEN_TEXT = 2500;

function textLength(piece: unknown): number {
  if (typeof piece === 'string') return piece.length;
  if (typeof piece !== 'object' || piece === null || 'svg' in piece || 'image' in piece) return 0;
  return Object.values(piece).reduce((length: number, part) => length + textLength(part), 0);
}

export function fitsOnePage(piece: unknown): boolean {
  return textLength(piece) < LONGEST_UNBROKEN_TEXT;
}
