import { GranuloError } from '../errors.js';
import { findFeature } from '../features/registry.js';
import type { FeatureTable } from '../features/types.js';
import { isCounted, lengthUnitOf } from '../qc/quantities.js';
import type { ImageResult } from '../result/image.js';

export interface ImageTable {
  table: FeatureTable;
  /** The image behind each row. */
  images: ImageResult[];
  /** Images that were measured but cannot join the others. */
  leftOut: { image: ImageResult; reason: string }[];
  warnings: string[];
}

/** Pixel sizes closer than this are one magnification. */
const SAME_SCALE = 1.02;

/** The features that at least one image has a value for. */
export function availableFeatures(images: readonly ImageResult[]): string[] {
  const names = new Set<string>();
  for (const { features } of images)
    for (const name in features) if (features[name] !== null) names.add(name);
  return [...names];
}

/** Calibrated and uncalibrated images are never pooled: the larger group is kept. */
function keepOneUnit(images: ImageResult[], leftOut: ImageTable['leftOut']): ImageResult[] {
  const calibrated = images.filter((image) => image.pixelSizeNm !== null);
  const uncalibrated = images.filter((image) => image.pixelSizeNm === null);
  const [kept, others, reason] =
    calibrated.length >= uncalibrated.length
      ? [calibrated, uncalibrated, 'it has no pixel size, and the others have. Give it one with --pixel-size']
      : [
          uncalibrated,
          calibrated,
          'it has a pixel size, and most of the others have none. Give them one with --pixel-size',
        ];
  for (const image of others) leftOut.push({ image, reason });
  return kept;
}

function scaleWarnings(images: readonly ImageResult[], columns: readonly string[]): string[] {
  const sizes = images.map((image) => image.pixelSizeNm ?? 1).sort((a, b) => a - b);
  const inPixels = columns.filter((column) => findFeature(column)?.unit.includes('px'));
  if (inPixels.length === 0 || !(sizes[sizes.length - 1] > SAME_SCALE * sizes[0])) return [];
  return [
    `The images are at several magnifications, but ${inPixels.join(', ')} are in pixels, so the clusters may only tell magnifications apart. Use the default model, which works in physical units.`,
  ];
}

/** The chosen features of the images that can be compared with one another. */
export function featureTableOf(images: readonly ImageResult[], columns: readonly string[]): ImageTable {
  const leftOut: ImageTable['leftOut'] = [];
  const complete = images.filter((image) => {
    if (image.status !== 'ok' || !isCounted(image)) return false;
    const missing = columns.filter((column) => typeof image.features[column] !== 'number');
    if (missing.length > 0)
      leftOut.push({ image, reason: `it has too few whole grains to give ${missing.join(', ')}` });
    return missing.length === 0;
  });
  const kept = keepOneUnit(complete, leftOut);
  if (kept.length === 0) {
    throw new GranuloError(
      `No image has all of ${columns.join(', ')}. Look at the overlays to see what was found.`,
    );
  }
  const counted = kept.every((image) => image.grainCount !== null);
  const table: FeatureTable = {
    items: kept.map((image) => image.name),
    columns: [...columns],
    rows: kept.map((image) => columns.map((column) => image.features[column] ?? NaN)),
    lengthUnit: lengthUnitOf(kept[0]),
    grainCounts: counted ? kept.map((image) => (image.grainCount ?? 0) - (image.edgeGrainCount ?? 0)) : null,
    sameFields: kept.map((image) => image.sameFieldAs),
  };
  return { table, images: kept, leftOut, warnings: scaleWarnings(kept, columns) };
}
