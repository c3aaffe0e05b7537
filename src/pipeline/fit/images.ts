/** The task that renders images for a fit, and measures them as files are measured. */
import type { Variables } from '../../emulsion/formula.js';
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { renderEmulsion } from '../../emulsion/render.js';
import { micrographOf } from '../../imaging/micrograph.js';
import { randomStream } from '../../numeric/random.js';
import { measureImage } from '../measure/image.js';
import type { ImageValues } from '../measure/records.js';
import type { Pipeline } from '../settings/schema.js';

export interface FitJob {
  stages: Pick<Pipeline, 'seed' | 'read' | 'segment' | 'measure'> & { generate: GenerateSettings };
  classIndex: number;
  images: { index: number; state: Variables }[];
}

export type FitImage = Pick<ImageValues, 'features' | 'pixelSizeNm' | 'weightsSha256'>;

export async function measureFitImages({ stages, classIndex, images }: FitJob): Promise<FitImage[]> {
  // Neither changes a feature: grains are still measured where one needs them.
  const measure = { ...stages.measure, grains: false, diagonals: false };
  const measured: FitImage[] = [];
  for (const { index, state } of images) {
    const random = randomStream(stages.seed, 'fit', 'image', classIndex, index);
    const { picture, pixelSizeNm } = renderEmulsion(stages.generate, classIndex, state, random);
    const read = micrographOf(picture, stages.read);
    const micrograph = pixelSizeNm !== null && stages.read.metadata ? { ...read, pixelSizeNm } : read;
    const { values } = await measureImage(micrograph, { segment: stages.segment, measure });
    measured.push({
      features: values.features,
      pixelSizeNm: micrograph.pixelSizeNm,
      weightsSha256: values.weightsSha256,
    });
  }
  return measured;
}
