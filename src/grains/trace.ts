import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Ring } from '../raster/ring.js';
import { runsOfLabels } from '../raster/runs.js';
import type { LabelImage } from '../raster/types.js';

/** The pixels of one label. Sums are over pixel centres, measured from the first pixel to keep them exact. */
export interface TracedLabel {
  label: number;
  firstX: number;
  firstY: number;
  area: number;
  sumX: number;
  sumY: number;
  sumXX: number;
  sumXY: number;
  sumYY: number;
  /** The bounding box; `right` and `bottom` lie just outside it. */
  left: number;
  right: number;
  bottom: number;
  /** For each piece and each hole, the index of a pixel whose left side is on its boundary. */
  ringStarts: number[];
  outlineSteps: number;
}

/**
 * Follows pixel sides round a piece (8-connected) or a hole, from the left side of pixel `start`, and gives the
 * number of sides. It adds their midpoints to `ring`, and sets the bit in `seen` of each pixel whose left side
 * it passes.
 */
function follow(labels: LabelImage, start: number, ring: Ring | null, seen: Uint8Array | null): number {
  const { width, height, data } = labels;
  const label = data[start];
  const startX = start % width;
  const startY = (start - startX) / width;
  // (x, y) is the grain's pixel, on the right of the side being followed along (dx, dy).
  let x = startX;
  let y = startY;
  let dx = 0;
  let dy = -1;
  let steps = 0;
  do {
    steps++;
    if (ring) {
      ring.x.push(x + (1 + dy) / 2);
      ring.y.push(y + (1 - dx) / 2);
    }
    if (seen && dy === -1) seen[(y * width + x) >>> 3] |= 1 << ((y * width + x) & 7);
    const aheadX = x + dx;
    const aheadY = y + dy;
    const leftX = aheadX + dy;
    const leftY = aheadY - dx;
    const open = aheadX >= 0 && aheadX < width && aheadY >= 0 && aheadY < height;
    const turned = dx;
    if (
      open &&
      leftX >= 0 &&
      leftX < width &&
      leftY >= 0 &&
      leftY < height &&
      data[leftY * width + leftX] === label
    ) {
      x = leftX;
      y = leftY;
      dx = dy;
      dy = 0 - turned;
    } else if (open && data[aheadY * width + aheadX] === label) {
      x = aheadX;
      y = aheadY;
    } else {
      dx = 0 - dy;
      dy = turned;
    }
  } while (x !== startX || y !== startY || dy !== -1);
  return steps;
}

/** The boundary of each piece and hole, through the midpoints of the pixel sides. */
export function traceRings(labels: LabelImage, { ringStarts }: TracedLabel): Ring[] {
  return ringStarts.map((start) => {
    const ring: Ring = { x: [], y: [] };
    follow(labels, start, ring, null);
    return ring;
  });
}

function startLabel(label: number, x: number, y: number): TracedLabel {
  return {
    label,
    firstX: x,
    firstY: y,
    area: 0,
    sumX: 0,
    sumY: 0,
    sumXX: 0,
    sumXY: 0,
    sumYY: 0,
    left: x,
    right: x,
    bottom: y,
    ringStarts: [],
    outlineSteps: 0,
  };
}

function addRun(region: TracedLabel, from: number, to: number, y: number): void {
  const length = to - from;
  const middle = (from + to - 1) / 2 - region.firstX;
  const row = y - region.firstY;
  region.area += length;
  region.sumX += length * middle;
  region.sumY += length * row;
  region.sumXX += length * (middle * middle + (length * length - 1) / 12);
  region.sumXY += length * middle * row;
  region.sumYY += length * row * row;
  region.left = Math.min(region.left, from);
  region.right = Math.max(region.right, to);
  region.bottom = y + 1;
}

function refuseOutlines(): never {
  throw new GranuloError(
    'The outlines are too long and ragged to be grains, as with noise or a texture. ' +
      'Check the segmentation settings, or measure without per-grain figures (--no-grains).',
  );
}

/** Every label that has pixels, in rising order, from one pass over the image and one round each boundary. */
export function traceLabels(labels: LabelImage): TracedLabel[] {
  const { width, height, data } = labels;
  const { rowStart, spans } = runsOfLabels(labels);
  const byLabel = new Array<TracedLabel | undefined>(labels.count + 1).fill(undefined);
  const seen = new Uint8Array(Math.ceil(data.length / 8));
  let allSteps = 0;
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const start = y * width + spans[2 * run];
      const region = (byLabel[data[start]] ??= startLabel(data[start], spans[2 * run], y));
      addRun(region, spans[2 * run], spans[2 * run + 1], y);
      if (seen[start >>> 3] & (1 << (start & 7))) continue;
      const steps = follow(labels, start, null, seen);
      region.ringStarts.push(start);
      region.outlineSteps += steps;
      allSteps += steps;
      if (region.outlineSteps > LIMITS.outlinePixelsPerGrain) refuseOutlines();
      if (region.ringStarts.length > LIMITS.piecesAndHolesPerGrain) refuseOutlines();
      if (allSteps > LIMITS.outlinePixelsPerImage) refuseOutlines();
    }
  }
  return byLabel.filter((region) => region !== undefined);
}

/** A region's centroid, and the covariance of its area about it, with each pixel a full square. */
export interface Inertia {
  x: number;
  y: number;
  xx: number;
  xy: number;
  yy: number;
}

export function inertiaOf(region: TracedLabel): Inertia {
  const { area } = region;
  const meanX = region.sumX / area;
  const meanY = region.sumY / area;
  return {
    x: region.firstX + meanX + 0.5,
    y: region.firstY + meanY + 0.5,
    xx: region.sumXX / area - meanX * meanX + 1 / 12,
    xy: region.sumXY / area - meanX * meanY,
    yy: region.sumYY / area - meanY * meanY + 1 / 12,
  };
}
