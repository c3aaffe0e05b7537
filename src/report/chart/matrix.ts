import type { MarkupContent } from '../markup.js';
import { bottomAxis, gridLines, leftAxis, scaleOf } from './axis.js';
import { whiteCanvas } from './canvas.js';
import { legend, markers, styleOf } from './marks.js';

export interface ScatterMatrix {
  title: string;
  columns: readonly string[];
  /** Each row has a value for each column. */
  groups: readonly { name: string; rows: readonly (readonly number[])[] }[];
}

const PANEL = 170;
const GAP = 16;
const LEFT = 72;
const AXIS_HEIGHT = 43;

/** Every pair of columns as a scatter plot, in a lower triangle, as an SVG document. */
export function scatterMatrix({ title, columns, groups }: ScatterMatrix): string {
  const side = Math.max(1, columns.length - 1);
  const width = LEFT + side * (PANEL + GAP);
  const key = legend(
    groups.map(({ name }, index) => ({ name, style: styleOf(index), mark: 'points' })),
    width,
  );
  const height = key.height + side * (PANEL + GAP) + AXIS_HEIGHT;
  const rows = groups.flatMap((group) => group.rows);
  const values = columns.map((_, column) => rows.map((row) => row[column]));

  const panel = (across: number, down: number): MarkupContent => {
    const left = LEFT + across * (PANEL + GAP);
    const top = key.height + GAP + (down - 1) * (PANEL + GAP);
    const frame = { left, right: left + PANEL, top, bottom: top + PANEL };
    const x = scaleOf({ label: '' }, values[across], [frame.left, frame.right]);
    const y = scaleOf({ label: '' }, values[down], [frame.bottom, frame.top]);
    return [
      gridLines(frame, x, y),
      down === side && bottomAxis(frame, x, columns[across]),
      across === 0 && leftAxis(frame, y, columns[down]),
      groups.map((group, index) => {
        const shown = group.rows.filter((row) => x.holds(row[across]) && y.holds(row[down]));
        const positions = shown.map((row) => [x(row[across]), y(row[down])] as const);
        return markers(positions, styleOf(index), rows.length);
      }),
    ];
  };
  const panels = columns.map((_, down) => Array.from({ length: down }, (_, across) => panel(across, down)));
  return whiteCanvas(title, width, height, [key.markup, panels]);
}
