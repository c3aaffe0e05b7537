import { GranuloError } from '../../errors.js';
import { isDrawn } from '../../imaging/drawn.js';
import type { Micrograph } from '../../imaging/types.js';
import { componentsOfLabels } from '../../raster/components.js';
import { checkGrainCount, clearBoxes, renumbered } from '../../raster/labels.js';
import { areaOf } from '../../raster/regions.js';
import type { LabelImage } from '../../raster/types.js';
import { componentsUnder } from '../dropped.js';
import { fixedMinDiameter } from '../min-diameter.js';
import type { SegmentSettings } from '../options.js';
import { viewsOf } from '../paint.js';
import type { Segmentation } from '../types.js';
import { keyReader } from './values.js';

/** Numbers the values, or colours, of the field from 1 in rising order. */
function numbered(micrograph: Micrograph): LabelImage {
  const { width, height, field } = micrograph;
  const keyAt = keyReader(micrograph);
  const forEachRun = (visit: (key: number, from: number, to: number) => void): void => {
    for (let y = field.y; y < field.y + field.height; y++) {
      for (let i = y * width + field.x, end = i + field.width; i < end;) {
        const from = i++;
        const key = keyAt(from);
        while (i < end && keyAt(i) === key) i++;
        if (key !== 0) visit(key, from, i);
      }
    }
  };
  const keys = new Set<number>();
  forEachRun((key) => checkGrainCount(keys.add(key).size));
  const numbers = new Map([...keys].sort((a, b) => a - b).map((key, index) => [key, index + 1]));
  const data = new Uint16Array(width * height);
  forEachRun((key, from, to) => data.fill(numbers.get(key) ?? 0, from, to));
  return { width, height, data, count: keys.size };
}

/** The labels that have rows without them between rows with them. Label n is at n − 1. */
function scatteredOf({ runs, components }: ReturnType<typeof componentsOfLabels>): Set<number> {
  const lastRow = new Float64Array(components.count).fill(Infinity);
  const scattered = new Set<number>();
  for (let y = 0; y < runs.height; y++) {
    for (const part of components.ofRun.subarray(runs.rowStart[y], runs.rowStart[y + 1])) {
      if (lastRow[part] < y - 1) scattered.add(part);
      lastRow[part] = y;
    }
  }
  return scattered;
}

/** Reads a label image made elsewhere: 0, or black, is background, and each other value or colour is one grain. */
export function segmentFromLabels(micrograph: Micrograph, settings: SegmentSettings): Segmentation {
  const { width, height, grey, excluded } = micrograph;
  if (!isDrawn(grey, width, height)) {
    throw new GranuloError(
      'segment.method is labels, but the image has soft edges, like a photograph or a JPEG. ' +
        'Save the labels as PNG or TIFF, or use segment.method auto.',
    );
  }
  const labels = numbered(micrograph);
  const parts = componentsOfLabels(labels);
  const { areas } = parts.components;
  const scattered = scatteredOf(parts);
  const minArea = areaOf(fixedMinDiameter(settings, micrograph.pixelSizeNm) ?? 0);
  if (minArea > 0)
    labels.data.forEach((label, i) => (labels.data[i] = label > 0 && areas[label - 1] < minArea ? 0 : label));
  clearBoxes(labels.data, width, excluded);
  const warnings = [];
  if (scattered.size > 0) {
    warnings.push(
      `${scattered.size} of the ${labels.count} labels lie in separate pieces, and each is measured as one grain. ` +
        'If a value or colour is used for several grains, save the labels as a 16-bit grey image, or set segment.method: classes.',
    );
  }
  const choices = { method: 'labels', minDiameter: minArea > 0 ? settings.minDiameter : 0 };
  return {
    ...viewsOf(renumbered(labels)),
    choices,
    warnings,
    outlineWarnings: warnings,
    dropped: componentsUnder(minArea, parts, micrograph),
  };
}
