import { GranuloError } from '../errors.js';
import type { AxisSpectra, Spectrum } from './types.js';

/** The granulometric moment μ^(order): the area-weighted mean of (chord length)^order. NaN without grains. */
export function moment({ step, area }: Spectrum, order: number): number {
  if (!Number.isFinite(order)) throw new GranuloError(`A moment's order must be a number, not ${order}.`);
  let weighted = 0;
  let total = 0;
  for (let i = 0; i < area.length; i++) {
    if (area[i] === 0) continue;
    weighted += area[i] * ((i + 1) * step) ** order;
    total += area[i];
  }
  return weighted / total;
}

/** The size distribution Ω: element i is the area left by opening with a line of i + 1 steps. It ends with 0. */
export function sizeDistribution({ area }: Spectrum): number[] {
  const left = new Array<number>(area.length + 1).fill(0);
  for (let i = area.length - 1; i >= 0; i--) left[i] = left[i + 1] + area[i];
  return left;
}

/** z = [μ¹ vertical, μ¹ horizontal, μ² vertical, μ² horizontal]. */
export function zOf({ vertical, horizontal }: AxisSpectra): number[] {
  return [moment(vertical, 1), moment(horizontal, 1), moment(vertical, 2), moment(horizontal, 2)];
}

/**
 * M in z = Mx, for the paper's unit-area primitives: an equilateral triangle on its base, and an upright rod
 * five times as tall as wide. Rows follow z, and columns x.
 */
export const PAPER_M: readonly (readonly number[])[] = [
  [2 * 3 ** -0.75, Math.sqrt(5), 0, 0],
  [4 * 3 ** -1.25, 1 / Math.sqrt(5), 0, 0],
  [0, 0, Math.sqrt(3) / 2, 5],
  [0, 0, 2 / Math.sqrt(3), 1 / 5],
];

/** x = M⁻¹z = [x11, x21, x12, x22], where x_ik = Σ r^(k+2) over triangles (i = 1) or rods (2), over Σ r² of all. */
export function xOf(z: readonly number[]): number[] {
  if (z.length !== PAPER_M.length) throw new GranuloError(`z must have four moments, not ${z.length}.`);
  const solveBlock = (at: number): number[] => {
    const [a, b] = PAPER_M[at].slice(at);
    const [c, d] = PAPER_M[at + 1].slice(at);
    const determinant = a * d - b * c;
    return [(d * z[at] - b * z[at + 1]) / determinant, (a * z[at + 1] - c * z[at]) / determinant];
  };
  return [...solveBlock(0), ...solveBlock(2)];
}
