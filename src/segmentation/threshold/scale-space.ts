import type { Micrograph } from '../../imaging/types.js';
import { blur } from '../../raster/blur.js';
import { intersection } from '../../raster/boxes.js';
import { sortedSample } from '../../raster/sample.js';
import type { Box, Plane } from '../../raster/types.js';
import { planeOf } from '../channel.js';
import { slopeNoise } from '../outline/edges.js';
import type { Channel, Polarity } from '../types.js';
import {
  type Background,
  backgroundOf,
  blankOutside,
  boxOnPlane,
  fillBox,
  heightsOf,
  specimenPlane,
} from './background.js';

/** A way of turning a picture into heights at which grains stand out upwards. */
export interface Preprocessing {
  channel: Channel;
  polarity: Polarity;
  background: number | 'none';
}

/** A part of the field, averaged over blocks of `bin` pixels a side. `smoothing` is in pixels of the picture. */
export interface Viewport {
  box: Box;
  bin: number;
  smoothing: number;
}

/** One channel in a view, smoothed, with the slope that noise alone gives it, in grey units a bin. */
export interface Smoothed {
  view: Viewport;
  plane: Plane;
  noise: number;
}

/** Rounding to whole grey values turns a smooth ramp into steps, whose slopes must count as noise. */
const ROUNDING_NOISE = 0.2;
/** Real-valued pictures are treated as if rounded to this many steps across their range. */
const FLOAT_STEPS = 1000;

function floatStepOf(plane: Plane): number {
  const sample = sortedSample(plane);
  return (sample[sample.length - 1] - sample[0]) / FLOAT_STEPS;
}

export const signOf = (polarity: Polarity): 1 | -1 => (polarity === 'bright' ? 1 : -1);

/** Converts a level between the units of the settings and heights, either way. Only unflattened dark grains differ. */
export function convertLevel(level: number, { polarity, background }: Preprocessing): number {
  return background === 'none' ? signOf(polarity) * level : level;
}

/** The views of one micrograph. It keeps each background, so that a level means the same in every view. */
export class ScaleSpace {
  private readonly backgrounds = new Map<string, Background>();

  constructor(readonly micrograph: Micrograph) {}

  smoothed(channel: Channel, view: Viewport): Smoothed {
    const { box, bin, smoothing } = view;
    const plane = specimenPlane(this.micrograph, channel, box, bin);
    const binVariance = (bin ** 2 - 1) / 12;
    blur(plane, Math.sqrt(Math.max(0, smoothing ** 2 - binVariance)) / bin);
    const step = this.micrograph.grey instanceof Float32Array ? floatStepOf(plane) : 1;
    // The paint outside a shape has no noise.
    const { shape } = this.micrograph;
    const specimen = shape ? { ...plane, data: plane.data.slice() } : plane;
    if (shape) blankOutside(specimen, box, bin, shape);
    return {
      view,
      plane,
      noise: Math.max(slopeNoise(specimen), (ROUNDING_NOISE * step * bin) / Math.max(1, smoothing)),
    };
  }

  /** The heights of a preprocessing; NaN where there is no specimen. To save memory, `result` may be the smoothed plane's own data. */
  heights(preprocessing: Preprocessing, { view, plane }: Smoothed, result?: Float32Array): Plane {
    const { field, excluded, shape } = this.micrograph;
    const origin = { x: view.box.x - field.x, y: view.box.y - field.y };
    const lighting = { background: this.backgroundOf(preprocessing), origin, bin: view.bin };
    const heights = heightsOf(plane, signOf(preprocessing.polarity), lighting, result);
    for (const box of excluded) fillBox(heights, boxOnPlane(box, view.box, view.bin, heights), NaN);
    if (shape) blankOutside(heights, view.box, view.bin, shape);
    return heights;
  }

  /** The unsmoothed values under a canvas on the binned field, signed so that grains stand upwards; NaN beyond the field. */
  rawUnder({ channel, polarity }: Preprocessing, bin: number, canvas: Box): Float32Array {
    const { field } = this.micrograph;
    const values = new Float32Array(canvas.width * canvas.height).fill(NaN);
    const [x, y] = [field.x + canvas.x * bin, field.y + canvas.y * bin];
    const box = intersection(field, { x, y, width: canvas.width * bin, height: canvas.height * bin });
    if (!box) return values;
    const { width, height, data } = planeOf(this.micrograph, channel, box, bin);
    const sign = signOf(polarity);
    for (let row = 0; row < height; row++) {
      const start = ((box.y - y) / bin + row) * canvas.width + (box.x - x) / bin;
      for (let column = 0; column < width; column++)
        values[start + column] = sign * data[row * width + column];
    }
    return values;
  }

  private backgroundOf({ channel, polarity, background }: Preprocessing): Background | null {
    if (background === 'none') return null;
    const key = `${channel} ${polarity} ${background}`;
    const known =
      this.backgrounds.get(key) ?? backgroundOf(this.micrograph, channel, signOf(polarity), background);
    this.backgrounds.set(key, known);
    return known;
  }
}
