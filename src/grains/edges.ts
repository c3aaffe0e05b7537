import { type VisibleField, visibleRuns } from '../imaging/field/region.js';
import { unionArea } from '../raster/boxes.js';
import type { Ring } from '../raster/ring.js';
import type { Box, LabelImage } from '../raster/types.js';
import { shapedEdges } from './shaped-edges.js';
import type { TracedLabel } from './trace.js';

function meets(a: Box, b: Box): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

/** Whether a grain, given by its bounding box and traced rings, reaches the field's frame or an excluded box. */
function isOnEdge(bounds: Box, traced: readonly Ring[], { field, excluded }: VisibleField): boolean {
  if (bounds.x <= field.x || bounds.x + bounds.width >= field.x + field.width) return true;
  if (bounds.y <= field.y || bounds.y + bounds.height >= field.y + field.height) return true;
  return excluded.some(
    (box) =>
      meets(bounds, box) &&
      traced.some(({ x, y }) => x.some((_, i) => meets({ x: x[i], y: y[i], width: 0, height: 0 }, box))),
  );
}

/** The area over which a box of this size can be moved in the field, clear of the excluded boxes. */
function freeArea(width: number, height: number, { field, excluded }: VisibleField): number {
  const right = field.x + field.width - width;
  const bottom = field.y + field.height - height;
  const blocked = excluded.map((box) => {
    const x = Math.max(box.x - width, field.x);
    const y = Math.max(box.y - height, field.y);
    return {
      x,
      y,
      width: Math.max(Math.min(box.x + box.width, right) - x, 0),
      height: Math.max(Math.min(box.y + box.height, bottom) - y, 0),
    };
  });
  return (field.width - width) * (field.height - height) - (blocked.length > 0 ? unionArea(blocked) : 0);
}

/**
 * Excluded boxes may raise a weight at most this many times. A grain can nestle among them where its bounding
 * box cannot, and must not then outweigh all the others.
 */
const MOST_EXCLUSION_FACTOR = 2;

/**
 * No grain stands for more than this many, which is the weight of one half as wide and half as high as the field.
 * A fibre that just fits in the frame would otherwise outweigh hundreds of grains.
 */
export const MOST_WEIGHT = 4;

/**
 * Gives the Miles–Lantuéjoul weight of a whole grain from its w×h bounding box: one over the chance that such a
 * grain is seen whole. With nothing excluded it is W·H / ((W − w)(H − h)), up to `MOST_WEIGHT`.
 */
function edgeWeigher(view: VisibleField): (bounds: Box) => number {
  const frameOnly = { field: view.field, excluded: [] };
  const visible = freeArea(0, 0, view);
  const openShare = visible / freeArea(0, 0, frameOnly);
  const bySize = new Map<number, number>();
  return ({ width, height }) => {
    const size = width * view.field.height + height;
    let weight = bySize.get(size);
    if (weight === undefined) {
      const least = (freeArea(width, height, frameOnly) * openShare) / MOST_EXCLUSION_FACTOR;
      weight = Math.min(MOST_WEIGHT, visible / Math.max(freeArea(width, height, view), least));
      bySize.set(size, weight);
    }
    return weight;
  };
}

/** Whether a grain is cut, and the weight that it has if it is not. */
export type EdgeRule = (region: TracedLabel, traced: readonly Ring[]) => { onEdge: boolean; weight: number };

export function edgeRuleOf(labels: LabelImage, view: VisibleField): EdgeRule {
  if (view.shape) {
    const edges = shapedEdges(labels, visibleRuns(view.shape, view.excluded));
    return ({ label }) => ({ ...edges[label - 1], weight: Math.min(MOST_WEIGHT, edges[label - 1].weight) });
  }
  const weigh = edgeWeigher(view);
  return ({ bounds }, traced) => ({ onEdge: isOnEdge(bounds, traced, view), weight: weigh(bounds) });
}
