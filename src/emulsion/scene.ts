/** A recipe worked out for one image: plain numbers, each checked against its range. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Random } from '../numeric/random.js';
import { sum } from '../numeric/statistics.js';
import type { Size } from '../raster/types.js';
import { evaluate, type RecipeQuantity, type Variables } from './formula.js';
import type { GreyLook } from './grey.js';
import { DISC, hexagon, type Polygon, type PrimitiveName, randomBlob, rod, TRIANGLE } from './primitives.js';
import type { GenerateSettings } from './recipe.js';

/** The grains of one kind in one image. */
export interface Population {
  primitive: PrimitiveName;
  count: number;
  drawOutline(random: Random): Polygon;
  /** r, in the image's pixels. */
  drawSize(random: Random): number;
}

export interface Scene extends Size {
  magnification: number;
  /** In radians, either way. */
  rotation: number;
  touching: number;
  populations: Population[];
  grey: GreyLook | null;
}

type GrainKind = GenerateSettings['classes'][number]['grains'][number];
type Resolve = (key: string, quantity: RecipeQuantity, least: number, most?: number) => number;

/** Allows thirds to be written as 0.333. */
const SHARE_TOLERANCE = 0.002;
/** Stands for "above 0" in ranges. */
const TINY = 1e-6;
/** A wider blur hides any grain, and takes minutes. */
const MOST_BLUR = 50;

function describe(variables: Variables): string {
  const values = Object.entries(variables).map(
    ([name, value]) => `${name} = ${Number(value.toPrecision(6))}`,
  );
  return values.length > 0 ? ` when ${values.join(', ')}` : '';
}

function resolver(variables: Variables): Resolve {
  return (key, quantity, least, most = Number.MAX_VALUE) => {
    const value = evaluate(quantity, variables);
    if (value >= least && value <= most) return value;
    const lower = least === TINY ? 'above 0' : `at least ${least}`;
    const range = most === Number.MAX_VALUE ? lower : `${lower} and at most ${most}`;
    const when = typeof quantity === 'string' ? describe(variables) : '';
    throw new GranuloError(`generate.${key} is ${Number(value.toPrecision(6))}${when}; it must be ${range}.`);
  };
}

function outlineOf({ primitive, aspect, cut }: GrainKind, resolve: Resolve): Population['drawOutline'] {
  if (primitive === 'blob') return randomBlob;
  let outline = primitive === 'disc' ? DISC : TRIANGLE;
  if (primitive === 'rod') outline = rod(aspect === undefined ? aspect : resolve('aspect', aspect, 1));
  if (primitive === 'hexagon') outline = hexagon(cut === undefined ? cut : resolve('cut', cut, 0, 0.5));
  return () => outline;
}

function sizeLawOf({ size }: GrainKind, magnification: number, resolve: Resolve): Population['drawSize'] {
  if (size.law === 'gamma') {
    const shape = resolve('size.shape', size.shape, TINY);
    const scale = magnification * resolve('size.scale', size.scale, TINY);
    return (random) => scale * random.gamma(shape);
  }
  const median = magnification * resolve('size.median', size.median, TINY);
  const sigma = resolve('size.sigma', size.sigma, 0);
  return (random) => median * Math.exp(sigma * random.normal());
}

/** Counts are rounded cumulatively, so the first kind has exactly round(share · N) grains, and all add up to N. */
function populationsOf(recipe: GenerateSettings, classIndex: number, variables: Variables): Population[] {
  const resolve = resolver(variables);
  const { grains, grainCount = recipe.grainCount } = recipe.classes[classIndex];
  const total = Math.round(resolve('grainCount', grainCount, 0, LIMITS.grainsPerImage));
  const magnification = resolve('magnification', recipe.magnification, TINY);
  const place = `classes.${classIndex}.grains`;
  const shares = grains.map(({ share }, g) => resolve(`${place}.${g}.share`, share, 0, 1));
  if (Math.abs(sum(shares) - 1) > SHARE_TOLERANCE) {
    const found = Number(sum(shares).toPrecision(6));
    throw new GranuloError(
      `The shares in generate.${place} add up to ${found}${describe(variables)}, not to 1.`,
    );
  }
  const countBefore = (g: number): number =>
    g === grains.length ? total : Math.min(total, Math.round(sum(shares.slice(0, g)) * total));
  return grains.map((kind, g) => {
    const resolveHere: Resolve = (key, ...rest) => resolve(`${place}.${g}.${key}`, ...rest);
    return {
      primitive: kind.primitive,
      count: countBefore(g + 1) - countBefore(g),
      drawOutline: outlineOf(kind, resolveHere),
      drawSize: sizeLawOf(kind, magnification, resolveHere),
    };
  });
}

export function sceneOf(recipe: GenerateSettings, classIndex: number, variables: Variables): Scene {
  const resolve = resolver(variables);
  const magnification = resolve('magnification', recipe.magnification, TINY);
  const width = Math.round(recipe.width * magnification);
  const height = Math.round(recipe.height * magnification);
  if (Math.min(width, height) < 3 || width * height > LIMITS.pixelsPerImage) {
    throw new GranuloError(
      `The recipe's frame comes to ${width}×${height} pixels; it must be at least 3×3 and hold at most ` +
        `${LIMITS.pixelsPerImage.toLocaleString('en')}. Change generate.width, height or magnification.`,
    );
  }
  const { grey } = recipe;
  return {
    width,
    height,
    magnification,
    rotation: (resolve('rotation', recipe.rotation, 0, 180) * Math.PI) / 180,
    touching: resolve('touching', recipe.touching, 0, 1),
    populations: populationsOf(recipe, classIndex, variables),
    grey: grey && {
      background: resolve('grey.background', grey.background, 0, 255),
      grain: resolve('grey.grain', grey.grain, 0, 255),
      blur: resolve('grey.blur', grey.blur, 0, MOST_BLUR),
      noise: resolve('grey.noise', grey.noise, 0, 255),
      unevenLight: resolve('grey.unevenLight', grey.unevenLight, 0, 1),
    },
  };
}
