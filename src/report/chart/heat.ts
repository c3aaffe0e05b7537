import { scaleLinear } from 'd3-scale';
import { type MarkupContent, tag } from '../markup.js';
import { CHART_WIDTH, fitted, label, MUTED, whiteCanvas } from './canvas.js';

export interface HeatMap {
  title: string;
  /** A square table of probabilities. */
  values: readonly (readonly number[])[];
  /** Names for runs of rows; a run too thin for its name goes without. */
  bands: readonly { name: string; rows: number }[];
}

const SIDE = 270;
const LEFT = 118;
const TOP = 6;
const LINE_HEIGHT = 11;
/** Shades in the scale. Neighbouring cells of one shade become one rectangle. */
const LEVELS = 10;
const shade = scaleLinear([0, LEVELS], ['#f2f6fa', '#08467c']);

function drawRow(values: readonly number[], y: number, cell: number): MarkupContent {
  const levels = values.map((value) => Math.round(value * LEVELS));
  let start = 0;
  return levels.map((level, column) => {
    if (levels[column + 1] === level) return null;
    const [x, width] = [LEFT + start * cell, (column + 1 - start) * cell];
    start = column + 1;
    // The overlap hides the seams that viewers leave between rectangles.
    return level > 0 && tag('rect', { x, y, width: width + 0.4, height: cell + 0.4, fill: shade(level) });
  });
}

function colourBar(): MarkupContent {
  const x = LEFT + SIDE + 10;
  const step = SIDE / (LEVELS + 1);
  return Array.from({ length: LEVELS + 1 }, (_, level) => {
    const y = TOP + (LEVELS - level) * step;
    return [
      tag('rect', { x, y, width: 10, height: step + 0.4, fill: shade(level) }),
      level % (LEVELS / 2) === 0 && label(x + 15, y + step / 2 + 4, String(level / LEVELS), { fill: MUTED }),
    ];
  });
}

/** A matrix of probabilities in shades of one hue, as an SVG document. */
export function heatMap({ title, values, bands }: HeatMap): string {
  const cell = SIDE / values.length;
  let row = 0;
  const names = bands.map(({ name, rows }) => {
    const middle = TOP + (row + rows / 2) * cell;
    row += rows;
    const style = { 'text-anchor': 'end', 'font-size': LINE_HEIGHT };
    return rows * cell >= LINE_HEIGHT && label(LEFT - 6, middle + 4, fitted(name, LEFT + 8), style);
  });
  const height = SIDE + 2 * TOP;
  return whiteCanvas(title, CHART_WIDTH, height, [
    tag('rect', { x: LEFT, y: TOP, width: SIDE, height: SIDE, fill: shade(0) }),
    values.map((cells, index) => drawRow(cells, TOP + index * cell, cell)),
    names,
    colourBar(),
  ]);
}
