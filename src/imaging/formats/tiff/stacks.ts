/** What the writers of stacks say of them: how many pages there are, and which show one field. */
import { z } from 'zod';
import { imageJCount, imageJStack } from '../../calibration/makers/imagej.js';
import type { StackAxes } from '../../calibration/types.js';
import { STACK_AXES } from '../same-field.js';
import { type Directory, TAG } from './directory.js';
import { descriptionsOf } from './metadata.js';

/** MetaMorph's tag has a value for each plane. */
const STK_PLANES_TAG = 33629;
const shapedSchema = z.object({
  shape: z.array(z.int().min(1)),
  axes: z.string().catch(''),
  truncated: z.boolean().catch(false),
});

export interface StackDeclaration {
  /** How many pictures like this directory's the stack holds. */
  count: number;
  /** The writer says that this directory is the only one of its stack. */
  isTruncated: boolean;
  axes: Partial<StackAxes>;
}

/** tifffile describes each series on its first page: as JSON, or as `shape=(3, 240, 320)` in early versions. */
function shapedOf(description: string): z.infer<typeof shapedSchema> | undefined {
  const early = /^shape=\(([\d, ]{1,100})\)/.exec(description);
  if (!early && !description.startsWith('{')) return undefined;
  try {
    return shapedSchema.parse(JSON.parse(early ? `{"shape":[${early[1]}]}` : description));
  } catch {
    return undefined; // some other program's text
  }
}

/** Undefined for a directory that starts no stack. */
export function stackDeclaredBy(directory: Directory): StackDeclaration | undefined {
  const descriptions = descriptionsOf(directory);
  const shaped = descriptions.map(shapedOf).find(Boolean);
  if (shaped) {
    const { shape, axes, truncated } = shaped;
    const pageSamples = [TAG.width, TAG.height, TAG.samplesPerPixel].reduce(
      (product, tag) => product * directory.number(tag, 1),
      1,
    );
    const count = shape.reduce((product, length) => product * length, 1) / pageSamples;
    if (!Number.isInteger(count) || count <= 1) return { count: 1, isTruncated: false, axes: {} };
    const spans = STACK_AXES.map(({ axis, letter }) => [axis, shape[axes.indexOf(letter)] ?? 1] as const);
    return { count, isTruncated: truncated, axes: Object.fromEntries(spans) };
  }
  const planes = directory.count(STK_PLANES_TAG);
  const count = Math.max(imageJCount(descriptions, 'images'), planes);
  const axes = imageJStack(descriptions);
  return count > 1 || Object.values(axes).some((span) => span > 1)
    ? { count, isTruncated: false, axes }
    : undefined;
}
