/**
 * Counts and sizes of a mask's connected parts, by kind. For gamma sizes, the sufficient statistics of an image are
 * each primitive's count, Σr and Σ log r; these are their nearest equivalents in pixels. Every grain counts alike,
 * whereas the paper's features weigh it by r³ or r⁴.
 */
import type { Mask } from '../raster/types.js';
import { componentMoments } from './tgrain-moments.js';
import type { FeatureGroup } from './types.js';

/**
 * Axis ratio from which a part is elongated. Of parts over two pixels, an upright triangle stays under 2,
 * and the stubbiest rod, of 2×5 pixels, has 2.5.
 */
const ELONGATED = 2.3;

interface SizeSums {
  count: number;
  size: number;
  logSize: number;
}

function add(tally: SizeSums, size: number): void {
  tally.count++;
  tally.size += size;
  tally.logSize += Math.log(size);
}

function means({ count, size, logSize }: SizeSums): number[] {
  return [size / count, Math.exp(logSize / count)];
}

function tgrainFeatures(mask: Mask): number[] {
  const { areas, xx, yy, xy } = componentMoments(mask);
  const compact = { count: 0, size: 0, logSize: 0 };
  const elongated = { count: 0, size: 0, logSize: 0 };
  let specks = 0;
  let pairs = 0;
  let roundness = 0;
  for (let part = 0; part < areas.length; part++) {
    const area = areas[part];
    const middle = (xx[part] + yy[part]) / 2;
    const spread = Math.sqrt(((xx[part] - yy[part]) / 2) ** 2 + xy[part] ** 2);
    if (area === 1) specks++;
    else if (area === 2 && yy[part] > 2 * xx[part]) pairs++;
    else if (middle + spread >= ELONGATED * ELONGATED * (middle - spread)) {
      // A rod's length gives its r far more finely than its area does, being many pixels where its width is few.
      add(elongated, Math.sqrt(12 * (middle + spread)));
    } else {
      add(compact, Math.sqrt(area));
      roundness += area / (4 * Math.PI * middle);
    }
  }
  const shares = [specks, pairs, elongated.count].map((count) => count / areas.length);
  return [areas.length, ...shares, ...means(compact), ...means(elongated), roundness / compact.count];
}

export const TGRAIN_FEATURES: FeatureGroup = {
  name: 'tgrain',
  needsGrains: false,
  features: [
    {
      name: 'partCount',
      label: 'number of separate parts',
      unit: '',
      formula: "The mask's 8-connected parts",
    },
    { name: 'speckShare', label: 'share of specks', unit: '', formula: 'Parts of one pixel, over all parts' },
    {
      name: 'pairShare',
      label: 'share of upright pixel pairs',
      unit: '',
      formula: 'Parts one pixel wide and two tall, over all parts',
    },
    {
      name: 'elongatedShare',
      label: 'share of rod-like grains',
      unit: '',
      formula: `Parts whose principal axes are in a ratio of ${ELONGATED} or more, over all parts`,
    },
    {
      name: 'compactSize',
      label: 'mean size of compact grains',
      unit: 'px',
      formula: 'Mean √area of the compact parts: those that are not specks, upright pairs or elongated',
    },
    {
      name: 'compactGeometricSize',
      label: 'typical size of compact grains',
      unit: 'px',
      formula: 'Geometric mean √area of the compact parts',
    },
    {
      name: 'elongatedLength',
      label: 'mean length of rod-like grains',
      unit: 'px',
      formula: 'Mean √(12 λ) of the elongated parts, where λ is the variance along the long axis',
    },
    {
      name: 'elongatedGeometricLength',
      label: 'typical length of rod-like grains',
      unit: 'px',
      formula: 'Geometric mean √(12 λ) of the elongated parts',
    },
    {
      name: 'compactRoundness',
      label: 'roundness of compact grains',
      unit: '',
      formula: 'Mean area² / (2π × polar moment) of the compact parts: 1 for a disc, 0.83 for a triangle',
    },
  ],
  compute: ({ mask }) => tgrainFeatures(mask),
};
