import type { Box } from './types.js';

export function boxBetween(left: number, top: number, right: number, bottom: number): Box {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The first column past the box. */
export const rightOf = (box: Box): number => box.x + box.width;
/** The first row below the box. */
export const bottomOf = (box: Box): number => box.y + box.height;

/** Null when the boxes share no pixel. */
export function intersection(a: Box, b: Box): Box | null {
  const box = boxBetween(
    Math.max(a.x, b.x),
    Math.max(a.y, b.y),
    Math.min(rightOf(a), rightOf(b)),
    Math.min(bottomOf(a), bottomOf(b)),
  );
  return box.width > 0 && box.height > 0 ? box : null;
}

/** The smallest box that holds both. */
export function enclosing(a: Box, b: Box): Box {
  return boxBetween(
    Math.min(a.x, b.x),
    Math.min(a.y, b.y),
    Math.max(rightOf(a), rightOf(b)),
    Math.max(bottomOf(a), bottomOf(b)),
  );
}

export function grown(box: Box, margin: number): Box {
  return boxBetween(box.x - margin, box.y - margin, rightOf(box) + margin, bottomOf(box) + margin);
}

/** The area that the boxes cover together, strip by strip. */
export function unionArea(boxes: readonly Box[]): number {
  const downwards = boxes.toSorted((a, b) => a.y - b.y);
  const cuts = boxes.flatMap(({ x, width }) => [x, x + width]).sort((a, b) => a - b);
  let area = 0;
  for (let i = 1; i < cuts.length; i++) {
    let reached = -Infinity;
    for (const { x, y, width, height } of downwards) {
      if (x > cuts[i - 1] || x + width < cuts[i] || y + height <= reached) continue;
      area += (cuts[i] - cuts[i - 1]) * (y + height - Math.max(y, reached));
      reached = y + height;
    }
  }
  return area;
}

/** The square pixels of the field that lie in none of the excluded boxes, which may overlap. */
export function fieldArea(field: Box, excluded: readonly Box[]): number {
  return field.width * field.height - unionArea(excluded.flatMap((box) => intersection(box, field) ?? []));
}
