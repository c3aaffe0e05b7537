import { median } from '../../numeric/quantiles.js';
import type { Size } from '../../raster/types.js';
import type { Picture } from '../types.js';
import { displayRange, reducePlane } from '../view.js';
import type { Sheet } from './ink.js';

/** Larger pictures are reduced: their lettering grows with them. */
const LONGEST_SIDE = 1300;
/** A prime step, so that the samples keep to no column. */
const SAMPLING_STEP = 37;
/** In a picture with less chroma than this, in levels of 255, what has colour was drawn. */
const NEUTRAL_CHROMA = 8;

/** The level of the sheet's background. */
export function backgroundOf({ data }: Sheet): number {
  return median(
    Uint8Array.from({ length: Math.ceil(data.length / SAMPLING_STEP) }, (_, i) => data[i * SAMPLING_STEP]),
  );
}

/** The ways in which ink can stand out in the top `rows` of a picture: as light, as dark, and as colour on grey. */
export function sheetsOf(
  { width, grey, colour }: Picture,
  rows: number,
  longestSide = LONGEST_SIDE,
): Sheet[] {
  const reduction = Math.ceil(Math.max(width, rows) / longestSide);
  const size: Size = { width: Math.ceil(width / reduction), height: Math.ceil(rows / reduction) };
  const range = displayRange(grey);
  const light = reducePlane(grey, { width, height: rows }, size, range);
  const dark = new Uint8Array(light.length);
  for (let i = 0; i < dark.length; i++) dark[i] = 0xff - light[i];
  const sheets = [light, dark].map((data) => ({ width: size.width, height: size.height, data }));
  if (!colour) return sheets;
  const [red, green, blue] = colour.map((plane) => reducePlane(plane, { width, height: rows }, size, range));
  const chroma = { width: size.width, height: size.height, data: new Uint8Array(light.length) };
  for (let i = 0; i < light.length; i++)
    chroma.data[i] = Math.max(red[i], green[i], blue[i]) - Math.min(red[i], green[i], blue[i]);
  return backgroundOf(chroma) <= NEUTRAL_CHROMA ? [...sheets, chroma] : sheets;
}
