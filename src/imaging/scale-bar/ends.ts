/** Where a stroke ends, to a fraction of a pixel, and what it meets there. */
import { mean } from '../../numeric/statistics.js';
import type { Sheet } from '../annotations/ink.js';
import { LEAST_STEP, THICKEST_BAR } from './cross-section.js';
import { crossing, type RowLevels } from './profile.js';
import type { CrossSection, StripEnd } from './types.js';

/** Ink that adjoins a stroke, or goes on from it, stands out by this share of the stroke's contrast. */
const ADJOINING = 0.4;
/** A printed end makes this share of its step within the blur of the stroke's edges. */
const LEAST_SHARPNESS = 0.55;
/** Pixels by which the outside of a post may miss the end of its stroke. */
const POST_SLACK = 1.5;

const plainEnd = (x: number, kind: StripEnd['kind']): StripEnd => ({ edge: x, x, kind, up: 0, down: 0 });

function rowOf({ width, data }: Sheet, y: number): RowLevels {
  return (x) => data[y * width + Math.max(0, Math.min(width - 1, x))];
}

/** The mean of the stroke's middle rows, which a rounded or ragged corner does not reach. */
export function spineOf({ width, data }: Sheet, { top, bottom }: CrossSection): RowLevels {
  const margin = Math.floor((bottom - top + 1) / 4);
  return (x) => {
    const column = Math.max(0, Math.min(width - 1, x));
    let total = 0;
    for (let y = top + margin; y < bottom - margin; y++) total += data[y * width + column];
    return total / (bottom - top - 2 * margin);
  };
}

function along(levels: RowLevels, x: number, side: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => levels(x + side * i));
}

/** The middle of the narrow upright that row `y` shows at an end, or NaN. */
function postIn(sheet: Sheet, section: CrossSection, y: number, end: number, side: number): number {
  const { top, bottom, blur, ink, contrast } = section;
  const row = rowOf(sheet, y);
  const widest = 2 * (bottom - top + blur) + 1;
  const last = Math.round(end - 0.5 - side / 2);
  const inward = along(row, last + side, -side, widest + 1);
  const peak = Math.max(...inward.slice(0, (widest >> 1) + 2));
  const at = last + side - side * inward.indexOf(peak);
  const ground = Math.max(
    Math.min(...along(row, at, -side, widest)),
    Math.min(...along(row, at, side, widest)),
  );
  // A hairline that falls between two columns is half as strong.
  const strength = bottom - top <= 2 ? ADJOINING / 1.2 : 1 - ADJOINING;
  if (Math.min(peak - ground, peak - ink + contrast) < strength * contrast) return NaN;
  const [inner, outer] = [-side, side].map((way) => crossing(row, at, way, (peak + ground) / 2, widest));
  return Math.abs(outer - end) <= POST_SLACK + blur / 2 ? (inner + outer) / 2 : NaN;
}

/** The middles, row by row, of a post that ends in the open. One that meets another line is part of a frame. */
function postFrom(sheet: Sheet, section: CrossSection, way: 1 | -1, end: number, side: number): number[] {
  const middles: number[] = [];
  let y = way < 0 ? section.above : section.below;
  for (; y >= 0 && y < sheet.height; y += way) {
    const middle = postIn(sheet, section, y, end, side);
    if (!(Math.abs(middle - (middles[0] ?? middle)) <= 1)) break;
    if (middles.push(middle) > THICKEST_BAR * sheet.height) return [];
  }
  if (middles.length === 0 || y < 0 || y >= sheet.height) return middles;
  const column = Math.floor(middles[0]);
  const ground = rowOf(
    sheet,
    y - way * middles.length,
  )(column - side * 2 * (section.bottom - section.top + 2));
  return rowOf(sheet, y)(column) - ground < (1 - ADJOINING / 2) * section.contrast ? middles : [];
}

/** What adjoins an end whose edge is at `x`, as ink above `floor`. */
function describe(sheet: Sheet, section: CrossSection, x: number, side: number, floor: number): StripEnd {
  const { top, bottom, above, below, blur } = section;
  const [up, down] = ([-1, 1] as const).map((way) => postFrom(sheet, section, way, x, side));
  const last = Math.round(x - 0.5 - side / 2);
  if (up.length + down.length > 0) {
    const rows = (post: number[], blurred: number): number => (post.length > 0 ? post.length + blurred : 0);
    const extent = { up: rows(up, top - above - 1), down: rows(down, below - bottom) };
    return { edge: x, x: mean([...up, ...down]), kind: 'post', ...extent };
  }
  const inked = [above, below].filter((y) =>
    along(rowOf(sheet, y), last, -side, bottom - top + blur + 2).some((level) => level >= floor),
  );
  return plainEnd(x, (['free', 'touched', 'swollen'] as const)[inked.length]);
}

/** Follows a stroke from column `start` towards `side`. `noise` is how far its ink varies. */
export function endOf(
  sheet: Sheet,
  section: CrossSection,
  start: number,
  side: 1 | -1,
  noise: number,
): StripEnd {
  const { top, bottom, above, below, ink, blur, contrast } = section;
  const spine = spineOf(sheet, section);
  const reach = 2 * blur + 1;
  const floor = ink - Math.min(contrast / 2, Math.max(LEAST_STEP, 4 * noise));
  /** Whether a line of ink goes on from column `x`, though it is paler there. */
  const goesOn = (levels: RowLevels, x: number, count: number): boolean => {
    const ground = Math.max(...[above, below].map((y) => mean(along(rowOf(sheet, y), x, side, count))));
    const rise = Math.min(...along(levels, x, side, count)) - ground;
    return rise >= Math.max(LEAST_STEP, ADJOINING * (ink - ground));
  };
  for (let x = start; x >= 0 && x < sheet.width; x += side) {
    if (spine(x) >= floor || goesOn(spine, x, reach + 1)) continue;
    const inside = Math.min(ink, Math.max(...along(spine, x, -side, reach + 1)));
    const outside = Math.min(...along(spine, x, side, reach + 1));
    const from = x - side * along(spine, x, -side, reach + 1).findIndex((level) => level >= inside);
    const edge = crossing(spine, from, side, (inside + outside) / 2, 2 * reach);
    const [before, after] = [-side, side].map((way) => spine(Math.floor(edge + way * (blur + 0.5))));
    const isSharp = before - after >= LEAST_SHARPNESS * (ink - outside);
    // One block of a chequered bar ends where the bar's outline goes on.
    const isContinued = [top, bottom - 1].some((y) =>
      goesOn(rowOf(sheet, y), x + side * reach, 2 * (bottom - top) + reach),
    );
    if (!isSharp || isContinued) return plainEnd(edge, 'lost');
    return describe(sheet, section, edge, side, floor);
  }
  return plainEnd(side < 0 ? 0 : sheet.width, 'cut');
}
