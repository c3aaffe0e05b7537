import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { boundsOf, componentsOfLabels } from '../raster/components.js';
import type { Ring } from '../raster/ring.js';
import type { Box, LabelImage } from '../raster/types.js';

/** The pixels of one label. */
export interface TracedLabel {
  label: number;
  area: number;
  bounds: Box;
  /** The first pixel's column. Sums are over pixel centres, measured from that pixel to keep them exact. */
  firstX: number;
  sums: Record<'x' | 'y' | 'xx' | 'xy' | 'yy', number>;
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

function addRun({ sums, firstX, bounds }: TracedLabel, from: number, to: number, y: number): void {
  const length = to - from;
  const middle = (from + to - 1) / 2 - firstX;
  const row = y - bounds.y;
  sums.x += length * middle;
  sums.y += length * row;
  sums.xx += length * (middle * middle + (length * length - 1) / 12);
  sums.xy += length * middle * row;
  sums.yy += length * row * row;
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
  const { runs, components } = componentsOfLabels(labels);
  const { rowStart, spans } = runs;
  const boxOf = boundsOf(runs, components);
  const byLabel = new Array<TracedLabel | undefined>(labels.count).fill(undefined);
  const seen = new Uint8Array(Math.ceil(data.length / 8));
  let allSteps = 0;
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const start = y * width + spans[2 * run];
      const part = components.ofRun[run];
      const region = (byLabel[part] ??= {
        label: part + 1,
        area: components.areas[part],
        bounds: boxOf(part),
        firstX: spans[2 * run],
        sums: { x: 0, y: 0, xx: 0, xy: 0, yy: 0 },
        ringStarts: [],
        outlineSteps: 0,
      });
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

export function inertiaOf({ area, bounds, firstX, sums }: TracedLabel): Inertia {
  const [meanX, meanY] = [sums.x / area, sums.y / area];
  return {
    x: firstX + meanX + 0.5,
    y: bounds.y + meanY + 0.5,
    xx: sums.xx / area - meanX * meanX + 1 / 12,
    xy: sums.xy / area - meanX * meanY,
    yy: sums.yy / area - meanY * meanY + 1 / 12,
  };
}
