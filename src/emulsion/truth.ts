/** What a rendered emulsion really holds. Lengths are in the image's pixels. */
import type { LabelImage } from '../raster/types.js';
import type { Variables } from './formula.js';
import { type GrainLayout, paintGrain } from './layout.js';
import { type PrimitiveName, ROD_ASPECT } from './primitives.js';
import type { GenerateSettings } from './recipe.js';
import type { Scene } from './scene.js';

export interface TrueGrain {
  /** Its value in the true label image; 0 when it covers no pixel centre. */
  label: number;
  primitive: PrimitiveName;
  /** The square root of its area. */
  r: number;
  /** From the frame's top left corner, so the first pixel's centre is (0.5, 0.5). */
  centroidX: number;
  centroidY: number;
  /** Degrees anticlockwise from upright. */
  angle: number;
  /** The label of the grain that it touches, or 0. */
  touches: number;
}

export interface Truth {
  /** The state, and this image's own draw of the `perImage` variables. */
  variables: Variables;
  /** [x11, x21, x12, x22] from the true sizes; null unless all grains are the paper's triangles and rods. */
  x: number[] | null;
  /** Largest first. */
  grains: TrueGrain[];
}

function labelNumbers({ sizes, stamps }: GrainLayout): number[] {
  let count = 0;
  return Array.from(sizes, (_, grain) => (stamps.isVisible(grain) ? ++count : 0));
}

export function trueLabels({ width, height }: Scene, layout: GrainLayout): LabelImage {
  const data = new Uint16Array(width * height);
  const labels = labelNumbers(layout);
  labels.forEach((label, grain) => paintGrain(layout, grain, data, width, label));
  return { width, height, data, count: labels.filter((label) => label > 0).length };
}

export function trueGrains(scene: Scene, layout: GrainLayout): TrueGrain[] {
  const labels = labelNumbers(layout);
  return labels.map((label, g) => ({
    label,
    primitive: scene.populations[layout.populations[g]].primitive,
    r: layout.sizes[g],
    centroidX: layout.xs[g],
    centroidY: layout.ys[g],
    angle: (layout.angles[g] * 180) / Math.PI,
    touches: layout.partners[g] < 0 ? 0 : labels[layout.partners[g]],
  }));
}

/** x_ik = Σ r^(k+2) over the grains of primitive i, divided by Σ r² over all grains. */
export function exactX(
  kinds: GenerateSettings['classes'][number]['grains'],
  layout: GrainLayout,
): number[] | null {
  const columns = kinds.map(({ primitive, aspect = ROD_ASPECT }) =>
    aspect === ROD_ASPECT ? ['triangle', 'rod'].indexOf(primitive) : -1,
  );
  if (columns.includes(-1) || layout.sizes.length === 0) return null;
  const sums = [0, 0, 0, 0];
  let area = 0;
  layout.sizes.forEach((r, g) => {
    const column = columns[layout.populations[g]];
    area += r * r;
    sums[column] += r * r * r;
    sums[column + 2] += r * r * r * r;
  });
  return sums.map((total) => total / area);
}
