/** An image of a few values as pieces of each, and where those touch. */
import { visibleRuns } from '../../../imaging/field/region.js';
import type { Micrograph } from '../../../imaging/types.js';
import { type Components, numberedComponents, rootOf } from '../../../raster/components.js';
import { forEachRun, rowOf, runsOfBox } from '../../../raster/run-sets.js';
import { collectRuns, type Runs } from '../../../raster/runs.js';
import { keyReader } from '../values.js';

export interface Patches {
  /** The value or colour of each class. */
  keys: number[];
  /** Of every visible pixel, each of one class. */
  runs: Runs;
  pieces: Components;
  classOfPiece: Uint8Array;
  /** The pixel sides that each two classes share. */
  contacts: number[][];
  /** By class: the pairs of its pieces that only a line of single pixels parts. */
  partings: number[];
}

/** A piece of fewer pixels is a crumb, which belongs to whatever it touches at a corner. */
export const LEAST_PIECE = 8;
/** Two pieces that meet at this many corners lie along a line, and do not touch by chance. */
const LINE_CORNERS = 3;
/** More runs than this, or than this share of the pixels, are noise. */
const MOST_RUNS = { count: 30_000_000, share: 0.35 };

function classRuns(
  micrograph: Micrograph,
  mostClasses: number,
): (Pick<Patches, 'keys' | 'runs'> & { classes: number[] }) | null {
  const { width, height, field, shape, excluded } = micrograph;
  const visible = visibleRuns(shape ?? runsOfBox(micrograph, field), excluded);
  const keyAt = keyReader(micrograph);
  const mostRuns = Math.min(MOST_RUNS.count, height + MOST_RUNS.share * field.width * field.height);
  const [keys, classes]: number[][] = [[], []];
  const isFew = (): boolean => keys.length <= mostClasses && classes.length <= mostRuns;
  const runs = collectRuns(width, height, (y, spans, at) => {
    const ends = rowOf(visible, y);
    for (let end = 1; end < ends.length; end += 2) {
      for (let x = ends[end - 1]; x < ends[end] && isFew();) {
        const key = keyAt(y * width + x);
        spans[at++] = x;
        while (x < ends[end] && keyAt(y * width + x) === key) x++;
        spans[at++] = x;
        classes.push(keys.includes(key) ? keys.indexOf(key) : keys.push(key) - 1);
      }
    }
    return at;
  });
  return isFew() ? { keys, runs, classes } : null;
}

/** Visits each two runs that meet, with the pixel sides that they share: 0 at a corner. */
function forEachMeeting(runs: Runs, visit: (a: number, b: number, sides: number) => void): void {
  const { rowStart, spans } = runs;
  let above = 0;
  forEachRun(runs, (y, from, to, run) => {
    if (run > rowStart[y] && spans[2 * run - 1] === from) visit(run - 1, run, 1);
    if (run === rowStart[y]) above = rowStart[Math.max(0, y - 1)];
    while (above < rowStart[y] && spans[2 * above + 1] < from) above++;
    for (let other = above; other < rowStart[y] && spans[2 * other] <= to; other++)
      visit(other, run, Math.min(to, spans[2 * other + 1]) - Math.max(from, spans[2 * other]));
  });
}

/**
 * Null when the field holds more than `mostClasses` values, or is noise. Pixels join along their sides, so that
 * a slanting line one pixel wide parts two pieces; only crumbs join at corners.
 */
export function patchesOf(micrograph: Micrograph, mostClasses: number): Patches | null {
  const found = classRuns(micrograph, mostClasses);
  if (!found) return null;
  const { keys, runs, classes } = found;
  const parent = Int32Array.from(classes, (_, run) => run);
  const join = (a: number, b: number): number => (parent[Math.max(a, b)] = Math.min(a, b));
  const contacts = keys.map(() => keys.map(() => 0));
  const corners: number[] = [];
  forEachMeeting(runs, (a, b, sides) => {
    if (classes[a] !== classes[b])
      contacts[classes[b]][classes[a]] = contacts[classes[a]][classes[b]] += sides;
    else if (sides > 0) join(rootOf(parent, a), rootOf(parent, b));
    else corners.push(a, b);
  });
  const areas = new Int32Array(parent.length);
  forEachRun(runs, (_, from, to, run) => (areas[rootOf(parent, run)] += to - from));

  const isSolid = Uint8Array.from(areas, (area) => Number(area >= LEAST_PIECE));
  const partings = keys.map(() => 0);
  const meetings = new Map<number, number>();
  for (let i = 0; i < corners.length; i += 2) {
    const [a, b] = [rootOf(parent, corners[i]), rootOf(parent, corners[i + 1])];
    if (a === b) continue;
    if (isSolid[a] && isSolid[b]) {
      const pair = Math.min(a, b) * parent.length + Math.max(a, b);
      meetings.set(pair, (meetings.get(pair) ?? 0) + 1);
      if (meetings.get(pair) === LINE_CORNERS) partings[classes[a]]++;
    } else isSolid[join(a, b)] = isSolid[a] | isSolid[b];
  }
  const pieces = numberedComponents(runs, parent);
  const classOfPiece = new Uint8Array(pieces.count);
  pieces.ofRun.forEach((piece, run) => (classOfPiece[piece] = classes[run]));
  return { keys, runs, pieces, classOfPiece, contacts, partings };
}
