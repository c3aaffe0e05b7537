import { isDrawn } from '../../imaging/drawn.js';
import type { Micrograph } from '../../imaging/types.js';
import { LIMITS } from '../../limits.js';
import type { Samples } from '../../raster/types.js';

/** The two values of a two-valued image; they are equal when it is blank. */
export interface TwoValues {
  low: number;
  high: number;
}

const LOW_BITS = 0x01010101;

/** Whether every byte from `start` up to `end` is `a` or `b`, tested four at a time without branches. */
function bytesAreEither(bytes: Uint8Array, start: number, end: number, a: number, b: number): boolean {
  const difference = a ^ b;
  for (; start < end && (bytes.byteOffset + start) % 4 !== 0; start++) {
    if (bytes[start] !== a && bytes[start] !== b) return false;
  }
  if (start === end) return true;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + start, (end - start) >> 2);
  const allA = Math.imul(a, LOW_BITS);
  const tellingBit = 31 - Math.clz32(difference);
  let wrong = 0;
  for (let i = 0; i < words.length; i++) {
    // One bit tells a from b; the word must be what that bit of each byte predicts.
    const word = words[i] ^ allA;
    wrong |= word ^ Math.imul((word >>> tellingBit) & LOW_BITS, difference);
  }
  for (let i = start + 4 * words.length; i < end; i++) if (bytes[i] !== a && bytes[i] !== b) return false;
  return wrong === 0;
}

function samplesAreEither(samples: Samples, start: number, end: number, a: number, b: number): boolean {
  if (samples instanceof Uint8Array) return bytesAreEither(samples, start, end, a, b);
  for (let i = start; i < end; i++) if (samples[i] !== a && samples[i] !== b) return false;
  return true;
}

/** The values in the field when there are at most two, else null. */
export function twoValuesOf({ grey: samples, colour, width, field }: Micrograph): TwoValues | null {
  const isContiguous = field.width === width;
  const stretches = isContiguous ? 1 : field.height;
  const length = isContiguous ? width * field.height : field.width;
  const first = samples[field.y * width + field.x];
  let second = first;
  for (let stretch = 0; stretch < stretches; stretch++) {
    let start = (field.y + stretch) * width + field.x;
    const end = start + length;
    if (second === first) {
      while (start < end && samples[start] === first) start++;
      if (start === end) continue;
      second = samples[start];
    }
    if (!samplesAreEither(samples, start, end, first, second)) return null;
  }
  // Colours of equal brightness leave the grey blank.
  if (colour && second === first) return null;
  return { low: Math.min(first, second), high: Math.max(first, second) };
}

/** Tools drop some labels after numbering them; numbers this many times sparser than that are grey values. */
const MOST_SPARSE = 3;

/** Whether a picture is plainly a label image: hard-edged patches numbered 1, 2, 3 and so on, on a background of 0. */
export function looksLikeLabels({ grey, colour, width, height }: Micrograph): boolean {
  if (colour || !isDrawn(grey, width, height)) return false;
  const values = new Set<number>();
  let highest = 0;
  for (let i = 0; i < grey.length; i++) {
    if (i > 0 && grey[i] === grey[i - 1]) continue;
    if (!Number.isInteger(grey[i]) || grey[i] < 0 || values.size > LIMITS.grainsPerImage + 1) return false;
    values.add(grey[i]);
    highest = Math.max(highest, grey[i]);
  }
  return values.has(0) && highest <= MOST_SPARSE * values.size;
}
