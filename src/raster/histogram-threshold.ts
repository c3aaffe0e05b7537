import { createRequire } from 'node:module';
import type * as ImageJs from 'image-js';
import type { Plane } from './types.js';

/** The histogram thresholds of image-js. */
export const HISTOGRAM_THRESHOLDS = [
  'huang',
  'intermodes',
  'isodata',
  'li',
  'max-entropy',
  'mean',
  'min-error',
  'minimum',
  'moments',
  'otsu',
  'percentile',
  'renyi-entropy',
  'shanbhag',
  'triangle',
  'yen',
] as const;

export type HistogramThreshold = (typeof HISTOGRAM_THRESHOLDS)[number];

const TOP_STEP = 255;

/** image-js takes half a second to load, so it is loaded here, on first use. */
function imageJs(): typeof ImageJs {
  return createRequire(import.meta.url)('image-js') as typeof ImageJs;
}

/**
 * A histogram threshold from image-js, on 256 steps across the plane's range, in the plane's own units.
 * It lies midway between two steps. With `sign` −1 the plane holds negated values, and the histogram is turned back.
 */
export function histogramThreshold({ data }: Plane, name: HistogramThreshold, sign: 1 | -1 = 1): number {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < data.length; i++) {
    if (sign * data[i] < low) low = sign * data[i];
    if (sign * data[i] > high) high = sign * data[i];
  }
  if (!(high > low)) return sign * high;
  const step = (high - low) / TOP_STEP;
  const steps = new Uint8Array(data.length);
  let count = 0;
  for (let i = 0; i < data.length; i++)
    if (!Number.isNaN(data[i])) steps[count++] = Math.round((sign * data[i] - low) / step);
  const { Image, computeThreshold } = imageJs();
  const algorithm = name.replace(/-./, (dash) => dash[1].toUpperCase()) as ImageJs.ThresholdAlgorithm;
  const threshold = computeThreshold(
    new Image(count, 1, { colorModel: 'GREY', data: steps.subarray(0, count) }),
    { algorithm },
  );
  return sign * (low + (threshold + 0.5) * step);
}
