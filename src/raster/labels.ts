import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { connectRuns } from './components.js';
import type { Region } from './regions.js';
import { type Numbered, runsOfMask } from './runs.js';
import type { Box, LabelImage, Mask } from './types.js';

/** Sets the given boxes of an image to 0. */
export function clearBoxes(data: Uint8Array | Uint16Array, width: number, boxes: readonly Box[]): void {
  for (const box of boxes) {
    const right = Math.min(width, box.x + box.width);
    for (let y = Math.max(0, box.y); y < box.y + box.height; y++) {
      data.fill(0, y * width + Math.max(0, box.x), y * width + right);
    }
  }
}

/** Closes the gaps in the numbering, in place, keeping its order. `count` is the highest number that may occur. */
export function renumbered(labels: LabelImage): LabelImage {
  const { data } = labels;
  const numbers = new Uint16Array(labels.count + 1);
  for (let i = 0; i < data.length; i++) if (data[i] !== 0) numbers[data[i]] = 1;
  let count = 0;
  for (let label = 1; label <= labels.count; label++) if (numbers[label] !== 0) numbers[label] = ++count;
  if (count < labels.count) for (let i = 0; i < data.length; i++) data[i] = numbers[data[i]];
  return { ...labels, count };
}

/** Paints a region whose pixels are the image's own, counted from `origin`. Pixels already taken are left. */
export function paintRegion(
  labels: Pick<Numbered, 'width' | 'data'>,
  label: number,
  region: Region,
  origin: { x: number; y: number },
): void {
  const { width, height, data } = region;
  for (let y = 1; y < height - 1; y++) {
    const start = (origin.y + region.y + y) * labels.width + origin.x + region.x;
    for (let x = 1; x < width - 1; x++) if (data[y * width + x] !== 0) labels.data[start + x] ||= label;
  }
}

export function eraseRegion(labels: LabelImage, { x, y, width, height, data }: Region): void {
  for (let row = 1; row < height - 1; row++) {
    const start = (y + row) * labels.width + x;
    for (let column = 1; column < width - 1; column++)
      if (data[row * width + column] !== 0) labels.data[start + column] = 0;
  }
}

/** The index in the whole image of a region's first pixel. */
export function firstPixelOf({ x, y, width, data }: Region, imageWidth: number): number {
  return (y + 1) * imageWidth + x + data.indexOf(1) - width;
}

/** The label of a region that `regionsOfLabels` gave. */
export function labelUnder(labels: LabelImage, region: Region): number {
  return labels.data[firstPixelOf(region, labels.width)];
}

/** Refuses more grains than a label image can number. */
export function checkGrainCount(count: number): void {
  if (count <= LIMITS.grainsPerImage) return;
  throw new GranuloError(
    `The image holds more than ${LIMITS.grainsPerImage} separate objects, the most that can be measured. ` +
      'If they are noise, raise segment.minDiameter; if they are grains, crop the image or cut it into tiles.',
  );
}

/** Numbers the 8-connected parts of a mask, in the order in which a raster scan meets them. */
export function labelComponents(mask: Mask): LabelImage {
  const runs = runsOfMask(mask);
  const { width, height, rowStart, spans } = runs;
  const { count, ofRun } = connectRuns(runs);
  checkGrainCount(count);
  const data = new Uint16Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const label = ofRun[run] + 1;
      for (let i = y * width + spans[2 * run], end = y * width + spans[2 * run + 1]; i < end; i++)
        data[i] = label;
    }
  }
  return { width, height, data, count };
}
