/** Draws the grains of a scene and places them, the largest first. No size is ever redrawn or dropped. */
import { GranuloError } from '../errors.js';
import type { Random } from '../numeric/random.js';
import { Frame } from './frame.js';
import type { Scene } from './scene.js';
import { SPAN, Stamps } from './stamps.js';
import { choosePartners, joinPair } from './touching.js';

/** The grains of one image, a column a property, largest first. */
export interface GrainLayout {
  /** Indices into the scene's populations. */
  populations: Int32Array;
  sizes: Float64Array;
  /** In radians, anticlockwise. */
  angles: Float64Array;
  /** Centroids, in pixels from the frame's top left corner. */
  xs: Float64Array;
  ys: Float64Array;
  /** The grain that each touches, or −1. */
  partners: Int32Array;
  stamps: Stamps;
}

/** Keeps a centroid's sub-pixel offset below 1 after its whole-pixel position is added in floating point. */
const OFFSET_STEPS = 2 ** 20;

function drawSizes({ populations }: Scene, random: Random): Pick<GrainLayout, 'populations' | 'sizes'> {
  const ascending = populations.map(({ count, drawSize }) => {
    const sizes = new Float64Array(count);
    for (let i = 0; i < count; i++) sizes[i] = drawSize(random);
    return sizes.sort();
  });
  const next = populations.map(({ count }) => count - 1);
  const total = populations.reduce((grains, { count }) => grains + count, 0);
  const merged = { populations: new Int32Array(total), sizes: new Float64Array(total).fill(-1) };
  for (let grain = 0; grain < total; grain++) {
    for (let p = 0; p < next.length; p++) {
      if (next[p] < 0 || ascending[p][next[p]] <= merged.sizes[grain]) continue;
      merged.sizes[grain] = ascending[p][next[p]];
      merged.populations[grain] = p;
    }
    next[merged.populations[grain]]--;
  }
  return merged;
}

function cannotHold({ width, height }: Scene, sizes: Float64Array, grain: number): GranuloError {
  const cover = Math.round((100 * sizes.reduce((area, r) => area + r * r, 0)) / (width * height));
  return new GranuloError(
    `A frame of ${width}×${height} pixels cannot hold these ${sizes.length} grains, which would cover ${cover}% of it: ` +
      `there is no room for grain ${grain + 1} by size (r = ${Number(sizes[grain].toPrecision(3))} pixels). ` +
      'Raise generate.width and height, or lower the grain count or sizes.',
  );
}

/** Each grain's sub-pixel offset is drawn once: were it redrawn with the position, crowding would shrink grains. */
function drawGrains(scene: Scene, random: Random): GrainLayout {
  const { populations, sizes } = drawSizes(scene, random);
  const total = sizes.length;
  const [angles, xs, ys] = [new Float64Array(total), new Float64Array(total), new Float64Array(total)];
  const stamps = new Stamps(total);
  const reach = Math.max(scene.width, scene.height);
  let room = scene.width * scene.height;
  for (let g = 0; g < total; g++) {
    const outline = scene.populations[populations[g]].drawOutline(random);
    if (scene.rotation > 0) angles[g] = scene.rotation * (2 * random.uniform() - 1);
    const offsets = random.uniform() * OFFSET_STEPS;
    xs[g] = (Math.floor(offsets) + 0.5) / OFFSET_STEPS;
    ys[g] = (Math.floor((offsets - Math.floor(offsets)) * OFFSET_STEPS) + 0.5) / OFFSET_STEPS;
    room -= sizes[g] * sizes[g];
    if (room < 0 || !stamps.add(outline, sizes[g], angles[g], xs[g], ys[g], reach)) {
      throw cannotHold(scene, sizes, g);
    }
  }
  return {
    populations,
    sizes,
    angles,
    xs,
    ys,
    stamps,
    partners: choosePartners(stamps, scene.touching, random),
  };
}

export function layOut(scene: Scene, random: Random): GrainLayout {
  const layout = drawGrains(scene, random);
  const { sizes, xs, ys, partners, stamps } = layout;
  const frame = new Frame(scene.width, scene.height);
  for (let g = 0; g < sizes.length; g++) {
    const partner = partners[g];
    if (partner < 0) {
      if (!frame.place(stamps.spans, stamps.starts[g], stamps.starts[g + 1], random)) {
        throw cannotHold(scene, sizes, g);
      }
    } else if (partner > g) {
      const { spans, dx, dy } = joinPair(stamps, g, partner, random);
      if (!frame.place(spans, 0, spans.length, random)) throw cannotHold(scene, sizes, g);
      xs[partner] += frame.x + dx;
      ys[partner] += frame.y + dy;
    } else continue;
    xs[g] += frame.x;
    ys[g] += frame.y;
  }
  return layout;
}

/** Sets the pixels of one placed grain to `value`. */
export function paintGrain(
  { stamps, xs, ys }: GrainLayout,
  grain: number,
  pixels: Uint8Array | Uint16Array,
  width: number,
  value: number,
): void {
  const { spans, starts } = stamps;
  const origin = (Math.floor(ys[grain]) * width + Math.floor(xs[grain])) | 0;
  for (let at = starts[grain]; at < starts[grain + 1]; at += SPAN) {
    const row = origin + spans[at] * width;
    for (let i = row + spans[at + 1], last = row + spans[at + 2]; i <= last; i++) pixels[i] = value;
  }
}
