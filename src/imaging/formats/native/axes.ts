/** What the unit and the step of an axis say of it. */
import { NANOMETRES_IN_METRE } from '../../calibration/fields.js';
import { unitNm } from '../../calibration/units.js';

export type AxisKind = 'length' | 'reciprocal' | 'energy' | 'time' | 'unknown';

/** No electron microscope has pixels of a millimetre. Its programs write 1 m where they know nothing. */
const WIDEST_PIXEL_METRES = 1e-3;
/** A step of this many "metres" is one of reciprocal metres. */
const LEAST_RECIPROCAL_STEP = 100;

export function axisKind(unit: string): AxisKind {
  const name = unit.trim();
  if (unitNm(name) > 0) return 'length';
  if (/^1\s?\/|(-1|⁻¹)$|^([mµu]?rad|deg(rees?)?|°)$/i.test(name)) return 'reciprocal';
  if (/^[km]?ev$/i.test(name)) return 'energy';
  return /^([mµun]?s|sec|min)$/i.test(name) ? 'time' : 'unknown';
}

/** For formats whose steps are metres in an image, and reciprocal metres in a pattern, with no unit to tell. */
export function isReciprocalStep(step: number): boolean {
  return Math.abs(step) >= LEAST_RECIPROCAL_STEP;
}

/** A step in metres as nanometres; NaN when it is no calibration. */
export function metreStepNm(step: number): number {
  const length = Math.abs(step);
  return length > 0 && length < WIDEST_PIXEL_METRES ? length * NANOMETRES_IN_METRE : NaN;
}
