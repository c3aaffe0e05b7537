/** Tells the seam between padding and a picture from the outline of a grain on a clipped ground: it is straight, and abrupt. */
import { median } from '../../numeric/quantiles.js';
import { bottomOf, rightOf } from '../../raster/boxes.js';
import {
  areaOfRuns,
  forEachRun,
  holdsRun,
  intersectRuns,
  shiftRuns,
  SIDES,
  runsOfBox,
  subtractRuns,
} from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Box } from '../../raster/types.js';
import type { Micrograph } from '../types.js';

export type Framed = Pick<Micrograph, 'width' | 'height' | 'grey' | 'field' | 'excluded'>;

/** A pixel of the picture beside the blank, and the step that leads away from the blank. */
interface SeamPoint {
  x: number;
  y: number;
  right: number;
  down: number;
}

const POINTS = 120;
/** How far a seam must run on to either side of a point, as a share of the field: level or upright, and slanting. */
const REACH = { level: 0.02, slanting: 0.1 };
const LEAST_REACH = 6;
/** A slanting seam may stray from a line by this many steps of a half circle, which are pixels up to the most steps. */
const SLANT = { stray: 3, mostSteps: 300 };
const LEAST_STRAIGHT = 0.55;
/** Optics take several pixels to climb from a clipped ground. A seam is this far up within one interpolated pixel. */
const FULL_HEIGHT = 0.85;
const DEPTH = 5;
/** In whole grey values. A smaller step is a contour of smooth shading. */
const LEAST_STEP = 3;

function pointsOf(blank: Runs, field: Box): SeamPoint[] {
  const others = subtractRuns(runsOfBox(blank, field), blank);
  const sides = SIDES.map(([right, down]) => intersectRuns(shiftRuns(blank, right, down), others));
  const spacing = Math.max(1, sides.reduce((total, side) => total + areaOfRuns(side), 0) / POINTS);
  const points: SeamPoint[] = [];
  let next = spacing / 2;
  SIDES.forEach(([right, down], i) =>
    forEachRun(sides[i], (y, from, to) => {
      for (; next < to - from; next += spacing) points.push({ x: from + Math.floor(next), y, right, down });
      next -= to - from;
    }),
  );
  return points;
}

function isInBox(box: Box, x: number, y: number): boolean {
  return x >= box.x && y >= box.y && x < rightOf(box) && y < bottomOf(box);
}

function isStraight({ x, y, right, down }: SeamPoint, blank: Runs, field: Box): boolean {
  const [level, slanting] = [REACH.level, REACH.slanting].map((share) =>
    Math.max(LEAST_REACH, Math.round(share * Math.min(field.width, field.height))),
  );
  const isSeam = (along: number): boolean => {
    const [column, row] = [x + along * down, y + along * right];
    return !holdsRun(blank, row, column) && holdsRun(blank, row - down, column - right);
  };
  if ([-level, -level >> 1, level >> 1, level].every(isSeam)) return true;
  // Across a straight seam, each point of a circle faces one of the other kind.
  const steps = Math.min(SLANT.mostSteps, Math.ceil(Math.PI * slanting));
  let alike = 0;
  for (let step = 0; step < steps; step++) {
    const ends = [slanting, -slanting].map((reach) => [
      Math.floor(x + (1 - right) / 2 + reach * Math.cos((Math.PI * step) / steps)),
      Math.floor(y + (1 - down) / 2 + reach * Math.sin((Math.PI * step) / steps)),
    ]);
    const [one, other] = ends.map(([column, row]) => holdsRun(blank, row, column));
    if (one === other && ends.every(([column, row]) => isInBox(field, column, row))) alike++;
  }
  return alike <= SLANT.stray;
}

/** The pixels, 0 or 1, over which a blank of this value blends into the picture. Null when it ends in no seam. */
export function seamWidthOf(blank: Runs, value: number, { grey, width, field }: Framed): number | null {
  const points = pointsOf(blank, field);
  const straight = points.filter((point) => isStraight(point, blank, field));
  if (straight.length === 0 || straight.length < LEAST_STRAIGHT * points.length) return null;
  const heightAt = ({ x, y, right, down }: SeamPoint, depth: number): number => {
    const [column, row] = [x + depth * right, y + depth * down];
    return isInBox(field, column, row) ? Math.abs(grey[row * width + column] - value) : 0;
  };
  const least = grey instanceof Float32Array ? Number.MIN_VALUE : LEAST_STEP;
  const steps = straight.filter((point) => heightAt(point, DEPTH) >= least);
  if (2 * steps.length < straight.length) return null;
  const isFullAt = (depth: number): boolean =>
    median(steps.map((point) => heightAt(point, depth) / heightAt(point, DEPTH))) >= FULL_HEIGHT;
  return [0, 1].find(isFullAt) ?? null;
}
