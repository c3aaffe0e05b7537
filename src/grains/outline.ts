/**
 * From a staircase of pixel sides to the outline that it was sampled from. Straight sides become lines, the
 * corners between them are restored, and curves are smoothed without shrinking. Counting steps instead would
 * overstate a perimeter by up to 8%, depending on the grain's angle.
 */
import { norm, type Ring, signedArea } from '../raster/ring.js';
import { findCorners, fitSide, type Line, meetingPoint } from './corners.js';

/** Smoothing spans at most this many points to each side: enough to level the steps of a gentle slope. */
const MOST_SMOOTHING_REACH = 16;
/** It also spans at most a seventh of the ring to each side, over which a circle is still a parabola. */
const SMOOTHING_SHARE = 1 / 7;
/** Pixel steps stray half a pixel. Smoothing that moves a point further is erasing shape, and is narrowed. */
const MOST_SMOOTHING_SHIFT = 0.7;
const MOST_CORNER_REACH = 6;
/** A circle turns by 22° between chords that each span a sixteenth of it, well short of a corner. */
const CORNER_SHARE = 1 / 16;
/** Over fewer points than this, every pixel step looks like a corner. */
const LEAST_CORNER_REACH = 3;
/** Points next to a corner are left out of its sides, because sampling and blur round it off. */
const CORNER_MARGIN = 2;
/** A corner further than this, in pixels, from the traced one is truly rounded, and is left so. */
const MOST_CORNER_SHIFT = 1.8;

/** Weights from the centre outwards that leave any parabola as it is: a local quadratic fit. */
function smoothingWeights(reach: number): number[] {
  if (reach === 0) return [1];
  // Three points fix a parabola, so the least reach takes a plain average.
  if (reach === 1) return [1 / 2, 1 / 4];
  const taper = Array.from({ length: reach + 1 }, (_, i) => 1 - (i / (reach + 1)) ** 2);
  const [m0, m2, m4] = [0, 2, 4].map((power) =>
    taper.reduce((sum, weight, i) => sum + (i === 0 ? 1 : 2) * weight * i ** power, 0),
  );
  return taper.map((weight, i) => (weight * (m4 - m2 * i * i)) / (m0 * m4 - m2 * m2));
}

const SMOOTHING_WEIGHTS = Array.from({ length: MOST_SMOOTHING_REACH + 1 }, (_, reach) =>
  smoothingWeights(reach),
);

function addSmoothed(outline: Ring, traced: Ring, index: number, reach: number): void {
  const { x, y } = traced;
  const weights = SMOOTHING_WEIGHTS[reach];
  const count = x.length;
  let before = index % count;
  let after = before;
  let sumX = weights[0] * x[before];
  let sumY = weights[0] * y[before];
  for (let step = 1; step <= reach; step++) {
    before = before === 0 ? count - 1 : before - 1;
    after = after === count - 1 ? 0 : after + 1;
    sumX += weights[step] * (x[before] + x[after]);
    sumY += weights[step] * (y[before] + y[after]);
  }
  if (norm(sumX - x[index % count], sumY - y[index % count]) > MOST_SMOOTHING_SHIFT) {
    return addSmoothed(outline, traced, index, Math.floor((2 * reach) / 3));
  }
  outline.x.push(sumX);
  outline.y.push(sumY);
}

function addProjected(outline: Ring, { x, y }: Ring, index: number, line: Line): void {
  const along = (x[index % x.length] - line.x) * line.ux + (y[index % x.length] - line.y) * line.uy;
  outline.x.push(line.x + along * line.ux);
  outline.y.push(line.y + along * line.uy);
}

function joinCorners(traced: Ring, corners: readonly number[], reach: number): Ring {
  const ends = [...corners.slice(1), corners[0] + traced.x.length];
  const lines = corners.map((from, side) =>
    fitSide(traced, from + CORNER_MARGIN, ends[side] - CORNER_MARGIN),
  );
  const apexes = corners.map((corner, side) => {
    const [before, after] = [lines.at(side - 1), lines[side]];
    return (
      before && after && meetingPoint(before, after, traced.x[corner], traced.y[corner], MOST_CORNER_SHIFT)
    );
  });
  const outline: Ring = { x: [], y: [] };
  corners.forEach((from, side) => {
    const to = ends[side];
    const addCurve = (first: number, end: number): void => {
      for (let i = first; i < end; i++) addSmoothed(outline, traced, i, Math.min(reach, i - from, to - i));
    };
    const [line, apex] = [lines[side], apexes[side]];
    if (!line) return addCurve(from, to);
    if (apex) {
      outline.x.push(apex[0]);
      outline.y.push(apex[1]);
    } else {
      addCurve(from, from + CORNER_MARGIN);
      addProjected(outline, traced, from + CORNER_MARGIN, line);
    }
    if (apexes[(side + 1) % corners.length]) return;
    addProjected(outline, traced, to - CORNER_MARGIN, line);
    addCurve(to - CORNER_MARGIN + 1, to);
  });
  return outline;
}

/** Scales a ring about the mean of its points. */
function scaleRing({ x, y }: Ring, factor: number): void {
  let meanX = 0;
  let meanY = 0;
  for (let i = 0; i < x.length; i++) {
    meanX += x[i] / x.length;
    meanY += y[i] / x.length;
  }
  for (let i = 0; i < x.length; i++) {
    x[i] = meanX + (x[i] - meanX) * factor;
    y[i] = meanY + (y[i] - meanY) * factor;
  }
}

/** The outline behind a traced ring. It encloses exactly the area of the pixels that the ring does. */
export function fitOutline(traced: Ring): Ring {
  const count = traced.x.length;
  const tracedArea = signedArea(traced);
  // Joining midpoints cuts an eighth of a pixel off each corner, and a ring has four more corners than notches.
  const area = tracedArea + Math.sign(tracedArea) / 2;
  // About the width of a thin grain. A longer reach would mix its two sides.
  const thickness = (2 * Math.abs(area)) / count;
  const reach = Math.floor(Math.min(MOST_SMOOTHING_REACH, count * SMOOTHING_SHARE, 2 * thickness));
  const cornerReach = Math.floor(Math.min(MOST_CORNER_REACH, count * CORNER_SHARE, 1.5 * thickness));
  const corners = cornerReach >= LEAST_CORNER_REACH ? findCorners(traced, cornerReach) : [];
  const outline: Ring = corners.length > 0 ? joinCorners(traced, corners, reach) : { x: [], y: [] };
  if (corners.length === 0) for (let i = 0; i < count; i++) addSmoothed(outline, traced, i, reach);
  scaleRing(outline, Math.sqrt(area / signedArea(outline)));
  return outline;
}
