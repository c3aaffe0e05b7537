/** Takes grains, or parts of them, out of a finished segmentation. */
import { renumbered } from '../raster/labels.js';
import { clearOutside } from '../raster/run-sets.js';
import type { Runs } from '../raster/runs.js';
import type { LabelImage } from '../raster/types.js';
import { viewsOf } from './paint.js';
import type { Segmentation } from './types.js';

/** The segmentation with only what `labels` still holds, numbered again in the same order. It takes over their memory. */
function reducedTo(segmentation: Segmentation, labels: LabelImage): Segmentation {
  const { learnt } = segmentation;
  const remains = new Uint8Array(labels.count + 1);
  for (let i = 0; learnt && i < labels.data.length; i++) remains[labels.data[i]] = 1;
  return {
    ...segmentation,
    ...viewsOf(renumbered(labels)),
    ...(learnt && {
      learnt: { ...learnt, confidences: learnt.confidences.filter((_, i) => remains[i + 1]) },
    }),
  };
}

/** Clears whatever lies outside a shape. The segmentation that is given stays as it was. */
export function cutToShape(segmentation: Segmentation, shape: Runs): Segmentation {
  const labels = segmentation.labels();
  const data = labels.data.slice();
  clearOutside(data, shape);
  return reducedTo(segmentation, { ...labels, data });
}

/** Clears the grains of these labels. The segmentation that is given stays as it was. */
export function withoutLabels(segmentation: Segmentation, gone: readonly number[]): Segmentation {
  const labels = segmentation.labels();
  const kept = Uint16Array.from({ length: labels.count + 1 }, (_, label) => label);
  for (const label of gone) kept[label] = 0;
  const data = new Uint16Array(labels.data.length);
  for (let i = 0; i < data.length; i++) data[i] = kept[labels.data[i]];
  return reducedTo(segmentation, { ...labels, data });
}
