/** Puts strokes together as the kinds of scale bar that are drawn with them. */
import { median, quantile } from '../../numeric/quantiles.js';
import { boxBetween, enclosing } from '../../raster/boxes.js';
import type { Box } from '../../raster/types.js';
import { valuesIn } from '../annotations/ink.js';
import { THICKEST_BAR } from './cross-section.js';
import type { BarShape, Strip, StripEnd } from './types.js';

/** In pixels, and as shares of the sheet's width. */
const SHORTEST_BAR = { pixels: 16, share: 0.02 };
const LONGEST_BAR = 0.9;
/** In grey levels. */
const LEAST_CONTRAST = 35;
/** An outlined bar is this many times as long as it is thick. */
const LEAST_OUTLINE_ASPECT = 3;
/** The space for a label between two halves, as shares of the sheet's width. */
const [NARROWEST_GAP, WIDEST_GAP] = [0.01, 0.25];
/** The share by which the halves of a split bar may differ. */
const HALF_SLACK = 0.2;
const LEAST_HALF_ASPECT = 4;
/** What sets a bar with no label apart from a rod or a ledge. */
const UNMISTAKABLE = { ink: 225, contrast: 50, clearShare: 0.8, length: 0.04, aspect: 3, thickness: 2 };

const lengthOf = ({ left, right }: Strip): number => right.x - left.x;
const thicknessOf = ({ top, bottom }: Strip): number => bottom - top;
const isKnown = ({ kind }: StripEnd): boolean => kind !== 'lost' && kind !== 'cut';

function lineOf({ left, right, top, bottom }: Strip): Box {
  return boxBetween(Math.floor(left.edge), top, Math.ceil(right.edge), bottom);
}

function postOf({ top, bottom }: Strip, { x, edge, up, down }: StripEnd): Box {
  const half = Math.abs(edge - x);
  return boxBetween(Math.floor(x - half), top - up, Math.ceil(x + half), bottom + down);
}

function shapeOf(kind: BarShape['kind'], strip: Strip, strokes: Box[], more: Partial<BarShape>): BarShape {
  const { sheet, ink, contrast, left, right } = strip;
  return {
    ...{ kind, sheet, ink, contrast, left: left.x, right: right.x, strokes, box: strokes.reduce(enclosing) },
    ...{ isUnmistakable: false, isCut: false, ...more },
  };
}

function areMatchingPosts(a: StripEnd, b: StripEnd): boolean {
  const agree = (one: number, other: number): boolean => Math.abs(one - other) <= 2 + (one + other) / 8;
  return (['up', 'down'] as const).some((way) => a[way] * b[way] > 0 && agree(a[way], b[way]));
}

/** Whether the rows that lie `inset` within it hold their level up to its ends, which those of a rod do not. */
function hasCorners({ sheet, left, right, top, bottom, blur, contrast }: Strip, inset: number): boolean {
  const [start, end] = [left.edge + inset + 0.6 * blur + 0.4, right.edge - inset - 0.6 * blur - 0.4].map(
    Math.floor,
  );
  return [top + inset, bottom - 1 - inset].every((y) => {
    const row = valuesIn(sheet, boxBetween(start, y, end + 1, y + 1));
    const inward = Math.min(row.length >> 1, bottom - top);
    return [row, row.toReversed()].every((levels) => levels[0] >= levels[inward] - contrast / 4);
  });
}

/** Enough for an I or an outline, whose shapes speak for them. */
function isBold(strip: Strip): boolean {
  return (
    strip.contrast >= UNMISTAKABLE.contrast &&
    strip.clearShare >= UNMISTAKABLE.clearShare &&
    lengthOf(strip) >=
      Math.max(UNMISTAKABLE.length * strip.sheet.width, UNMISTAKABLE.aspect * thicknessOf(strip))
  );
}

function isClean(strip: Strip): boolean {
  const { sheet, top, bottom, ink, contrast } = strip;
  const spine = valuesIn(sheet, { ...lineOf(strip), y: (top + bottom) >> 1, height: 1 });
  return isBold(strip) && ink >= UNMISTAKABLE.ink && ink - quantile(spine, 0.15) <= contrast / 12;
}

/** A stroke that is a whole bar. With ink at both ends it is the margin of a box; with a post at one, half a bar. */
function single(strip: Strip): BarShape | null {
  const { left, right } = strip;
  if (areMatchingPosts(left, right)) {
    const strokes = [lineOf(strip), postOf(strip, left), postOf(strip, right)];
    return shapeOf('posts', strip, strokes, { isUnmistakable: isBold(strip) && left.up * left.down > 0 });
  }
  const ends = [left, right];
  const post = ends.find(({ up, down }) => Math.min(up, down) > thicknessOf(strip));
  if (post && ends.some(({ kind }) => kind === 'touched' || kind === 'swollen')) {
    // The upright at the other end is too faint to be followed.
    const half = Math.abs(post.edge - post.x);
    const [first, last] = [
      { ...post, edge: left.edge, x: left.edge + half },
      { ...post, edge: right.edge, x: right.edge - half },
    ];
    return shapeOf('posts', strip, [lineOf(strip), postOf(strip, first), postOf(strip, last)], {
      left: first.x,
      right: last.x,
    });
  }
  const isLopsided = ({ up, down }: StripEnd): boolean =>
    Math.min(up, down) > thicknessOf(strip) ||
    (Math.max(up, down) > 2 * thicknessOf(strip) && thicknessOf(strip) <= 2);
  if (ends.some((end) => end.kind === 'lost' || end.kind === 'swollen' || isLopsided(end))) return null;
  if (!ends.some(({ kind }) => kind === 'free')) return null;
  const isCut = ends.some(({ kind }) => kind === 'cut');
  const isThin = thicknessOf(strip) <= 2 * Math.min(strip.blur, 2);
  const inset = Math.min(strip.blur, (thicknessOf(strip) - 1) >> 1);
  if (!isThin && !hasCorners(strip, inset) && !isClean(strip)) return null;
  const isBlock = thicknessOf(strip) >= UNMISTAKABLE.thickness && hasCorners(strip, 0);
  return shapeOf('solid', strip, [lineOf(strip)], {
    left: left.edge,
    right: right.edge,
    isCut,
    isUnmistakable: !isCut && isBlock && isClean(strip),
  });
}

/** Two strokes of one length, one over the other, with nothing between them but at their ends. */
function outlined(upper: Strip, lower: Strip): BarShape | null {
  const { sheet, blur, ink, contrast } = upper;
  const height = lower.bottom - upper.top;
  const slack = blur + thicknessOf(upper) + 1;
  const isPair =
    lower.top > upper.bottom &&
    height <= Math.min(THICKEST_BAR * sheet.height, lengthOf(upper) / LEAST_OUTLINE_ASPECT) &&
    [upper.left, upper.right, lower.left, lower.right].every(isKnown) &&
    Math.abs(upper.left.edge - lower.left.edge) <= slack &&
    Math.abs(upper.right.edge - lower.right.edge) <= slack;
  if (!isPair) return null;
  const box = enclosing(lineOf(upper), lineOf(lower));
  const y = (upper.bottom + lower.top) >> 1;
  const row = (x: number, width: number): number[] => valuesIn(sheet, { x, y, width, height: 1 });
  const inside = row(box.x + 2 * slack, box.width - 4 * slack);
  const hollow = median(inside);
  const sides = [box.x - 1, box.x + box.width - slack].map((x) => Math.max(...row(x, slack + 1)));
  if (Math.min(...sides) < hollow + (ink - hollow) / 4 || quantile(inside, 0.9) > ink - contrast / 3)
    return null;
  // The length is that of the path which the outline was drawn along.
  const inset = Math.min(thicknessOf(upper), thicknessOf(lower)) / 2;
  return shapeOf('outlined', upper, [box], {
    left: (upper.left.edge + lower.left.edge) / 2 + inset,
    right: (upper.right.edge + lower.right.edge) / 2 - inset,
    isUnmistakable: isBold(upper) && isBold(lower),
  });
}

/** Two strokes in one row, with room for a label between them. */
function split(first: Strip, second: Strip): BarShape | null {
  const { width } = first.sheet;
  const [start, end] = [Math.ceil(first.right.edge), Math.floor(second.left.edge)];
  const isPair =
    Math.abs(first.top - second.top) <= 1 &&
    Math.abs(first.bottom - second.bottom) <= 1 &&
    [first, second].every((half) => lengthOf(half) >= LEAST_HALF_ASPECT * thicknessOf(half)) &&
    end - start >= NARROWEST_GAP * width &&
    end - start <= WIDEST_GAP * width &&
    Math.abs(lengthOf(first) - lengthOf(second)) <= HALF_SLACK * (lengthOf(first) + lengthOf(second));
  if (!isPair || [first.left, second.right].some(({ kind }) => kind === 'lost' || kind === 'touched'))
    return null;
  const hasPosts = areMatchingPosts(first.left, second.right);
  const strokes = [lineOf(first), lineOf(second), postOf(first, first.left), postOf(second, second.right)];
  return shapeOf('split', first, strokes, {
    left: hasPosts ? first.left.x : first.left.edge,
    right: hasPosts ? second.right.x : second.right.edge,
    gap: boxBetween(start, first.top, end, first.bottom),
    isCut: first.left.kind === 'cut' || second.right.kind === 'cut',
  });
}

/** Every bar that the strokes of one sheet could make. A stroke may serve in more than one. */
export function shapesOf(strips: readonly Strip[]): BarShape[] {
  const pairs = strips.flatMap((a) => strips.flatMap((b) => outlined(a, b) ?? split(a, b) ?? []));
  return [...pairs, ...strips.flatMap((strip) => single(strip) ?? [])].filter(
    ({ left, right, sheet, contrast }) =>
      contrast >= LEAST_CONTRAST &&
      right - left >= Math.max(SHORTEST_BAR.pixels, SHORTEST_BAR.share * sheet.width) &&
      right - left <= LONGEST_BAR * sheet.width,
  );
}
