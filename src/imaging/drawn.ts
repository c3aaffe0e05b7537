import type { RawSamples } from './formats/raster.js';
import type { Picture } from './types.js';

const SAMPLED_ROWS = 32;
/** Enlarging a picture without interpolation repeats each pixel up to this many times. */
const LONGEST_RAMP_STEP = 3;
/** Noise alone makes a third of the steps part of a ramp; slivers between touching labels make a few in a hundred. */
const MOST_RAMPS = 0.1;

/**
 * Whether a picture is made of flat patches with hard edges, as masks and label images are.
 * A camera's pictures pass through in-between values. Looks at a few rows only.
 */
export function isDrawn(samples: RawSamples, width: number, height: number): boolean {
  const rowStep = Math.ceil(height / SAMPLED_ROWS);
  let [steps, ramps] = [0, 0];
  for (let y = rowStep >> 1; y < height; y += rowStep) {
    let lastStepAt = -LONGEST_RAMP_STEP;
    let wasRising = false;
    for (let x = 1, i = y * width + 1; x < width; x++, i++) {
      if (samples[i] === samples[i - 1]) continue;
      const isRising = samples[i] > samples[i - 1];
      if (isRising === wasRising && x - lastStepAt <= LONGEST_RAMP_STEP) ramps++;
      steps++;
      lastStepAt = x;
      wasRising = isRising;
    }
  }
  return ramps <= MOST_RAMPS * steps;
}

/** Ground, boundary and two kinds of grain. */
const MOST_FLAT_VALUES = 4;

function hasFewValues({ grey, width, height }: Picture): boolean {
  const rowStep = Math.ceil(height / SAMPLED_ROWS);
  const values = new Set<number>();
  for (let y = rowStep >> 1; y < height && values.size <= MOST_FLAT_VALUES; y += rowStep)
    for (let i = y * width, end = i + width; i < end; i++) if (grey[i] !== grey[i - 1]) values.add(grey[i]);
  return values.size <= MOST_FLAT_VALUES;
}

/** Several steps ask this of each picture, which in a folder of masks adds up. */
const answers = new WeakMap<Picture['grey'], boolean>();

/** Whether a picture is drawn, or has so few values that it is a class mask, whose thin rims can pass for ramps. */
export function isMaskLike(picture: Picture): boolean {
  const { grey, width, height } = picture;
  const answer = answers.get(grey) ?? (hasFewValues(picture) || isDrawn(grey, width, height));
  answers.set(grey, answer);
  return answer;
}
