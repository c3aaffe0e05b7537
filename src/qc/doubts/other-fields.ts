/** Doubts about which images should have been counted. */
import { counted } from '../../words.js';
import type { Pooler } from '../estimates/pool.js';
import { type Field, informative, type LotField } from '../members.js';
import { PER_AREA_NAMES, QUANTITY_NAMES } from '../quantities.js';
import { listed } from '../verdict/wording.js';
import { type Doubt, type DoubtedFigures, envelope } from './types.js';

/** A blank image may be a bare part of the specimen or a failed exposure, so it may never help a verdict. */
export function blankDoubt(withoutBlanks: DoubtedFigures, fields: readonly Field[]): Doubt {
  const blanks = fields.length - informative(fields).length;
  return {
    figures: Object.fromEntries(PER_AREA_NAMES.map((name) => [name, withoutBlanks[name]])),
    effect: 'binds',
    condition: () => `without the ${counted(blanks, 'image')} with no whole grain`,
    remedy: 'Use a lower magnification, so that every field holds some.',
  };
}

export function oddImageDoubt(withoutThem: DoubtedFigures, names: readonly string[]): Doubt {
  return {
    figures: withoutThem,
    effect: 'withholds',
    condition: () => `without ${listed(names, 3)}`,
    remedy: 'Check the overlays, and take more images.',
  };
}

/** In the lot's unit, so that views which disagree on their pixel size differ too. */
const coveredArea = ({ area, coverage }: Field): number => area * coverage;

/** Tries the view of each field that covers least, and that which covers most. Null when no two views differ. */
export function otherViewDoubt(
  figures: DoubtedFigures,
  fields: readonly LotField[],
  pool: Pooler,
): Doubt | null {
  const views = fields.map((field) =>
    [field, ...field.otherViews].sort((a, b) => coveredArea(a) - coveredArea(b)),
  );
  const readings = [views.map((all) => all[0]), views.map((all) => all[all.length - 1])]
    .filter((reading) => reading.some((view, i) => coveredArea(view) !== coveredArea(fields[i])))
    .map((reading) => pool(reading).quantities);
  if (readings.length === 0) return null;
  const doubted: DoubtedFigures = {};
  for (const name of QUANTITY_NAMES) {
    const own = figures[name];
    const others = readings.map((reading) => reading[name]);
    if (own) doubted[name] = envelope(own, others);
  }
  return {
    figures: doubted,
    effect: 'withholds',
    condition: () => 'from the other images of the same fields',
    remedy: 'Keep only the best image of each field.',
  };
}
