import { bottomOf, grown, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import type { Sheet } from '../annotations/ink.js';

/** A copy of a box of a sheet. It holds `ground` beyond the frame, and over the `erased` boxes and their rims. */
export function cutOut(sheet: Sheet, box: Box, erased: readonly Box[] = [], ground = 0): Sheet {
  const data = new Uint8Array(box.width * box.height).fill(ground);
  const eachRow = (other: Box, write: (from: number, to: number, count: number) => void): void => {
    const shared = intersection(box, other);
    for (let y = shared?.y ?? 0; shared && y < bottomOf(shared); y++)
      write(
        y * sheet.width + shared.x,
        (y - box.y) * box.width + shared.x - box.x,
        rightOf(shared) - shared.x,
      );
  };
  eachRow({ x: 0, y: 0, width: sheet.width, height: sheet.height }, (from, to, count) =>
    data.set(sheet.data.subarray(from, from + count), to),
  );
  for (const stroke of erased) eachRow(grown(stroke, 1), (_, to, count) => data.fill(ground, to, to + count));
  return { width: box.width, height: box.height, data };
}
