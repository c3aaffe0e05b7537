/** The task that renders one image of a generated set, and encodes it and its truth. */
import type { Variables } from '../../emulsion/formula.js';
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { renderEmulsion } from '../../emulsion/render.js';
import type { TrueGrain } from '../../emulsion/truth.js';
import { encodeGreyPng, encodeLabelPng } from '../../imaging/encode.js';
import { randomStream } from '../../numeric/random.js';
import { encodeCalibratedTiff } from './tiff.js';

export interface GenerateJob {
  recipe: GenerateSettings;
  seed: number;
  state: Variables;
  classIndex: number;
  /** The image's place in the set. */
  index: number;
}

/** What is true of one generated image. */
export interface ImageTruth {
  /** The state, and this image's own draw of the `perImage` variables. */
  variables: Variables;
  pixelSizeNm: number | null;
  grainCount: number;
  /** Grains that cover at least one pixel centre. */
  visibleGrainCount: number;
  /** [x11, x21, x12, x22] from the true sizes, in pixels; null unless all grains are the paper's triangles and rods. */
  x: number[] | null;
}

export interface GeneratedFiles {
  extension: 'png' | 'tif';
  image: Uint8Array;
  labels: Uint8Array;
  grainsCsv: Uint8Array;
  truth: ImageTruth;
}

const GRAIN_COLUMNS = ['label', 'primitive', 'r', 'centroidX', 'centroidY', 'angle', 'touches'] as const;

/** Every cell is a number or a primitive's name, so nothing needs quoting. */
function grainsCsv(grains: readonly TrueGrain[]): Uint8Array {
  const cell = (value: string | number): string | number =>
    typeof value === 'number' ? Number(value.toPrecision(10)) : value;
  const rows = grains.map((grain) => GRAIN_COLUMNS.map((column) => cell(grain[column])));
  return Buffer.from([GRAIN_COLUMNS, ...rows].map((row) => `${row.join(',')}\n`).join(''));
}

export async function generateImage(job: GenerateJob): Promise<GeneratedFiles> {
  const { recipe, seed, state, classIndex, index } = job;
  const emulsion = renderEmulsion(recipe, classIndex, state, randomStream(seed, 'generate', 'image', index));
  const { picture, pixelSizeNm } = emulsion;
  const pixels = { width: picture.width, height: picture.height, data: picture.grey };
  const labels = emulsion.labels();
  const { variables, x, grains } = emulsion.truth();
  return {
    extension: pixelSizeNm === null ? 'png' : 'tif',
    image: pixelSizeNm === null ? await encodeGreyPng(pixels) : encodeCalibratedTiff(pixels, pixelSizeNm),
    labels: await encodeLabelPng(labels),
    grainsCsv: grainsCsv(grains),
    truth: { variables, pixelSizeNm, grainCount: grains.length, visibleGrainCount: labels.count, x },
  };
}
