import type { Micrograph } from '../imaging/types.js';
import { checkGrainCount, clearBoxes, renumbered } from '../raster/labels.js';
import type { LabelImage, Mask } from '../raster/types.js';
import type { Segmentation } from './types.js';

/** The two views of a finished label image. */
export function viewsOf(labels: LabelImage): Pick<Segmentation, 'mask' | 'labels'> {
  let mask: Mask | undefined;
  const maskOf = ({ width, height, data }: LabelImage): Mask => {
    const flags = new Uint8Array(data.length);
    for (let i = 0; i < data.length; i++) if (data[i] !== 0) flags[i] = 1;
    return { width, height, data: flags };
  };
  return { labels: () => labels, mask: () => (mask ??= maskOf(labels)) };
}

/** A label image of the items, each drawn by `paint`, with the excluded boxes cleared. */
export function paintAll<Item>(
  { width, height, excluded }: Micrograph,
  items: Item[],
  paint: (labels: LabelImage, label: number, item: Item) => void,
): LabelImage {
  checkGrainCount(items.length);
  const labels = { width, height, data: new Uint16Array(width * height), count: items.length };
  items.forEach((item, index) => paint(labels, index + 1, item));
  clearBoxes(labels.data, width, excluded);
  return renumbered(labels);
}
