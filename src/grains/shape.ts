import { norm, type Ring } from '../raster/ring.js';
import type { Inertia } from './trace.js';
import type { ShapeClass } from './types.js';

/** Fewer pixels than this have no shape to speak of. */
const LEAST_AREA = 6;
/** Below this solidity a grain is a clump, or bent, or hollow. */
const LEAST_SOLIDITY = 0.85;
/** Pixel steps dent a narrow grain's outline by about this much, in pixels. */
const STEP_DENT = 0.15;
const LEAST_ROD_ASPECT = 2;
const MOST_ROUND_ASPECT = 1.5;
/** The third harmonic is 0.281 for a sharp triangle, and this with an eighth of each side cut off each end. */
const TRIANGLE_HARMONIC = 0.246;
/** Blur of two pixels takes about this much, over the area, from the harmonics of a triangle's tips. */
const BLURRED_TIPS = 8;
/** Yet it must stay above the 0.188 of a triangle with a fifth cut off, which is plainly a hexagon. */
const LEAST_TRIANGLE_HARMONIC = 0.2;
/** The sixth harmonic is 0.059 for a regular hexagon; this leaves room for worn corners. */
const HEXAGON_HARMONIC = 0.04;
/** With unequal sides, the sixth and ninth harmonics together come to at least 0.03. */
const UNEQUAL_HEXAGON_HARMONIC = 0.022;
/** Pixel steps give each harmonic a standard deviation of about 0.37 / area^¾; this is three of them. */
const HARMONIC_NOISE = 1.1;
/** A round grain's harmonics stay under this; a square's fourth is 0.14, and a pentagon's fifth 0.085. */
const MOST_ROUND_HARMONIC = 0.075;
const HIGHEST_HARMONIC = 9;

/**
 * Element m is |∫ exp(imφ) dA| / A about the centroid, after the stretch that makes the grain's inertia round.
 * The stretch turns any triangle equilateral and any ellipse into a disc; for a near-disc, element m is the
 * relative amplitude of an m-lobed ripple in its radius.
 */
export function harmonicsOf(rings: readonly Ring[], inertia: Inertia): number[] {
  const shear = inertia.xy / inertia.xx;
  const stretch = Math.sqrt(inertia.xx / (inertia.yy - shear * inertia.xy));
  const real = new Array<number>(HIGHEST_HARMONIC + 1).fill(0);
  const imaginary = real.slice();
  for (const { x, y } of rings) {
    let fromX = x[x.length - 1] - inertia.x;
    let fromY = (y[x.length - 1] - inertia.y - shear * fromX) * stretch;
    for (let i = 0; i < x.length; i++) {
      const toX = x[i] - inertia.x;
      const toY = (y[i] - inertia.y - shear * toX) * stretch;
      const radius = norm(fromX + toX, fromY + toY) || 1;
      const cos = (fromX + toX) / radius;
      const sin = (fromY + toY) / radius;
      let re = fromX * toY - fromY * toX;
      let im = 0;
      for (let order = 0; order <= HIGHEST_HARMONIC; order++) {
        real[order] += re;
        imaginary[order] += im;
        const turned = re * cos - im * sin;
        im = re * sin + im * cos;
        re = turned;
      }
      fromX = toX;
      fromY = toY;
    }
  }
  return real.map((re, order) => norm(re, imaginary[order]) / real[0]);
}

/** A hexagon has corners, which a pebble lacks, and little but three-fold symmetry. */
function isHexagon(harmonic: readonly number[], irregular: number, area: number, noise: number): boolean {
  const blur = BLURRED_TIPS / area;
  if (harmonic[3] > Math.max(MOST_ROUND_HARMONIC, noise)) {
    const corners = norm(harmonic[6], harmonic[9]);
    return corners > UNEQUAL_HEXAGON_HARMONIC - blur && irregular < harmonic[3] / 10 + noise;
  }
  return harmonic[6] > Math.max(HEXAGON_HARMONIC - blur, 1.25 * noise, irregular);
}

/** The class of a grain, from its traced rings and its measures. */
export function classifyShape(
  traced: readonly Ring[],
  inertia: Inertia,
  { area, aspect, solidity }: { area: number; aspect: number; solidity: number },
): ShapeClass {
  if (area < LEAST_AREA) return 'other';
  const width = Math.sqrt(area / aspect);
  if (solidity < LEAST_SOLIDITY - STEP_DENT / width) return 'other';
  const harmonic = harmonicsOf(traced, inertia);
  const noise = HARMONIC_NOISE / area ** 0.75;
  if (aspect >= LEAST_ROD_ASPECT) return harmonic[3] > TRIANGLE_HARMONIC + noise ? 'triangle' : 'rod';
  const triangular = Math.max(TRIANGLE_HARMONIC - BLURRED_TIPS / area, LEAST_TRIANGLE_HARMONIC);
  if (harmonic[3] > Math.max(triangular, harmonic[4])) return 'triangle';
  const irregular = Math.max(harmonic[4], harmonic[5], harmonic[7]);
  if (isHexagon(harmonic, irregular, area, noise)) return 'hexagon';
  const smooth = Math.max(harmonic[3], irregular) < Math.max(MOST_ROUND_HARMONIC, noise);
  return smooth && aspect < MOST_ROUND_ASPECT ? 'round' : 'other';
}
