/** From a picture and `read.scaleBar` to a pixel size, or to the reason why there is none. */
import { parseLengthNm } from '../../numeric/units.js';
import { bottomOf, boxBetween, intersection, rightOf } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { listed } from '../../words.js';
import { sheetsOf } from '../annotations/sheets.js';
import type { Reading } from '../calibration/types.js';
import type { ReadSettings } from '../settings.js';
import type { Picture } from '../types.js';
import { evidentBars, findBars, isBare } from './find.js';
import { textOf, textOfNm } from './label.js';
import { readLabel } from './read-label.js';
import { recogniseLine, type Recogniser } from './recogniser.js';
import type { CaptionedBar, ScaleBar } from './types.js';

/** A larger picture is reduced. Up to here, a line one pixel thick keeps its contrast. */
const LONGEST_SIDE = 4200;
/** Where nothing is evidently a bar, so many shapes have their lettering read. */
const MOST_TRIED = 3;
/** Pixels by which a bar's length may be out, between its drawing and its measuring. */
const LENGTH_ERROR = 1;
/** Two bars give one scale within this share. */
const AGREEMENT = 0.02;
/** JEOL's label stands this many of its heights or more from its bar. */
const JEOL_DISTANCE = 4;

const OTHERWISE = 'give --pixel-size, or a row in --pixel-sizes';
const TYPE_IT = 'Type its length, as in --scale-bar 200nm, or in the "scale bar" column of --pixel-sizes.';

export type ScaleBarOutcome =
  | { scaleBar: ScaleBar; reading: Reading; refusal?: undefined }
  | { scaleBar?: undefined; reading?: undefined; refusal: string };

interface BarClaim {
  bar: CaptionedBar;
  /** Null where it is not known. */
  text: string | null;
  label: Box | null;
  doubt?: string;
}

/** Finer digits are noise. */
const toTenths = (pixels: number): number => Math.round(10 * pixels) / 10;

function resized(box: Box, factor: number): Box {
  const [left, top, right, bottom] = [box.x, box.y, rightOf(box), bottomOf(box)].map((at) => at * factor);
  return boxBetween(Math.floor(left), Math.floor(top), Math.ceil(right), Math.ceil(bottom));
}

/** JEOL's software rounds its bar up to a whole pixel, which adds half of one on average. */
function lengthOf({ kind, left, right, captions }: CaptionedBar): number {
  const isJeol =
    kind === 'solid' &&
    captions.some(({ place, x, height }) => place === 'beside' && x - right >= JEOL_DISTANCE * height);
  return right - left - (isJeol ? 0.5 : 0);
}

/** Lettering that proves to be no length speaks against a shape, unless it is a bar with or without a label. */
async function readClaims(bars: readonly CaptionedBar[], recognise: Recogniser): Promise<BarClaim[]> {
  const evident = evidentBars(bars);
  const claims: BarClaim[] = [];
  for (const bar of evident.length > 0 ? evident : bars.slice(0, MOST_TRIED)) {
    const reading = await readLabel(bar, recognise);
    if (reading?.length) claims.push({ bar, text: textOf(reading.length), label: reading.box });
    else if (reading || isBare(bar) || evident.length === 1)
      claims.push({ bar, text: null, label: null, doubt: reading?.doubt });
  }
  return claims;
}

/** `factor` takes the pixels of a sheet to those of the picture. */
function settle(claims: readonly BarClaim[], factor: number): ScaleBarOutcome {
  if (claims.length === 0)
    return { refusal: `No scale bar was found that could be measured. Instead, ${OTHERWISE}.` };
  const scaleOf = ({ bar, text }: BarClaim): number => (text ? parseLengthNm(text) / lengthOf(bar) : NaN);
  const [{ bar, text, label, doubt }, ...others] = claims;
  if (others.some((other) => !(Math.abs(scaleOf(other) / scaleOf(claims[0]) - 1) <= AGREEMENT))) {
    const places = claims
      .map((claim) => resized(claim.bar.box, factor))
      .map(({ x, y, width }) => `${width} pixels long at x ${x}, y ${y}`);
    return {
      refusal: `It shows more than one scale bar (${listed(places.map((place) => `one ${place}`))}). Cover an inset and its bar with read.exclude, keep one panel with read.crop, or ${OTHERWISE}.`,
    };
  }
  if (bar.isCut)
    return {
      refusal: `Its scale bar runs into the frame, and may have been cropped. Use the whole picture, or ${OTHERWISE}.`,
    };
  if (text === null)
    return {
      refusal: `The label of its scale bar ${doubt ?? 'was not found, or could not be read'}. ${TYPE_IT}`,
    };
  const pixels = toTenths(lengthOf(bar) * factor);
  return {
    scaleBar: {
      box: resized(bar.box, factor),
      left: toTenths(bar.left * factor),
      right: toTenths(bar.right * factor),
      text,
      label: label && resized(label, factor),
    },
    reading: {
      source: `scale bar of ${pixels} pixels, ${label ? 'read' : 'typed'} as ${text}`,
      pixelWidthNm: Number((parseLengthNm(text) / pixels).toPrecision(6)),
      tolerance: AGREEMENT + LENGTH_ERROR / pixels,
    },
  };
}

/** `scaleBar` is a length, or `read`. A bar in an excluded box is passed over; one in the crop comes before any outside. */
export async function measureScaleBar(
  picture: Picture,
  scaleBar: string,
  { crop, exclude }: Pick<ReadSettings, 'crop' | 'exclude'>,
  recognise: Recogniser = recogniseLine,
): Promise<ScaleBarOutcome> {
  const sheets = sheetsOf(picture, picture.height, LONGEST_SIDE);
  const factor = picture.width / sheets[0].width;
  const found = findBars(
    sheets,
    exclude.map((box) => resized(box, 1 / factor)),
  );
  const inCrop = found.filter(({ box }) => crop && intersection(resized(box, factor), crop));
  const bars = evidentBars(inCrop).length > 0 ? inCrop : found;
  if (scaleBar === 'read') return settle(await readClaims(bars, recognise), factor);
  const text = textOfNm(parseLengthNm(scaleBar));
  return settle(
    evidentBars(bars).map((bar) => ({ bar, text, label: null })),
    factor,
  );
}
