/** One number for each grey value or colour of a drawn image. */
import type { Picture } from '../../imaging/types.js';

/** A grey value, a colour such as `#ff8000`, or `none`. */
export type ClassValue = number | string;

/** Colours are keyed as three digits in this base, which is exact for 16-bit planes. */
const COLOUR_BASE = 65_536;

const keyOfColour = (red: number, green: number, blue: number): number =>
  (red * COLOUR_BASE + green) * COLOUR_BASE + blue;

/** Gives the key of the pixel at an index. */
export function keyReader({ grey, colour }: Picture): (i: number) => number {
  if (!colour) return (i) => grey[i];
  const [red, green, blue] = colour;
  return (i) => keyOfColour(red[i], green[i], blue[i]);
}

/** What one step of a colour, as it is written, is in the planes. */
const stepOf = ({ grey }: Picture): number => (grey instanceof Uint16Array ? 257 : 1);

export function valueOf(key: number, picture: Picture): ClassValue {
  if (!picture.colour) return key;
  const digits = [2, 1, 0].map((power) => Math.floor(key / COLOUR_BASE ** power) % COLOUR_BASE);
  return `#${digits
    .map((digit) =>
      Math.round(digit / stepOf(picture))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

/** NaN when no pixel can have the value. A grey may be written either way, since a file is grey unless it shows some colour. */
export function keyOf(value: ClassValue, picture: Picture): number {
  const [red, green, blue] =
    typeof value === 'number'
      ? [value, value, value]
      : [1, 3, 5].map((at) => parseInt(value.slice(at, at + 2), 16) * stepOf(picture));
  if (picture.colour) return keyOfColour(red, green, blue);
  return red === green && green === blue ? red : NaN;
}
