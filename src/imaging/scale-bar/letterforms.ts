/** Checks a reading against the shapes of the letters, which the recogniser has no part in measuring. */
import { quantile } from '../../numeric/quantiles.js';
import { bottomOf, boxBetween, rightOf } from '../../raster/boxes.js';
import { valuesIn } from '../annotations/ink.js';
import { baselineOf } from './captions.js';
import type { PrintedLength } from './label.js';
import { summitsOf } from './profile.js';
import type { BarCaption } from './types.js';

/** Digits fewer pixels tall than this cannot be told apart. */
const SMALLEST_DIGIT = 6;
/** In heights of a digit: the least tail of a µ, the tallest small letter, and the least width of a digit's place. */
const [TAIL, SMALL_LETTER, NARROWEST_DIGIT] = [0.14, 0.85, 0.3];
/** Between two digits, a gap this wide has room for a point. */
const POINT_GAP = 0.35;
/** Shares of full ink: by which a stem stands out, up to which a place is bare, and from which it is inked, or wholly so. */
const [STEM, GROUND, INKED, SOLID] = [0.2, 0.35, 0.5, 0.9];

/** A label's ink, by column and by height above the baseline, where the top of a digit is 1. */
class Letterforms {
  readonly baseline: number;
  readonly size: number;

  constructor(readonly caption: BarCaption) {
    this.baseline = Math.round(baselineOf(caption.letters));
    // The last letter may be an Å, which is taller than a digit.
    this.size =
      this.baseline - Math.min(caption.letters[0].y, ...caption.letters.slice(0, -1).map(({ y }) => y));
  }

  /** The quantile at `share` of the levels in a box, as a share of full ink. */
  inkIn(left: number, right: number, low: number, high: number, share = 1): number {
    const { sheet, ink, contrast } = this.caption;
    const [top, bottom] = [high, low].map((height) => Math.round(this.baseline - height * this.size));
    const levels = valuesIn(sheet, boxBetween(Math.round(left), top, Math.round(right), bottom));
    return 1 - (ink - quantile(levels, share)) / contrast;
  }
}

/** The uprights of the unit, which begins near column `unitAt`: five in nm and µm, and six in mm. Blur leaves fewer. */
export function stemsOf(caption: BarCaption, unitAt: number): number {
  const forms = new Letterforms(caption);
  const start = caption.letters.find(({ x, width }) => x + width / 2 >= unitAt)?.x ?? Math.round(unitAt);
  const columns = Array.from({ length: Math.max(0, rightOf(caption) - start) }, (_, i) =>
    Math.max(GROUND, forms.inkIn(start + i, start + i + 1, 0.15, 0.5, 0.3)),
  );
  return summitsOf([GROUND, ...columns, GROUND], STEM).length;
}

function numberMisfit(forms: Letterforms, number: string, unitAt: number): string | null {
  const { caption, baseline, size } = forms;
  const digits = caption.letters.filter(({ x, width }) => x + width / 2 < unitAt);
  const count = number.replace('.', '').length;
  const tall = digits.filter(({ y }) => baseline - y > SMALL_LETTER * size);
  const hasPoint = tall.slice(1).some(({ x }, i) => {
    const [left, right] = [rightOf(tall[i]) + 1, x - 1];
    const isAlone = right - left + 2 >= POINT_GAP * size || forms.inkIn(left, right, 0.4, 0.9, 0.9) < INKED;
    return isAlone && forms.inkIn(left, right, 0, 0.2) > INKED;
  });
  if (size < SMALLEST_DIGIT) return 'its letters are too small';
  if (caption.x <= 0) return 'the frame may have cut off a digit';
  if (forms.inkIn(caption.x - 0.7 * size, caption.x - 0.1 * size, 0, 1, 0.4) > SOLID)
    return 'a digit may be hidden before it';
  for (let x = caption.x; x < unitAt + size; x += size / 4)
    if (forms.inkIn(x, x + 0.6 * size, 0.05, 0.95, 0.2) > SOLID) return 'a digit may be hidden in it';
  if (tall.length > count) return 'it shows more digits';
  if (unitAt - caption.x < NARROWEST_DIGIT * size * count) return 'it shows fewer digits';
  return hasPoint && !number.includes('.') ? 'it may hold a decimal point' : null;
}

/** How far ink stands out high up after the last foot of the unit, with none under or over it, as an exponent does. */
function raisedInk(forms: Letterforms): number {
  const { caption, size } = forms;
  let foot = rightOf(caption);
  while (foot > rightOf(caption) - size && forms.inkIn(foot - 1, foot, 0, 0.3) < INKED) foot--;
  const [left, right] = [foot + Math.max(2, size / 6), foot + size];
  const around = [forms.inkIn(left, right, -0.1, 0.25, 0.95), forms.inkIn(left, right, 1.4, 1.7, 0.95)];
  return forms.inkIn(left, right, 0.55, 1.15, 0.93) - Math.max(0, ...around.filter(Number.isFinite));
}

function unitMisfit(forms: Letterforms, unit: string, unitAt: number): string | null {
  const { caption, baseline, size } = forms;
  const letters = caption.letters.filter(({ x, width }) => x + width / 2 >= unitAt);
  const last = caption.letters[caption.letters.length - 1];
  if (unit === 'Å')
    return forms.inkIn(last.x, rightOf(last), 1.08, 1.35) > INKED ? null : 'its A has no ring';
  if (unit !== 'µm' && letters.slice(0, 1).some((first) => bottomOf(first) - baseline > 0.5 + TAIL * size))
    return 'its unit may be µm';
  if (/^[nm]m$/.test(unit) && (unit === 'mm') !== (stemsOf(caption, unitAt) === 6))
    return 'nm and mm cannot be told apart in it';
  // Diffraction patterns are labelled in nm⁻¹, so less is let pass after that unit.
  const hasExponent = caption.place !== 'within' && raisedInk(forms) > (unit === 'nm' ? GROUND : INKED);
  return hasExponent ? 'its unit may have an exponent' : null;
}

/** Says what in a reading does not fit the letters; null when all does. */
export function misfitOf(
  caption: BarCaption,
  { number, unit }: PrintedLength,
  unitAt: number,
): string | null {
  const forms = new Letterforms(caption);
  return numberMisfit(forms, number, unitAt) ?? unitMisfit(forms, unit, unitAt);
}
