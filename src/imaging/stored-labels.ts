/**
 * A colour table, or MinIsWhite, only says how to display a label image: its grains are the stored numbers.
 * In any other picture the colours are the data, and the numbers may be in any order.
 */
import { LIMITS } from '../limits.js';
import { isDrawn } from './drawn.js';
import type { RawSamples } from './formats/raster.js';
import type { Picture } from './types.js';

/** Up to this many values may be classes, such as ground, interior and boundary, each found all over the picture. */
const MOST_CLASSES = 8;
/** Numbers count up from 0, though tools drop some; this many times sparser, they are grey values. */
const MOST_SPARSE = 3;

/** Where one stored value is found. */
interface Use {
  first: number;
  onFrame: number;
  lastRow: number;
  /** Rows without it lie between rows with it. */
  isScattered: boolean;
}

function usesOf(stored: RawSamples, width: number, height: number): Map<number, Use> | undefined {
  const uses = new Map<number, Use>();
  for (let y = 0; y < height; y++) {
    for (let i = y * width, end = i + width; i < end;) {
      const first = i++;
      const value = stored[first];
      while (i < end && stored[i] === value) i++;
      let use = uses.get(value);
      if (!use) {
        if (!Number.isInteger(value) || value < 0 || uses.size > LIMITS.grainsPerImage) return undefined;
        uses.set(value, (use = { first, onFrame: 0, lastRow: y, isScattered: false }));
      }
      use.onFrame +=
        y === 0 || y === height - 1 ? i - first : Number(first === y * width) + Number(i === end);
      use.isScattered ||= use.lastRow < y - 1;
      use.lastRow = y;
    }
  }
  return uses;
}

/** Whether 0 is the ground. It holds most of the frame or, where grains fill that, is shown as black or white. */
function groundIsZero(
  uses: Map<number, Use>,
  { width, height, grey, colour }: Picture,
  white: number,
): boolean {
  const holder = [...uses].find(([, { onFrame }]) => onFrame > width + height);
  if (holder) return holder[0] === 0;
  const zero = uses.get(0);
  if (!zero) return uses.has(1);
  const shown = (colour ?? [grey]).map((plane) => plane[zero.first]);
  return zero.isScattered || [0, white].some((level) => shown.every((value) => value === level));
}

/** Whether `stored`, the values behind a picture's colours, are the labels or classes of its grains. */
export function holdsLabels(stored: RawSamples, picture: Picture, white: number): boolean {
  const { width, height, grey, colour } = picture;
  if (!isDrawn(grey, width, height) || !isDrawn(stored, width, height)) return false;
  const uses = usesOf(stored, width, height);
  if (!uses || uses.size < 2 || !groundIsZero(uses, picture, white)) return false;
  const greys = Array.from(uses.values(), ({ first }) => grey[first]).sort((a, b) => a - b);
  const greySpan = greys[greys.length - 1] - greys[0];
  // A mask keeps the polarity in which it is shown, unless nothing shows.
  if (uses.size === 2) return greySpan === 0;
  const inOnePlace = [...uses].filter(([value, { isScattered }]) => value > 0 && !isScattered).length;
  if (uses.size > MOST_CLASSES) return 2 * inOnePlace >= uses.size;
  // A few greys that stand well apart are read as they would be in a grey file.
  const arePlainGreys =
    colour === null && new Set(greys).size === uses.size && greySpan > MOST_SPARSE * uses.size;
  const isCounted = Math.max(...uses.keys()) <= MOST_SPARSE * uses.size;
  return isCounted && !arePlainGreys;
}
