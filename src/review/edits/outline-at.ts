/**
 * Outlines the grain at a point: the closed line round it, met once by each ray, that follows the steepest edges.
 * Its result is stored as a drawn outline, so it may be improved without changing any review.
 */
import type { Picture } from '../../imaging/types.js';
import type { Samples } from '../../raster/types.js';
import type { LabelEditor } from './editor.js';
import type { Spot } from './patch.js';

const RAYS = 72;
/** Radii grow by this factor from the least, so that one search serves grains of every size. */
const GROWTH = 1.04;
const LEAST_RADIUS = 1.5;
/** An edge is the difference across this share of the radius to either side, or a pixel. */
const EDGE_REACH = 0.1;
/** From one ray to the next the line moves by at most this many radii, and pays this share of a clear edge for each. */
const MOST_STEP = 6;
const STEP_COST = 0.09;
/** The share of the steepest edge passed that counts against any further out. */
const PASSED_COST = 0.1;
/** Meeting a neighbour, or the end of the field, is worth this share of a clear edge. */
const NEIGHBOUR_GAIN = 0.5;
/** In pixels: how far a neighbour's edge may spread beyond its outline. */
const NEIGHBOUR_BLUR = 2;
/** Each round starts from the middle of the last one's outline. */
const ROUNDS = 2;

interface RayField {
  plane: Samples;
  editor: LabelEditor;
  radii: number[];
}

const spotOn = ([x, y]: Spot, ray: number, radius: number): Spot => [
  x + radius * Math.cos((2 * Math.PI * ray) / RAYS),
  y + radius * Math.sin((2 * Math.PI * ray) / RAYS),
];

/** The fall of the values outwards at each radius of a ray, and whether a neighbour or the field's end stops it. */
interface RayProfile {
  falls: number[];
  /** The falls from this one on reach into what stopped the ray, and so tell of its edge. */
  ownCount: number;
}

function profileAlong({ plane, editor, radii }: RayField, centre: Spot, ray: number): RayProfile {
  const { width, height, data } = editor.labels;
  const valueAt = (turn: number, radius: number): number => {
    const [x, y] = spotOn(centre, ray + turn, radius);
    const u = Math.min(Math.max(x - 0.5, 0), width - 1.001);
    const v = Math.min(Math.max(y - 0.5, 0), height - 1.001);
    const [i, a, b] = [Math.floor(v) * width + Math.floor(u), u % 1, v % 1];
    const along = (from: number): number => (1 - a) * plane[from] + a * plane[from + 1];
    return (1 - b) * along(i) + b * along(i + width);
  };
  const reachAt = (radius: number): number => Math.max(1, EDGE_REACH * radius);
  const falls: number[] = [];
  for (const radius of radii) {
    let fall = 0;
    for (const turn of [-1 / 3, 0, 1 / 3])
      for (const by of [reachAt(radius) / 2, reachAt(radius)])
        fall += valueAt(turn, radius - by) - valueAt(turn, radius + by);
    falls.push(fall);
    const [x, y] = spotOn(centre, ray, radius).map(Math.floor);
    const isOpen = x >= 0 && y >= 0 && x < width && y < height && editor.closed[y * width + x] === 0;
    if (!isOpen || data[y * width + x] !== 0)
      return { falls, ownCount: radii.findIndex((one) => one + reachAt(one) + NEIGHBOUR_BLUR > radius) };
  }
  return { falls, ownCount: falls.length };
}

/** What the line gains at each radius of a ray, where a clear edge is worth about 1. */
function gainsOf({ falls, ownCount }: RayProfile, sign: number, clear: number): number[] {
  let [passed, rising] = [0, 0];
  return falls.map((fall, i) => {
    let edge = Math.tanh((sign * fall) / clear);
    if (i >= ownCount) edge = i === falls.length - 1 ? NEIGHBOUR_GAIN : Math.min(edge, NEIGHBOUR_GAIN);
    // An edge counts as passed once the ray is well down its far side.
    if (edge < rising / 2) [passed, rising] = [Math.max(passed, rising), 0];
    rising = Math.max(rising, edge);
    return edge - PASSED_COST * passed;
  });
}

/** The best radius on each ray. The line goes round three times and the middle lap is kept, which closes it. */
function bestLine(gains: readonly number[][]): { places: number[]; gain: number } {
  const from: number[][] = [];
  let totals = gains[RAYS - 1].map(() => 0);
  for (let step = 0; step < 3 * RAYS; step++) {
    const before = totals;
    const origins: number[] = [];
    totals = gains[step % RAYS].map((gain, place) => {
      // A ray that a neighbour stops short may be reached from anywhere.
      const isLast = place === gains[step % RAYS].length - 1;
      const end = isLast ? before.length : Math.min(before.length, place + MOST_STEP + 1);
      let best = -Infinity;
      for (let i = Math.max(0, Math.min(place - MOST_STEP, before.length - 1)); i < end; i++) {
        const total = before[i] - STEP_COST * Math.abs(i - place);
        if (total > best) [best, origins[place]] = [total, i];
      }
      return best + gain;
    });
    from.push(origins);
  }
  const places = [totals.indexOf(Math.max(...totals))];
  for (let step = 3 * RAYS - 1; step > RAYS; step--) places.unshift(from[step][places[0]]);
  places.length = RAYS;
  const gain = places.reduce(
    (total, place, ray) => total + gains[ray][place] - STEP_COST * Math.abs(place - places[(ray + 1) % RAYS]),
    0,
  );
  return { places, gain: gain / RAYS };
}

function outlineRound(scene: RayField, centre: Spot): { outline: Spot[]; gain: number } | null {
  const profiles = Array.from({ length: RAYS }, (_, ray) => profileAlong(scene, centre, ray));
  const steepest = profiles.map(({ falls, ownCount }) =>
    Math.max(0, ...falls.slice(0, ownCount).map(Math.abs)),
  );
  const clear = steepest.sort((a, b) => a - b)[Math.floor(0.75 * RAYS)];
  if (!(clear > 0)) return null;
  const [bright, dark] = [1, -1].map((sign) => bestLine(profiles.map((one) => gainsOf(one, sign, clear))));
  const { places, gain } = bright.gain >= dark.gain ? bright : dark;
  const outline = places.map((place, ray) => {
    const near = [RAYS - 1, 1].map((turn) => places[(ray + turn) % RAYS]);
    return spotOn(centre, ray, LEAST_RADIUS * GROWTH ** ((2 * place + near[0] + near[1]) / 4));
  });
  return { outline, gain };
}

/** Null where no edge runs round the point. `farthest` bounds the grain's radius. */
export function outlineAt(
  picture: Picture,
  editor: LabelEditor,
  point: Spot,
  farthest: number,
): Spot[] | null {
  const length = Math.ceil(Math.log(farthest / LEAST_RADIUS) / Math.log(GROWTH));
  const radii = Array.from({ length: Math.max(2, length) }, (_, i) => LEAST_RADIUS * GROWTH ** i);
  const found = (picture.colour ?? [picture.grey]).flatMap((plane) => {
    const rounds = [];
    for (let centre = point; rounds.length < ROUNDS;) {
      const round = outlineRound({ plane, editor, radii }, centre);
      if (!round) break;
      rounds.push(round);
      const mean = (axis: 0 | 1): number =>
        round.outline.reduce((total, spot) => total + spot[axis], 0) / RAYS;
      centre = [mean(0), mean(1)];
    }
    return rounds;
  });
  return found.sort((a, b) => b.gain - a.gain).at(0)?.outline ?? null;
}
