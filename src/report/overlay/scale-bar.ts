/** Shows the scale bar that was taken: a bracket from end to end of it, under the length that it stands for. */
import type { ScaleBar } from '../../imaging/scale-bar/types.js';
import { bottomOf, boxBetween, enclosing, intersection, rightOf } from '../../raster/boxes.js';
import type { Box, Size } from '../../raster/types.js';

/**
 * The characters of a length, a row to each digit in base 32, five dots wide. A system's fonts differ from one
 * machine to the next, and a server may have none.
 */
const DOTS: Record<string, string> = {
  '0': 'ehhhhhe',
  '1': '4c4444e',
  '2': 'eh1248v',
  '3': 'u11e11u',
  '4': '26aiv22',
  '5': 'vgu11he',
  '6': '68guhhe',
  '7': 'v124888',
  '8': 'ehhehhe',
  '9': 'ehhf12c',
  '.': '00000cc',
  n: '00mphhh',
  m: '00qllll',
  c: '00egghe',
  µ: '00hhhjtg',
  Å: '4a4ehvh',
};
/** In dots: from one character to the next, and the height of the plate. */
const [ADVANCE, PLATE] = [6, 11];
/** A dot is one pixel for every so many of the picture's longer side. */
const SIDE_PER_DOT = 300;

/** Writes the marks `plate` and `lettering` into the marks of a picture that is reduced from `source` to `size`. */
export function markScaleBar(
  marks: Uint8Array,
  { box, left, right, text, label }: ScaleBar,
  source: Size,
  size: Size,
  [plate, lettering]: readonly [number, number],
): void {
  const fill = (area: Box, mark: number): void => {
    const shown = intersection(area, { x: 0, y: 0, ...size });
    for (let y = shown?.y ?? 0; shown && y < bottomOf(shown); y++)
      marks.fill(mark, y * size.width + shown.x, y * size.width + rightOf(shown));
  };
  const reduced = (at: number): number => Math.round((at * size.width) / source.width);
  const dot = Math.max(1, Math.round(Math.max(size.width, size.height) / SIDE_PER_DOT));
  const printed = enclosing(box, label ?? box);
  const [start, end, middle] = [left, right, box.y + box.height / 2].map(reduced);
  const clearance = (label ? 2 : 4) * dot;
  const isAbove = reduced(printed.y) >= clearance + (PLATE + 1) * dot;
  const line = isAbove ? reduced(printed.y) - clearance - dot : reduced(bottomOf(printed)) + clearance;
  fill(boxBetween(start, line, end, line + dot), plate);
  for (const x of [start - dot, end])
    fill(boxBetween(x, Math.min(line, middle), x + dot, Math.max(line + dot, middle)), plate);

  const width = (ADVANCE * text.length + 3) * dot;
  const x = Math.max(0, Math.min(size.width - width, Math.round((start + end - width) / 2)));
  const y = isAbove ? line - PLATE * dot : line + dot;
  fill({ x, y, width, height: PLATE * dot }, plate);
  [...text].forEach((character, place) => {
    [...(DOTS[character] ?? '')].forEach((row, down) => {
      for (let across = 0; across < 5; across++) {
        if (!(parseInt(row, 32) & (16 >> across))) continue;
        fill(
          { x: x + (2 + ADVANCE * place + across) * dot, y: y + (2 + down) * dot, width: dot, height: dot },
          lettering,
        );
      }
    });
  });
}
