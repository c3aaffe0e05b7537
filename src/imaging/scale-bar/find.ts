/** Decides which of the shapes in a picture are scale bars. Nothing is read. */
import { grown, intersection } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { marginsOf, type Sheet } from '../annotations/ink.js';
import { captionsOf } from './captions.js';
import { shapesOf } from './shapes.js';
import { stripsOf } from './strips.js';
import { tickRowsOf } from './ticks.js';
import type { BarCaption, BarShape, CaptionedBar } from './types.js';

/** Where two shapes share ink, the bolder is the bar. These weights favour the kinds that explain more of it. */
const KIND_WEIGHTS = { split: 3, posts: 2.5, ticks: 2.2, outlined: 2, solid: 1 };
/** Only so many shapes have their lettering looked for, the boldest first; more, if they are clean. */
const MOST_SHAPES = 12;
/** A bar with no label lies within this share of the picture from its top or bottom. */
const BARE_MARGIN = 0.25;
/** A stroke is a minus sign, or part of a letter, beside lettering whose height it does not exceed this many times. */
const LEAST_LENGTH_BESIDE = 1.5;

/** Print shows at more than one level; the chance likeness of a specimen does not. */
const LEAST_SIGHTINGS = 2;
/** As a share of the width. */
const SHORTEST_DOUBTFUL = 0.04;

const lengthOf = ({ left, right }: BarShape): number => right - left;
const boldness = (shape: BarShape): number => KIND_WEIGHTS[shape.kind] * shape.contrast * Math.sqrt(lengthOf(shape));

/** Whether its lettering has the look of a length, and is in the bar's own ink. */
export function isLabelled({ captions, sheet }: CaptionedBar): boolean {
  return captions.some((caption) => caption.isPrint && caption.isLength && caption.sheet === sheet);
}

function isBare(bar: BarShape): boolean {
  return bar.isUnmistakable && marginsOf(bar.box, bar.sheet).down <= BARE_MARGIN;
}

/** The bar with its lettering; null when it is lettering itself, the margin of a label's box, or nothing speaks for it. */
function captioned(shape: BarShape, sheets: readonly Sheet[]): CaptionedBar | null {
  let captions = captionsOf(shape, shape.sheet);
  const isInText = (caption: BarCaption): boolean =>
    caption.place === 'beside' &&
    lengthOf(shape) < LEAST_LENGTH_BESIDE * caption.height &&
    intersection(grown(caption, caption.height), shape.box) !== null;
  if (captions.some(isInText)) return null;
  // The label may be in another ink than the bar.
  if (!captions.some(({ isPrint, isLength }) => isPrint && isLength) && (shape.isUnmistakable || shape.kind === 'outlined'))
    captions = captions.concat(
      ...sheets.filter((sheet) => sheet !== shape.sheet).map((sheet) => captionsOf(shape, sheet)),
    );
  const isItsGround = ({ sheet, ink, contrast, ...box }: BarCaption): boolean =>
    sheet !== shape.sheet &&
    Math.abs(0xff - (ink - contrast) - shape.ink) < shape.contrast / 2 &&
    intersection(grown(box, 3), shape.box) !== null;
  if (shape.kind === 'solid' && captions.some(isItsGround)) return null;
  const bar = { ...shape, captions };
  return captions.length > 0 || isBare(bar) ? bar : null;
}

function overlaps(a: BarShape, b: BarShape): boolean {
  return intersection(grown(a.box, 2), b.box) !== null;
}

/** What could be scale bars on the sheets of one picture, the likeliest first. Those in `ignored` boxes are not. */
export function findBars(sheets: readonly Sheet[], ignored: readonly Box[] = []): CaptionedBar[] {
  const shapes = sheets
    .flatMap((sheet) => [...shapesOf(stripsOf(sheet)), ...tickRowsOf(sheet)])
    .filter(({ box }) => !ignored.some((other) => intersection(other, box)?.width === box.width))
    .sort((a, b) => boldness(b) - boldness(a))
    .filter((shape, rank) => rank < (shape.isUnmistakable ? 3 : 1) * MOST_SHAPES);
  const bars: CaptionedBar[] = [];
  const isLettering = ({ box }: BarShape): boolean =>
    bars.some(({ captions }) =>
      captions.some((line) => line.isPrint && line.isLength && intersection(grown(line, 2), box)?.height === box.height && intersection(grown(line, 2), box)?.width === box.width),
    );
  for (const shape of shapes) {
    const bar = isLettering(shape) ? null : captioned(shape, sheets);
    if (bar) bars.push(bar);
  }
  const ranked = bars
    .filter((bar) => !isLettering(bar))
    .sort((a, b) => +isLabelled(b) - +isLabelled(a));
  return ranked.filter((bar, i) => !ranked.slice(0, i).some((other) => overlaps(bar, other)));
}

/**
 * Those of them that are scale bars beyond fair doubt, without their labels being read. A small shape that is less
 * than clean does not rival a clean one, and lettering that is not shaped like a length is the last resort.
 */
export function evidentBars(bars: readonly CaptionedBar[]): CaptionedBar[] {
  const isSteady = ({ captions }: CaptionedBar): boolean => captions.filter(({ isPrint }) => isPrint).length >= LEAST_SIGHTINGS;
  const evident = bars.filter((bar) => (isLabelled(bar) && isSteady(bar)) || isBare(bar));
  const isOutdone = (bar: BarShape): boolean =>
    !bar.isUnmistakable && evident.some((other) => (other.isUnmistakable || other.contrast > 2 * bar.contrast) && lengthOf(other) > lengthOf(bar));
  if (evident.length > 0) return evident.filter((bar) => !isOutdone(bar));
  return bars.filter(
    (bar) =>
      (isSteady(bar) || bar.kind === 'ticks') &&
      marginsOf(bar.box, bar.sheet).down <= BARE_MARGIN &&
      lengthOf(bar) >= SHORTEST_DOUBTFUL * bar.sheet.width,
  );
}
