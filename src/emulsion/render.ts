import type { Picture } from '../imaging/types.js';
import type { Random } from '../numeric/random.js';
import { parseLengthNm } from '../numeric/units.js';
import type { LabelImage, Mask } from '../raster/types.js';
import type { Variables } from './formula.js';
import { renderGrey } from './grey.js';
import { layOut, paintGrain } from './layout.js';
import type { GenerateSettings } from './recipe.js';
import { sceneOf } from './scene.js';
import { exactX, trueGrains, trueLabels, type Truth } from './truth.js';
import { drawVariables } from './variables.js';

/** One synthetic image. Its labels and truth cost nothing until they are asked for. */
export interface Emulsion {
  /** 8-bit. Without grey rendering it shares its pixels with `mask`. */
  picture: Picture & { grey: Uint8Array };
  /** The true grain pixels: 255 on 0. */
  mask: Mask;
  pixelSizeNm: number | null;
  labels(): LabelImage;
  truth(): Truth;
}

const WHITE = 255;

/**
 * Renders one image of a class (from 0) in a state, such as `{ rho: 0.5, theta: 1.75 }`.
 * Throws a GranuloError when a parameter is out of range, or when the frame cannot hold the grains.
 */
export function renderEmulsion(
  recipe: GenerateSettings,
  classIndex: number,
  state: Variables,
  random: Random,
): Emulsion {
  const variables = { ...state, ...drawVariables(Object.entries(recipe.perImage), random) };
  const scene = sceneOf(recipe, classIndex, variables);
  const layout = layOut(scene, random);
  const { width, height } = scene;
  const mask = { width, height, data: new Uint8Array(width * height) };
  for (let grain = 0; grain < layout.sizes.length; grain++)
    paintGrain(layout, grain, mask.data, width, WHITE);
  return {
    picture: {
      width,
      height,
      grey: scene.grey ? renderGrey(mask, scene.grey, random) : mask.data,
      colour: null,
    },
    mask,
    pixelSizeNm: recipe.pixelSize === null ? null : parseLengthNm(recipe.pixelSize) / scene.magnification,
    labels: () => trueLabels(scene, layout),
    truth: () => ({
      variables,
      x: exactX(recipe.classes[classIndex].grains, layout),
      grains: trueGrains(scene, layout),
    }),
  };
}
