import { grouped } from '../collections.js';
import type { GrainSample } from '../grains/types.js';
import type { ImageResult } from '../result/image.js';
import { type LengthUnit, lengthUnitOf } from './quantities.js';
import type { Lot } from './schema.js';

/** One image's part in a lot's figures, in the lot's unit. */
export interface Field {
  name: string;
  /** The length of a pixel. */
  scale: number;
  area: number;
  coverage: number;
  /** Null when it holds no whole grain, or grains were not measured. */
  sample: GrainSample | null;
}

/** The images of one lot, and those among them that may be pooled. */
export interface Members {
  name: string;
  unit: LengthUnit;
  images: ImageResult[];
  fields: Field[];
  flaggedImages: Lot['flaggedImages'];
}

/** The unit of most measured images; nm on a tie. */
function majorityUnit(images: readonly ImageResult[]): LengthUnit {
  const measured = images.filter((image) => image.status !== 'failed');
  const calibrated = measured.filter((image) => lengthUnitOf(image) === 'nm').length;
  return calibrated > 0 && 2 * calibrated >= measured.length ? 'nm' : 'px';
}

function flagOf(image: ImageResult, unit: LengthUnit): keyof Lot['flaggedImages'] | null {
  if (image.status !== 'ok') return image.status;
  if (lengthUnitOf(image) !== unit) return 'leftOut';
  return image.warnings.length > 0 ? 'doubtful' : null;
}

function membersOf(name: string, images: ImageResult[], samples: (GrainSample | null)[]): Members {
  const unit = majorityUnit(images);
  const flaggedImages = { failed: 0, empty: 0, leftOut: 0, doubtful: 0 };
  const fields: Field[] = [];
  images.forEach((image, index) => {
    const flag = flagOf(image, unit);
    if (flag) flaggedImages[flag]++;
    // An empty image stays in: it is a field of density zero.
    if (image.status === 'failed' || lengthUnitOf(image) !== unit || !image.fieldArea) return;
    const scale = image.pixelSizeNm ?? 1;
    const sample = samples[index];
    fields.push({
      name: image.name,
      scale,
      area: image.fieldArea * scale ** 2,
      coverage: image.coverage ?? 0,
      sample: sample && sample.weight.length > 0 ? sample : null,
    });
  });
  return { name, unit, images, fields, flaggedImages };
}

/** Groups images by lot, in order of first appearance. Calibrated and uncalibrated images are never pooled. */
export function groupIntoLots(
  images: readonly ImageResult[],
  samples: readonly (GrainSample | null)[],
): Members[] {
  const rowsOfLot = grouped(images.map(({ lot }, row) => [lot, row]));
  const pick = <T>(all: readonly T[], rows: number[]): T[] => rows.map((row) => all[row]);
  return Array.from(rowsOfLot, ([name, rows]) => membersOf(name, pick(images, rows), pick(samples, rows)));
}

/** The measured images of a lot that repeat an earlier one, byte for byte. */
export function copiesIn({ images }: Members): ImageResult[] {
  const seen = new Set<string>();
  return images.filter(({ sha256, page, status }) => {
    const key = `${sha256}:${page}`;
    const repeated = status === 'ok' && sha256 !== null && seen.has(key);
    seen.add(key);
    return repeated;
  });
}

export function countGrains(fields: readonly Field[]): number {
  return fields.reduce((count, field) => count + (field.sample?.weight.length ?? 0), 0);
}
