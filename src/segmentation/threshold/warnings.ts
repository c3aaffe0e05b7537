import { median, quantile } from '../../numeric/quantiles.js';
import { rangeIn } from '../../raster/regions.js';
import type { Plane } from '../../raster/types.js';
import { FEW_GRAINS } from '../warnings.js';
import type { Candidate } from './specks.js';

/** Edges less than this many times steeper than the noise wander by a good part of their width. */
const WEAK_EDGE = 7;
/** A blurred point has a peakedness of 0.72, and a sharp, flat grain has one near 0. */
const BLURRED_PEAK = 0.62;
/** Past this ratio of D90 to D10, a fine grain that leans on a coarse one makes no neck to cut at. */
const BROAD_SIZES = 4;

/** The doubt that faint edges raise. */
export function edgeWarnings(edgeToNoise: number): string[] {
  if (!(edgeToNoise < WEAK_EDGE)) return [];
  return [
    `Edges are weak: the typical one is only ${edgeToNoise.toFixed(1)} times as steep as the noise or texture. ` +
      'Grains may be missed or invented; check the overlay.',
  ];
}

/** How far a grain's top stands above its outline, as a share of what its edge's slope would reach over its radius. */
function peakedness({ region, levelAt, length, slope }: Candidate, heights: Plane, bin: number): number {
  const edge = levelAt(region.x + region.width / 2, region.y + region.height / 2);
  return (rangeIn(region, heights).highest - edge) / ((bin * slope * 2 * region.area) / length);
}

/** The doubt that grains no wider than the blur raise: each then looks as wide as the blur. */
export function blurWarnings(grains: Candidate[], heights: Plane, bin: number): string[] {
  const shares = grains.map((grain) => peakedness(grain, heights, bin)).filter(Number.isFinite);
  if (shares.length === 0 || median(shares) < BLURRED_PEAK) return [];
  return [
    'Most grains are hardly wider than the blur of their edges, so their sizes may be too large. ' +
      'Use a higher magnification, a sharper focus or a longer exposure.',
  ];
}

/** The doubt that a crowded field of coarse and fine grains raises. `objects` includes those too small to keep. */
export function crowdingWarnings(objects: Candidate[]): string[] {
  const diameters = objects.map(({ diameter }) => diameter);
  const isBroad = quantile(diameters, 0.9) > BROAD_SIZES * quantile(diameters, 0.1);
  const touching = objects.filter(({ cutShare }) => cutShare > 0).length;
  if (!isBroad || 2 * touching <= objects.length || objects.length < FEW_GRAINS) return [];
  return [
    'Coarse and fine grains are crowded together, so some fines may be missed and sizes by number may be too large. ' +
      'Use sizes by area or volume, or disperse the sample.',
  ];
}

/** The doubt that dropping many sharp-edged objects raises: they may be a population of fines. */
export function speckWarnings(dropped: number, kept: number, minDiameter: number): string[] {
  if (dropped <= Math.max(kept, FEW_GRAINS)) return [];
  return [
    `${dropped} objects under ${minDiameter} pixels wide were dropped as specks, and ${kept} kept. ` +
      'If they are grains, lower segment.minDiameter.',
  ];
}
