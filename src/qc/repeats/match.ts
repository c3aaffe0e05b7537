/** Whether two layouts are of one field: from each pair of like triangles, a match is grown outwards. */
import { mean } from '../../numeric/statistics.js';
import { FEWEST_LANDMARKS, type Landmark, type Layout, squaredDistance, type Triangle } from './layout.js';

type Pair = readonly [from: Landmark, to: Landmark];

/** Triangles are alike when their sides agree to this share of the longer arm. */
const LIKE_SIDES = 0.02;
/** Defocus can change a grain's diameter by this much, in the logarithm. */
const LIKE_SIZES = 0.25;
/** How far a grain may lie from where the match puts it: in pixels, or as a share of its diameter. */
const NEAR = { pixels: 1.5, share: 0.1 };
/** A match is given up when its misses outrun its hits by this many. */
const PATIENCE = 2;
/** The share of the landmarks that must match, among scattered grains and on a lattice. */
const LEAST_MATCHED = { scattered: 0.5, regular: 0.9 };
/** Centroids this close, in pixels of the coarser image, are those of the same grains. */
const SAME_PLACE = 0.5;
/** The same grains differ in size by under this share of the spread between grains. */
const SAME_SIZE_SHARE = 1 / 3;
/** Pages of one file whose grains agree in place, and to this share in size, are one field even on a lattice. */
const SAME_SIZE_IN_FILE = 0.02;

interface Similarity {
  scale: number;
  place(from: Landmark): { x: number; y: number };
}

/** The least-squares shift, turn and scaling of the pairs, after a mirror if `flip` is −1. */
function similarityOf(pairs: readonly Pair[], flip: number): Similarity {
  let [fromX, fromY, toX, toY] = [0, 0, 0, 0];
  for (const [from, to] of pairs) {
    fromX += from.x / pairs.length;
    fromY += (flip * from.y) / pairs.length;
    toX += to.x / pairs.length;
    toY += to.y / pairs.length;
  }
  let [dot, cross, norm] = [0, 0, 0];
  for (const [from, to] of pairs) {
    const [x, y] = [from.x - fromX, flip * from.y - fromY];
    dot += x * (to.x - toX) + y * (to.y - toY);
    cross += x * (to.y - toY) - y * (to.x - toX);
    norm += x * x + y * y;
  }
  const [cos, sin] = [dot / norm, cross / norm];
  return {
    scale: Math.hypot(cos, sin),
    place: ({ x, y }) => ({
      x: toX + cos * (x - fromX) - sin * (flip * y - fromY),
      y: toY + sin * (x - fromX) + cos * (flip * y - fromY),
    }),
  };
}

function sizeGap(from: Landmark, to: Landmark, scale: number): number {
  return Math.abs(Math.log(to.diameter / (scale * from.diameter)));
}

function grow(seed: Triangle, twin: Triangle): { pairs: Pair[]; similarity: Similarity } {
  const flip = seed.clockwise === twin.clockwise ? 1 : -1;
  const pairs = seed.corners.map((corner, i): Pair => [corner, twin.corners[i]]);
  let similarity = similarityOf(pairs, flip);
  for (let next = pairs.length; next < seed.outwards.length && next <= 2 * pairs.length + PATIENCE; next++) {
    const from = seed.outwards[next];
    const { scale } = similarity;
    const place = similarity.place(from);
    const slack = Math.max(NEAR.pixels * Math.max(1, scale), NEAR.share * scale * from.diameter);
    const to = twin.outwards.find((landmark) => squaredDistance(place, landmark) <= slack ** 2);
    if (!to || sizeGap(from, to, scale) > LIKE_SIZES) continue;
    pairs.push([from, to]);
    similarity = similarityOf(pairs, flip);
  }
  return { pairs, similarity };
}

function convinces(a: Layout, b: Layout, match: ReturnType<typeof grow>, inOneFile: boolean): boolean {
  const { pairs, similarity } = match;
  const regular = a.regular || b.regular;
  const counts = [a.landmarks.length, b.landmarks.length];
  const needed = regular
    ? LEAST_MATCHED.regular * Math.max(...counts)
    : LEAST_MATCHED.scattered * Math.min(...counts);
  if (pairs.length < Math.max(FEWEST_LANDMARKS, needed)) return false;
  const rootMean = (square: (pair: Pair) => number): number => Math.sqrt(mean(pairs.map(square)));
  const sizeError = rootMean(([from, to]) => sizeGap(from, to, similarity.scale) ** 2);
  const placeError = rootMean(([from, to]) => squaredDistance(similarity.place(from), to));
  return (
    sizeError < SAME_SIZE_SHARE * Math.min(a.sizeSpread, b.sizeSpread) ||
    (inOneFile && sizeError < SAME_SIZE_IN_FILE) ||
    (!regular && placeError < SAME_PLACE * Math.max(1, similarity.scale))
  );
}

const LIKE_SIZE_RATIO = Math.exp(LIKE_SIZES);

/** This runs for most pairs of triangles, so it takes no logarithm. */
function areAlike(a: Triangle, b: Triangle): boolean {
  if (Math.abs(a.far - b.far) > LIKE_SIDES) return false;
  for (let i = 0; i < a.corners.length; i++) {
    const ratio = (b.corners[i].diameter * a.reach) / (a.corners[i].diameter * b.reach);
    if (ratio > LIKE_SIZE_RATIO || ratio < 1 / LIKE_SIZE_RATIO) return false;
  }
  return true;
}

/** On a lattice every triangle is like every other, so only the first few matches are tried. */
const MOST_TRIALS = 400;

function isFoundIn(a: Layout, b: Layout, inOneFile: boolean): boolean {
  let [first, trials] = [0, 0];
  for (const seed of a.triangles) {
    while (first < b.triangles.length && b.triangles[first].near < seed.near - LIKE_SIDES) first++;
    for (let i = first; i < b.triangles.length && trials < MOST_TRIALS; i++) {
      if (b.triangles[i].near > seed.near + LIKE_SIDES) break;
      if (!areAlike(seed, b.triangles[i])) continue;
      if (convinces(a, b, grow(seed, b.triangles[i]), inOneFile)) return true;
      trials++;
    }
  }
  return false;
}

export function showOneField(a: Layout, b: Layout, inOneFile: boolean): boolean {
  // Grown from the shorter list, of which the greater share has a partner.
  return a.landmarks.length <= b.landmarks.length ? isFoundIn(a, b, inOneFile) : isFoundIn(b, a, inOneFile);
}
