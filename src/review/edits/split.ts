/** Cuts a grain along a stroke. The cut runs between pixels, so that no area is lost. */
import { rootOf } from '../../raster/components.js';
import type { Size } from '../../raster/types.js';
import { forEachCrossing, type Spot } from './patch.js';

/** A smaller piece is a crumb of the outline, and no grain. */
export const LEAST_AREA = 4;
/** Keeps a stroke off the pixels' centres, where it would be on neither side. */
const NUDGE = [1e-7 * Math.SQRT2, 1e-7 * Math.PI];

/** The pixels that a stroke parts from the next one to the right, and from the next one below. */
function cutsOf(stroke: readonly Spot[], { width, height }: Size): [Set<number>, Set<number>] {
  const [right, below] = [new Set<number>(), new Set<number>()];
  const points = stroke.map(([x, y]): Spot => [x + NUDGE[0], y + NUDGE[1]]);
  for (let i = 1; i < points.length; i++) {
    const segment = [points[i - 1], points[i]] as const;
    forEachCrossing(segment, 0, height, (y, x) => {
      if (x >= 0.5 && x < width - 0.5) right.add(y * width + Math.floor(x - 0.5));
    });
    forEachCrossing(segment, 1, width, (x, y) => {
      if (y >= 0.5 && y < height - 0.5) below.add(Math.floor(y - 0.5) * width + x);
    });
  }
  return [right, below];
}

/** The grains that a stroke runs through, the one that it runs furthest through first. */
export function grainsCrossed(stroke: readonly Spot[], labels: Size & { data: Uint16Array }): number[] {
  const lengths = new Map<number, number>();
  for (const cuts of cutsOf(stroke, labels))
    for (const pixel of cuts) lengths.set(labels.data[pixel], (lengths.get(labels.data[pixel]) ?? 0) + 1);
  lengths.delete(0);
  return [...lengths].sort(([, a], [, b]) => b - a).map(([id]) => id);
}

/** Gives each crumb to the piece that has a pixel nearest to it. */
function shareOut(crumbs: readonly number[][], pieces: number[][], width: number): void {
  const apart = (a: number, b: number): number =>
    ((a % width) - (b % width)) ** 2 + (Math.floor(a / width) - Math.floor(b / width)) ** 2;
  for (const crumb of crumbs) {
    const gaps = pieces.map((piece) =>
      piece.reduce((gap, pixel) => Math.min(gap, apart(pixel, crumb[0])), Infinity),
    );
    const nearest = pieces[gaps.indexOf(Math.min(...gaps))];
    for (const pixel of crumb) nearest.push(pixel);
  }
}

/** The pieces of a grain, given by its pixels; null unless the stroke goes right across it. */
export function piecesOf(pixels: readonly number[], stroke: readonly Spot[], size: Size): number[][] | null {
  const { width } = size;
  const [right, below] = cutsOf(stroke, size);
  const places = new Map(pixels.map((pixel, i) => [pixel, i]));
  const parent = Int32Array.from(pixels.keys());
  const parted: [number, number][] = [];
  const link = (place: number, next: number | undefined, isCut: boolean): void => {
    if (next === undefined) return;
    if (isCut) parted.push([place, next]);
    else parent[rootOf(parent, next)] = rootOf(parent, place);
  };
  pixels.forEach((pixel, place) => {
    link(place, places.get(pixel + width), below.has(pixel));
    if ((pixel + 1) % width === 0) return;
    link(place, places.get(pixel + 1), right.has(pixel));
    // Pixels that meet at a corner are parted when the way round that corner is cut once.
    const next = pixel + 1;
    link(place, places.get(next + width), right.has(pixel) !== below.has(next));
    link(place, places.get(next - width), right.has(pixel) !== below.has(next - width));
  });

  const parts = new Map<number, number[]>();
  pixels.forEach((pixel, place) => {
    const root = rootOf(parent, place);
    if (!parts.get(root)?.push(pixel)) parts.set(root, [pixel]);
  });
  const sides = parted.map((pair) => pair.map((place) => rootOf(parent, place)));
  const onCut = new Set(sides.filter(([a, b]) => a !== b).flat());
  const [pieces, crumbs]: number[][][] = [[], []];
  for (const [root, part] of parts)
    (onCut.has(root) && part.length >= LEAST_AREA ? pieces : crumbs).push(part);
  if (pieces.length < 2) return null;
  shareOut(crumbs, pieces, width);
  return pieces;
}
