/** Where an image's largest grains lie, described so that a shift, a turn, a mirror or a rescaling changes nothing. */
import { mean, variance } from '../../numeric/statistics.js';

export interface Landmark {
  x: number;
  y: number;
  diameter: number;
}

/** A landmark with its nearest and second nearest neighbours. */
export interface Triangle {
  corners: [Landmark, Landmark, Landmark];
  /** From the first corner to the third, in pixels. */
  reach: number;
  /** The other two sides, over `reach`. */
  near: number;
  far: number;
  clockwise: boolean;
  /** Every landmark, from the first corner outwards. */
  outwards: Landmark[];
}

export interface Layout {
  landmarks: Landmark[];
  /** In rising order of `near`. */
  triangles: Triangle[];
  /** Whether the grains sit on a lattice, as in a tray. Any other field of that tray has the same positions. */
  regular: boolean;
  /** The standard deviation of the logarithm of their diameters. */
  sizeSpread: number;
}

/** Three landmarks fit any other three, so only those beyond them are evidence. */
export const FEWEST_LANDMARKS = 6;
/** Triangles whose sides agree to this many pixels are congruent. */
const CONGRUENT = 0.75;

export function squaredDistance(a: Omit<Landmark, 'diameter'>, b: Omit<Landmark, 'diameter'>): number {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
}

const distance = (a: Landmark, b: Landmark): number => Math.sqrt(squaredDistance(a, b));

function triangleAt(first: Landmark, landmarks: Landmark[]): Triangle {
  const outwards = landmarks.toSorted((a, b) => squaredDistance(first, a) - squaredDistance(first, b));
  const [, second, third] = outwards;
  const reach = distance(first, third);
  return {
    corners: [first, second, third],
    reach,
    near: distance(first, second) / reach,
    far: distance(second, third) / reach,
    clockwise: (second.x - first.x) * (third.y - first.y) > (second.y - first.y) * (third.x - first.x),
    outwards,
  };
}

function isRegular(triangles: Triangle[]): boolean {
  const areTwins = (a: Triangle, b: Triangle): boolean =>
    Math.abs(a.reach - b.reach) <= CONGRUENT &&
    Math.abs(a.near * a.reach - b.near * b.reach) <= CONGRUENT &&
    Math.abs(a.far * a.reach - b.far * b.reach) <= CONGRUENT &&
    a.corners.some((corner) => !b.corners.includes(corner));
  return mean(triangles.map((a) => Number(triangles.some((b) => areTwins(a, b))))) >= 0.5;
}

/** Null when there are too few grains to know a field by. */
export function layoutOf(packed: Float32Array | undefined): Layout | null {
  if (!packed || packed.length < 3 * FEWEST_LANDMARKS) return null;
  const landmarks = Array.from({ length: packed.length / 3 }, (_, i) => ({
    x: packed[3 * i],
    y: packed[3 * i + 1],
    diameter: packed[3 * i + 2],
  }));
  const triangles = landmarks
    .map((landmark) => triangleAt(landmark, landmarks))
    .filter(({ reach }) => reach > 0) // rings about one centre make no triangle
    .sort((a, b) => a.near - b.near);
  return {
    landmarks,
    triangles,
    regular: isRegular(triangles),
    sizeSpread: Math.sqrt(variance(landmarks.map(({ diameter }) => Math.log(diameter)))),
  };
}
