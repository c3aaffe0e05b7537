import { isDeepStrictEqual } from 'node:util';
import { GranuloError } from '../../errors.js';
import { median } from '../../numeric/quantiles.js';
import { VERSION } from '../../package.js';
import type { ImageResult } from '../../result/image.js';
import { outlinersOf } from './outliners.js';
import type { Result } from '../../result/schema.js';
import { choosesOutliner } from '../../segmentation/options.js';
import { counted } from '../../words.js';
import { filterOf } from '../filter.js';
import type { Lot } from '../schema.js';
import { formatNumber, listed } from '../verdict/wording.js';
import { OTHER_MAGNIFICATION } from '../warnings.js';

/** A result read from a file, under the name by which the user gave it. */
export interface StoredResult {
  name: string;
  result: Result;
}

export interface StoredLot {
  lot: Lot;
  from: StoredResult;
}

/** The measured lots of stored results, in the order given. A result named twice counts once. */
export function storedLots(references: readonly StoredResult[]): StoredLot[] {
  const distinct = references.filter(
    ({ result }, index) => references.findIndex((other) => other.result.id === result.id) === index,
  );
  return distinct.flatMap((from) => {
    const lots = from.result.qc?.lots.filter((lot) => lot.usedImageCount > 0) ?? [];
    if (lots.length === 0) {
      throw new GranuloError(
        `The reference ${from.name} holds no lot statistics. Make it with \`granulo run\`.`,
      );
    }
    return lots.map((lot) => ({ lot, from }));
  });
}

/** Settings that change which grains are found. The pixel size and the method are compared by what they came to instead. */
function measuringSettings(pipeline: Record<string, unknown>): Map<string, unknown> {
  const entries = ['read', 'segment'].flatMap((stage) =>
    Object.entries(pipeline[stage] ?? {}).map(([key, value]) => [`${stage}.${key}`, value] as const),
  );
  const telling = entries.filter(
    ([key, value]) => !key.startsWith('read.pixelSize') && !choosesOutliner(key, value),
  );
  // A result from before `read.region` has none, and is taken to have had the default.
  return new Map([['read.region', 'auto'], ...telling, ['measure.keep', filterOf(pipeline)]]);
}

function changedSettings(ours: Record<string, unknown>, theirs: Record<string, unknown>): string[] {
  const [a, b] = [measuringSettings(ours), measuringSettings(theirs)];
  return [...new Set([...a.keys(), ...b.keys()])].filter((key) => !isDeepStrictEqual(a.get(key), b.get(key)));
}

function typicalPixelSize(images: readonly ImageResult[]): number {
  return median(images.flatMap((image) => image.pixelSizeNm ?? []));
}

/** Every way in which a stored result was not measured like this run. */
export function comparabilityWarnings(
  { name, result }: StoredResult,
  images: readonly ImageResult[],
  pipeline: Record<string, unknown> | undefined,
): string[] {
  const warnings: string[] = [];
  const consequence = 'Differences from it may come from the method, not the material.';
  const changed = pipeline ? changedSettings(pipeline, result.pipeline) : [];
  if (changed.length > 0) {
    warnings.push(
      `The reference ${name} was measured with other settings (${listed(changed)}). ${consequence}`,
    );
  }
  const [now, then] = [listed(outlinersOf(images)), listed(outlinersOf(result.images))];
  if (now && then && now !== then) {
    warnings.push(
      `The reference ${name} was outlined by ${then}, and this run by ${now}. ${consequence} ` +
        'Measure the reference again, or set segment.method and segment.weights to match it.',
    );
  }
  if (result.granuloVersion !== VERSION) {
    warnings.push(`The reference ${name} was measured by granulo ${result.granuloVersion}. ${consequence}`);
  }
  const [ours, theirs] = [typicalPixelSize(images), typicalPixelSize(result.images)];
  if (Math.max(ours / theirs, theirs / ours) > OTHER_MAGNIFICATION) {
    warnings.push(
      `The reference ${name} was imaged at ${formatNumber(theirs)} nm a pixel, and this run at ${formatNumber(ours)}. ${consequence}`,
    );
  }
  const hashes = new Set(result.images.map((image) => image.sha256));
  const shared = images.filter((image) => image.sha256 !== null && hashes.has(image.sha256)).length;
  if (shared > 0) {
    warnings.push(
      `The reference ${name} shares ${counted(shared, 'image')} with this run, so the two are not independent.`,
    );
  }
  return warnings;
}
