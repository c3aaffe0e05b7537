import type { Box } from '../raster/types.js';

/** The square pixels of the field that lie in none of the excluded boxes, which may overlap. */
export function fieldArea(field: Box, excluded: readonly Box[]): number {
  const clamp = (y: number): number => Math.min(Math.max(y, field.y), field.y + field.height);
  const edges = [
    ...new Set([field, ...excluded].flatMap((box) => [clamp(box.y), clamp(box.y + box.height)])),
  ];
  edges.sort((a, b) => a - b);
  const fromLeft = excluded.toSorted((a, b) => a.x - b.x);
  let area = field.width * field.height;
  for (let band = 1; band < edges.length; band++) {
    const top = edges[band - 1];
    let reached = field.x;
    for (const box of fromLeft) {
      const right = Math.min(box.x + box.width, field.x + field.width);
      if (top < box.y || top >= box.y + box.height || right <= Math.max(reached, box.x)) continue;
      area -= (right - Math.max(reached, box.x)) * (edges[band] - top);
      reached = right;
    }
  }
  return area;
}
