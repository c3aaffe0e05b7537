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
