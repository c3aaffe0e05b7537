import { lengthNmOrNull, nanometresIn } from '../../numeric/units.js';
import type { LengthUnit, QuantityKind } from '../quantities.js';

/** A limit in the unit in which its quantity is stored. */
export interface Limit {
  value: number;
  /** The unit that the lot's lengths must have; null for a pure number. */
  unit: LengthUnit | null;
}

const NUMBER = String.raw`(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)`;
const PIXELS = new RegExp(String.raw`^${NUMBER}\s*px$`, 'i');
const PERCENT = new RegExp(String.raw`^${NUMBER}\s*%$`);
const PER_AREA = new RegExp(String.raw`^${NUMBER}\s*(?:/|per )\s*(?:(Mpx)|(\p{L}+)(?:\^?2|²))$`, 'iu');
const NM_PER_MICROMETRE = 1000;

export const LIMIT_EXAMPLES: Record<QuantityKind, string> = {
  length: '450nm, 1.2um or 12px',
  number: '1.5',
  share: '10%',
  density: '0.5/um2, 200/mm2 or 300/Mpx',
};

const READERS: Record<QuantityKind, (text: string) => Limit> = {
  number: (text) => ({ value: Number(text), unit: null }),
  share(text) {
    const percent = Number(PERCENT.exec(text)?.[1]);
    return { value: percent <= 100 ? percent / 100 : NaN, unit: null };
  },
  length(text) {
    const pixels = PIXELS.exec(text);
    return pixels
      ? { value: Number(pixels[1]), unit: 'px' }
      : { value: lengthNmOrNull(text) ?? NaN, unit: 'nm' };
  },
  density(text) {
    const [, count, megapixel, side = ''] = PER_AREA.exec(text) ?? [];
    if (megapixel) return { value: Number(count), unit: 'px' };
    return { value: Number(count) * (NM_PER_MICROMETRE / (nanometresIn(side) ?? NaN)) ** 2, unit: 'nm' };
  },
};

/** Reads a limit as written in a specification; null when it is not a limit of that kind. */
export function parseLimit(written: string | number | undefined, kind: QuantityKind): Limit | null {
  if (written === undefined) return null;
  const limit = READERS[kind](String(written).trim());
  return Number.isFinite(limit.value) ? limit : null;
}
