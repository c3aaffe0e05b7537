import { orderStatistic } from '../../numeric/quantiles.js';
import type { Region } from '../../raster/regions.js';
import { sortedSample } from '../../raster/sample.js';
import type { Plane } from '../../raster/types.js';

/** What the picture says of a region's outline. */
export interface Edge {
  /** The length that borders the background, in pixels. */
  length: number;
  /** The mean downward slope across that length, in grey units a pixel. */
  slope: number;
  /** The share of the outline that is no edge: it runs along the frame, or cuts through bright pixels. */
  cutShare: number;
  /** 1 for any convex shape, and less the more the outline winds; holes count. */
  smoothness: number;
  /** Near 1 when the edge is as steep all round, and near 0 when it is steep in one place only. */
  evenness: number;
}

/** An outline of random direction crosses 4/π pixel sides for each pixel of its length. */
const LENGTH_PER_SIDE = Math.PI / 4;

/** Measures the outline of a region. Where the pixel outside it is above `level`, the outline is a cut. */
export function edgeOf(region: Region, heights: Plane, level: number): Edge {
  const { width, height, data } = region;
  const values = heights.data;
  let sides = 0;
  let cuts = 0;
  let drop = 0;
  let squares = 0;
  const cross = (inside: number, outside: number, isInFrame: boolean): void => {
    if (isInFrame && values[outside] <= level) {
      sides++;
      drop += values[inside] - values[outside];
      squares += (values[inside] - values[outside]) ** 2;
    } else {
      cuts++;
    }
  };
  for (let y = 1; y < height - 1; y++) {
    const row = region.y + y;
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      if (data[i] === 0 || (data[i - 1] & data[i + 1] & data[i - width] & data[i + width]) === 1) continue;
      const column = region.x + x;
      const at = row * heights.width + column;
      if (data[i - 1] === 0) cross(at, at - 1, column > 0);
      if (data[i + 1] === 0) cross(at, at + 1, column < heights.width - 1);
      if (data[i - width] === 0) cross(at, at - heights.width, row > 0);
      if (data[i + width] === 0) cross(at, at + heights.width, row < heights.height - 1);
    }
  }
  const length = sides * LENGTH_PER_SIDE;
  // A convex shape has as many pixel sides as its bounding box.
  const smoothness = (2 * (width + height - 4)) / (sides + cuts);
  return {
    length,
    slope: sides > 0 ? drop / length : 0,
    cutShare: cuts / (sides + cuts),
    smoothness,
    evenness: drop ** 2 / (sides * squares) || 0,
  };
}

/** Noise is read from this flattest share of a plane, which is free of edges even among packed grains. */
const FLAT_SHARE = 0.1;

/**
 * The standard deviation that noise gives the slope along one axis; the slope's magnitude then has a Rayleigh law.
 * Perfectly flat pixels are clipped or painted, and are passed over.
 */
export function slopeNoise(plane: Plane): number {
  const { width, data } = plane;
  const slopes = sortedSample(
    plane,
    (i) => Math.sqrt((data[i + 1] - data[i]) ** 2 + (data[i + width] - data[i]) ** 2) || NaN,
  );
  return (orderStatistic(slopes, FLAT_SHARE) ?? 0) / Math.sqrt(-2 * Math.log(1 - FLAT_SHARE));
}
