/** Small pictures of an image's most typical grains, for the report to show what each cluster holds. */
import { typicalGrains } from '../../features/core.js';
import type { Grain } from '../../grains/types.js';
import type { Picture } from '../../imaging/types.js';
import { displayRange } from '../../imaging/view.js';

/** A cut-out is this many samples a side, and this many times as wide as its grain is long. */
export const CUT_OUT = { samples: 56, margin: 1.4 };
const GRAINS_AN_IMAGE = 2;
/** Each sample is the mean of this many points a side. */
const TAPS = 3;

export interface CutOut {
  /** Its side, in pixels of the image. */
  side: number;
  grey: Uint8Array;
}

function cutOut({ grey, width, height }: Picture, [low, high]: readonly number[], grain: Grain): CutOut {
  const { samples, margin } = CUT_OUT;
  const side = margin * grain.feretMax;
  const positions = (centre: number, length: number): Int32Array =>
    Int32Array.from({ length: samples * TAPS }, (_, i) =>
      Math.min(length - 1, Math.max(0, centre + side * ((i + 0.5) / (samples * TAPS) - 0.5))),
    );
  const [columns, rows] = [positions(grain.centroidX, width), positions(grain.centroidY, height)];
  const sums = new Float32Array(samples ** 2);
  for (let y = 0; y < rows.length; y++) {
    const row = Math.floor(y / TAPS) * samples;
    for (let x = 0; x < columns.length; x++)
      sums[row + Math.floor(x / TAPS)] += grey[rows[y] * width + columns[x]];
  }
  const shown = new Uint8ClampedArray(sums.map((total) => (0xff * (total / TAPS ** 2 - low)) / (high - low)));
  return { side, grey: new Uint8Array(shown.buffer) };
}

/** The most typical comes first. */
export function cutTypicalGrains(
  picture: Picture,
  grains: readonly Grain[],
  confidences?: Float32Array,
): CutOut[] {
  const range = displayRange(picture.grey);
  return typicalGrains(grains, confidences, GRAINS_AN_IMAGE).map((grain) => cutOut(picture, range, grain));
}
