/** Rows of grain pictures, all at one scale, over a scale bar. */
import { tag } from '../markup.js';
import { CHART_WIDTH, INK, label, segment, whiteCanvas } from './canvas.js';

export interface GrainRow {
  name: string;
  /** `side` is in the unit of the scale bar, and `picture` a JPEG in base 64. */
  grains: readonly { side: number; picture: string }[];
}

const NAME_WIDTH = 78;
/** The largest picture fills a cell, less the gap. */
const [CELL, GAP] = [90, 6];
const LEAST_ROW = 22;
const BAR_HEIGHT = 26;

/** The greatest of 1, 2 and 5 times a power of ten that is no more than `length`. */
function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return Number(([5, 2, 1].find((digit) => digit * power <= length) ?? 1) * power);
}

export function grainRows(title: string, rows: readonly GrainRow[], unit: string): string {
  const widest = (row: GrainRow): number => Math.max(0, ...row.grains.map(({ side }) => side));
  const largest = Math.max(...rows.map(widest));
  const scale = (CELL - GAP) / largest;
  let top = 0;
  const drawn = rows.map((row) => {
    const height = Math.max(LEAST_ROW, scale * widest(row) + GAP);
    const middle = (top += height) - height / 2;
    return [
      label(0, middle + 4, row.name),
      row.grains.map(({ side, picture }, column) =>
        tag('image', {
          x: NAME_WIDTH + (column + 0.5) * CELL - (scale * side) / 2,
          y: middle - (scale * side) / 2,
          width: scale * side,
          height: scale * side,
          href: `data:image/jpeg;base64,${picture}`,
        }),
      ),
    ];
  });
  const bar = Number(roundLength(largest).toPrecision(1));
  const [left, level] = [NAME_WIDTH + GAP / 2, top + BAR_HEIGHT / 2];
  return whiteCanvas(title, CHART_WIDTH, top + BAR_HEIGHT, [
    drawn,
    segment(left, level, left + scale * bar, level, { stroke: INK, 'stroke-width': 3 }),
    label(left + scale * bar + GAP, level + 4, `${bar} ${unit}`),
  ]);
}
