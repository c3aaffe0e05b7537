/** Finds the one value with which stitching, turning or framing fills what was never imaged. */
import { sum } from '../../numeric/statistics.js';
import { bottomOf, fieldArea, rightOf } from '../../raster/boxes.js';
import { boundsOf, connectRuns } from '../../raster/components.js';
import {
  areaOfRuns,
  boundsOfRuns,
  dilateRuns,
  holdsRun,
  intersectRuns,
  runsOfBox,
  runsOfRows,
  selectRuns,
  subtractRuns,
  uniteRuns,
} from '../../raster/run-sets.js';
import type { Runs } from '../../raster/runs.js';
import type { Box } from '../../raster/types.js';
import type { ReadSettings } from '../settings.js';
import type { Picture } from '../types.js';
import { displayRange } from '../view.js';
import { type Framed, seamWidthOf } from './seam.js';

/** From a corner, padding follows the frame for at least this many pixels with no noise at all. */
const LEAST_STRETCH = 24;
/** JPEG ripples the padding beside a seam by up to this share of the picture's range. */
const RIPPLE = 0.1;
/** Shares of the field: one piece of padding, all of them, one piece of picture, and all of those. */
const LEAST_SHARE = { blank: 0.001, padding: 0.02, tile: 0.03, picture: 0.25 };
/** A canvas is cut to fit its tiles, which span this share of it one way at least. */
const LEAST_SPAN = 0.8;
/** Beside the picture, lettering and the like may make up this share of what is not padding. */
const MOST_STRAY = 0.05;
/** A missing tile fills this share of its bounding box. */
const BOX_FILL = 0.98;
/** Tiles hold at least this share of a false info bar, and so does their padding. */
const LEAST_OF_BAR = 0.15;
const MOST_BLANKS = 24;
/** More blank stretches than this in the mean row are the noise of a clipped ground. */
const MOST_RUNS_A_ROW = 100;

function cornersOf(field: Box): number[][] {
  const [right, bottom] = [rightOf(field) - 1, bottomOf(field) - 1];
  return [field.x, right].flatMap((x) => [field.y, bottom].map((y) => [x, y]));
}

/** The values that run unchanged along the frame from some corner. */
function cornerValues({ grey, width, field }: Framed): Set<number> {
  const values = cornersOf(field).flatMap(([x, y]) => {
    const start = y * width + x;
    const isFlat = (step: number): boolean =>
      Array.from({ length: LEAST_STRETCH }, (_, i) => grey[start + i * step]).every(
        (value) => value === grey[start],
      );
    return isFlat(x === field.x ? 1 : -1) || isFlat(y === field.y ? width : -width) ? grey[start] : [];
  });
  return new Set(values);
}

/** The part of a set that lies in patches of 3 × 3 pixels or more. */
export function patchesIn(set: Runs, field: Box): Runs {
  return intersectRuns(
    set,
    dilateRuns(subtractRuns(set, dilateRuns(subtractRuns(runsOfBox(set, field), set)))),
  );
}

/** The pixels of the field within `tolerance` of a value, specks apart. */
function blanksOf(micrograph: Framed, value: number, tolerance: number): Runs | null {
  const { grey, width, field } = micrograph;
  const [low, high] = [value - tolerance, value + tolerance];
  let room = 2 * MOST_RUNS_A_ROW * field.height;
  const level = runsOfRows(micrograph, (y) => {
    const ends: number[] = [];
    if (y < field.y || y >= bottomOf(field) || room < 0) return ends;
    for (let i = y * width + field.x, end = i + field.width; i < end; i++) {
      const from = i;
      while (i < end && grey[i] >= low && grey[i] <= high) i++;
      if (i - from > 1) ends.push(from - y * width, i - y * width);
    }
    room -= ends.length;
    return ends;
  });
  if (room < 0) return null;
  return patchesIn(level, field);
}

/** The blanks that end in seams, with the pixels in which they blend. */
function paddingAmong(blanks: Runs, value: number, micrograph: Framed): Runs {
  const { field, excluded } = micrograph;
  const parts = connectRuns(blanks, 4);
  const boxOf = boundsOf(blanks, parts);
  const mayPad = (part: number): boolean => {
    const [box, area] = [boxOf(part), parts.areas[part]];
    // The ground of a label is left out already.
    if (area < LEAST_SHARE.blank * field.width * field.height || 2 * fieldArea(box, excluded) < area)
      return false;
    const gaps = [
      box.x - field.x,
      box.y - field.y,
      rightOf(field) - rightOf(box),
      bottomOf(field) - bottomOf(box),
    ];
    return gaps.includes(0) || area >= BOX_FILL * box.width * box.height;
  };
  const largest = [...parts.areas.keys()].filter(mayPad).sort((a, b) => parts.areas[b] - parts.areas[a]);
  return largest.slice(0, MOST_BLANKS).reduce(
    (padding, part) => {
      const blank = selectRuns(blanks, (run) => parts.ofRun[run] === part);
      const seam = seamWidthOf(blank, value, micrograph);
      return seam === null ? padding : uniteRuns(padding, seam > 0 ? dilateRuns(blank) : blank);
    },
    selectRuns(blanks, () => false),
  );
}

/** What the padding leaves, if that is a few large pieces which reach across the canvas. */
export function pictureWithin(padding: Runs, field: Box): Runs | null {
  const area = field.width * field.height;
  const rest = subtractRuns(runsOfBox(padding, field), padding);
  const { areas, ofRun } = connectRuns(rest, 4);
  const picture = selectRuns(rest, (run) => areas[ofRun[run]] >= LEAST_SHARE.tile * area);
  const bounds = boundsOfRuns(picture);
  if (!bounds || Math.max(bounds.width / field.width, bounds.height / field.height) < LEAST_SPAN) return null;
  return areaOfRuns(picture) >= Math.max(LEAST_SHARE.picture * area, (1 - MOST_STRAY) * sum(areas))
    ? picture
    : null;
}

/** The imaged pixels of a padded field; null when it has no padding. */
export function findImagedPart(micrograph: Framed): Runs | null {
  const { grey, field } = micrograph;
  const least = LEAST_SHARE.padding * field.width * field.height;
  for (const value of cornerValues(micrograph)) {
    const exact = blanksOf(micrograph, value, 0);
    if (!exact || 2 * areaOfRuns(exact) < least) continue;
    const [low, high] = displayRange(grey);
    for (const tolerance of [0, RIPPLE * (high - low)]) {
      const blanks = tolerance === 0 ? exact : blanksOf(micrograph, value, tolerance);
      if (!blanks) continue;
      const padding = paddingAmong(blanks, value, micrograph);
      const [padded, flat] = [padding, intersectRuns(padding, exact)].map(areaOfRuns);
      // A clipped ground shows between the grains too, in blanks that end in no seam.
      const isAlone = 2 * flat >= Math.max(padded, areaOfRuns(exact));
      const holdsCorner = cornersOf(field).some(([x, y]) => holdsRun(padding, y, x));
      const picture = padded >= least && isAlone && holdsCorner && pictureWithin(padding, field);
      if (picture) return picture;
    }
  }
  return null;
}

/** The rows of what looks like an info bar; 0 if they are a short last row of tiles, with the padding beside it. */
export function unlessTiles(picture: Picture, rows: number, { region }: ReadSettings): number {
  if (rows === 0 || region !== 'auto') return rows;
  const { width, height } = picture;
  const imaged =
    picture.imaged ?? findImagedPart({ ...picture, field: { x: 0, y: 0, width, height }, excluded: [] });
  // Lettering never fills the upper half of a bar, and an upper part in another colour leaves no padding beside it.
  const holdsBoth = (y: number): boolean => {
    const row = runsOfBox(picture, { x: 0, y, width, height: 1 });
    const share = imaged ? areaOfRuns(intersectRuns(imaged, row)) / width : 0;
    return share >= LEAST_OF_BAR && share <= 1 - LEAST_OF_BAR;
  };
  return [1, 2, 3, 4].every((eighths) => holdsBoth(height - rows + Math.floor((eighths * rows) / 8)))
    ? 0
    : rows;
}
