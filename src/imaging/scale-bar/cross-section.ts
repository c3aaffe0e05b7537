/** The profile of a level stroke from top to bottom. */
import { median } from '../../numeric/quantiles.js';
import type { Sheet } from '../annotations/ink.js';
import type { CrossSection } from './types.js';

/** Grey levels between ink and its ground. */
export const LEAST_STEP = 20;
/** As a share of the sheet's height. */
export const THICKEST_BAR = 0.08;
const SAMPLED_COLUMNS = 15;
/** A slope has ended when one more row adds less than this share of its height. */
const FLAT = 0.1;
/** The far side of a stroke falls by at least this share of what the near side rose. */
const LEAST_FALL = 0.3;

/** The stroke that begins at an edge in row `y` and lies in `direction` from it, between two columns. */
export function crossSectionOf(
  { width, height, data }: Sheet,
  [start, end]: readonly [number, number],
  y: number,
  direction: 1 | -1,
): CrossSection | null {
  const count = Math.min(SAMPLED_COLUMNS, end - start);
  const columns = Array.from({ length: count }, (_, i) =>
    Math.floor(start + ((i + 0.5) * (end - start)) / count),
  );
  const levels = new Map<number, number>();
  const levelAt = (row: number): number => {
    const level = levels.get(row) ?? median(columns.map((x) => data[row * width + x]));
    levels.set(row, level);
    return level;
  };
  const isInside = (row: number): boolean => row >= 0 && row < height;
  const footOf = (row: number, step: number, ink: number): number => {
    const goesOn = (): boolean => levelAt(row) - levelAt(row + step) > FLAT * (ink - levelAt(row));
    while (isInside(row + step) && goesOn()) row += step;
    return row;
  };

  let peak = y;
  while (isInside(peak + direction) && levelAt(peak + direction) > levelAt(peak) + 2) peak += direction;
  const near = footOf(peak, -direction, levelAt(peak));
  const rise = levelAt(peak) - levelAt(near);
  if (rise < LEAST_STEP) return null;
  let far = peak;
  while (levelAt(far) > levelAt(peak) - Math.max(LEAST_STEP, LEAST_FALL * rise)) {
    far += direction;
    if (!isInside(far) || Math.abs(far - peak) > THICKEST_BAR * height) return null;
  }
  far = footOf(far, direction, levelAt(peak));

  const [above, below] = [Math.min(near, far), Math.max(near, far)];
  const between = Array.from({ length: below - above - 1 }, (_, i) => levelAt(above + 1 + i));
  const [highest, ground] = [Math.max(...between), Math.max(levelAt(above), levelAt(below))];
  const ink = median(between.filter((level) => level >= highest - (highest - ground) / 4));
  let [top, bottom] = [above + 1, below];
  while (levelAt(top) < (ink + levelAt(above)) / 2) top++;
  while (levelAt(bottom - 1) < (ink + levelAt(below)) / 2) bottom--;
  const blur = Math.min(top - above, below + 1 - bottom);
  return {
    ...{ top, bottom, ink, blur, contrast: ink - ground },
    above: Math.max(above, top - blur - 1),
    below: Math.min(below, bottom + blur),
  };
}
