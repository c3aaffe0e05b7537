import { shuffledLabels } from '../clustering/rivals/chance.js';
import type { Variables } from '../emulsion/formula.js';
import type { GenerateSettings } from '../emulsion/recipe.js';
import { renderEmulsion } from '../emulsion/render.js';
import { micrographOf } from '../imaging/micrograph.js';
import type { Random } from '../numeric/random.js';
import { measureImage } from '../pipeline/measure/image.js';
import type { ImageValues } from '../pipeline/measure/records.js';
import type { Pipeline } from '../pipeline/settings/schema.js';

/** The stages that take a recipe to measurements. */
export type ImagingStages = Pick<Pipeline, 'read' | 'segment' | 'measure'> & { generate: GenerateSettings };

/**
 * Renders a set of images in one state, `sizes[k]` of class k in random order, and measures their pixels as those
 * of files are measured. `truth` holds the classes, from 0.
 */
export async function measuredSet(
  stages: ImagingStages,
  state: Variables,
  sizes: readonly number[],
  random: Random,
): Promise<{ images: ImageValues[]; truth: number[] }> {
  const truth = shuffledLabels(sizes, random);
  const images: ImageValues[] = [];
  for (const classIndex of truth) {
    const { picture } = renderEmulsion(stages.generate, classIndex, state, random);
    images.push((await measureImage(micrographOf(picture, stages.read), stages)).values);
  }
  return { images, truth };
}
