/** Finds a ruler of ten equal divisions by its ticks alone, as Hitachi and TESCAN print it at the foot of a picture. */
import { median } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import { bottomOf, boxBetween } from '../../raster/boxes.js';
import type { Sheet } from '../annotations/ink.js';
import { crossing, summitsOf } from './profile.js';
import type { BarShape } from './types.js';

/** With any other number, the ruler was cropped or is no ruler. */
const TICKS = 11;
/** Shares of the sheet's height and width. */
const SEARCHED_ROWS = 0.2;
const SHORTEST_RULER = 0.06;
/** Grey levels by which a tick stands above its row on both sides. */
const PROMINENCE = 45;
/** As shares of the spacing. Rounding to whole pixels moves a tick too. */
const WIDEST_TICK = 0.4;
const SPACING_SLACK = 0.05;
const TALLEST_TICK = 1.5;

interface RowPeak {
  x: number;
  width: number;
  ink: number;
  contrast: number;
}

function peakAt(row: Uint8Array, x: number, spacing: number): RowPeak {
  const reach = Math.floor(spacing / 2);
  const levels = (at: number): number => row[Math.max(0, Math.min(row.length - 1, at))];
  const ground = median(row.subarray(Math.max(0, x - reach), x + reach + 1));
  const [start, end] = [-1, 1].map((side) => crossing(levels, x, side, (row[x] + ground) / 2, reach));
  return { x: (start + end) / 2, width: end - start, ink: row[x], contrast: row[x] - ground };
}

/** The rulers that one row passes through. */
function rulersIn(row: Uint8Array): RowPeak[][] {
  const summits = summitsOf(row, PROMINENCE);
  return summits.flatMap((first, i) => {
    const spacing = (summits[i + TICKS - 1] - first) / (TICKS - 1);
    if (!(spacing * (TICKS - 1) >= SHORTEST_RULER * row.length)) return [];
    const isInStep = (k: number): boolean => Math.abs(summits[i + k] - first - k * spacing) <= spacing / 4;
    for (let k = 1; k < TICKS - 1; k++) if (!isInStep(k)) return [];
    if (isInStep(-1) || isInStep(TICKS)) return [];
    const ticks = summits.slice(i, i + TICKS).map((x) => peakAt(row, x, spacing));
    const step = (ticks[TICKS - 1].x - ticks[0].x) / (TICKS - 1);
    const isRuler = ticks.every(
      ({ x, width }, k) =>
        width <= WIDEST_TICK * step && Math.abs(x - ticks[0].x - k * step) <= 1 + SPACING_SLACK * step,
    );
    return isRuler ? [ticks] : [];
  });
}

export function tickRowsOf(sheet: Sheet): BarShape[] {
  const { width, height, data } = sheet;
  const rulers: BarShape[] = [];
  for (let y = Math.floor((1 - SEARCHED_ROWS) * height); y < height; y++) {
    for (const ticks of rulersIn(data.subarray(y * width, (y + 1) * width))) {
      const [first, last] = [ticks[0], ticks[TICKS - 1]];
      const ink = mean(ticks.map((tick) => tick.ink));
      const contrast = mean(ticks.map((tick) => tick.contrast));
      const measured = { left: first.x, right: last.x, ink, contrast };
      const begun = rulers.find(({ left, box }) => bottomOf(box) >= y - 1 && Math.abs(left - first.x) <= 2);
      if (begun) {
        begun.box.height = y + 1 - begun.box.y;
        if (contrast > begun.contrast) Object.assign(begun, measured);
      } else {
        const box = boxBetween(Math.floor(first.x - first.width), y, Math.ceil(last.x + last.width), y + 1);
        rulers.push({
          kind: 'ticks',
          sheet,
          ...measured,
          box,
          strokes: [box],
          isUnmistakable: false,
          isCut: false,
        });
      }
    }
  }
  return rulers.filter(({ box }) => box.height > 1 && box.height <= (TALLEST_TICK * box.width) / (TICKS - 1));
}
