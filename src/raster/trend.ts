import type { Plane } from './types.js';

/** Polynomials of degree 0, 1 and 2 at `length` even steps, orthogonal and of unit norm; zeros where too few steps allow none. */
function orthonormalTerms(length: number): number[][] {
  const line = Array.from({ length }, (_, i) => i - (length - 1) / 2);
  return [line.map(() => 1), line, line.map((t) => t * t - (length * length - 1) / 12)].map((term) => {
    const norm = Math.sqrt(term.reduce((total, value) => total + value * value, 0)) || 1;
    return term.map((value) => value / norm);
  });
}

/** The quadratic surface nearest to a plane by least squares. */
export function quadraticTrend({ width, height, data }: Plane): Float32Array {
  const trend = new Float32Array(data.length);
  const downs = orthonormalTerms(height);
  orthonormalTerms(width).forEach((across, degree) => {
    for (const down of downs.slice(0, downs.length - degree)) {
      let weight = 0;
      for (let y = 0, i = 0; y < height; y++)
        for (let x = 0; x < width; x++) weight += data[i++] * across[x] * down[y];
      for (let y = 0, i = 0; y < height; y++)
        for (let x = 0; x < width; x++) trend[i++] += weight * across[x] * down[y];
    }
  });
  return trend;
}
