/** Sets of lots, drawn from a pool of measured fields. Sets of one pool share fields, so they are not independent. */
import { grouped } from '../../collections.js';
import type { Random } from '../../numeric/random.js';
import { logUniform } from './drawn.js';

export interface PoolField {
  /** The core features, with the size in the pool's unit. */
  row: number[];
  /** The general features, likewise. */
  general: number[];
  grainCount: number;
  isRuined: boolean;
}

export interface PoolLot {
  /** Lots of a set come from one family: a public set, or all drawn lots. */
  family: string;
  /** Drawn lots of one shape are alike but for their size. */
  shape: string | null;
  /** By people's outlines: the logarithms of the median diameter by number and by area, and of the median aspect. */
  outlined: number[] | null;
  fields: PoolField[];
}

export interface LotSet {
  family: string;
  fields: PoolField[];
  truth: number[];
}

export const LOTS_A_SET = { least: 2, most: 7 };
export const IMAGES_A_LOT = { least: 3, most: 15 };
const RUINED_SHARE = 0.05;
/** Two lots are distinct when their sizes, or their aspect ratios, differ by this factor. */
export const LEAST_RATIO = 1.4;
/** The diameters of drawn lots, in nm. */
const DRAWN_SIZES = [8, 120] as const;

export function scaled(field: PoolField, logFactor: number): PoolField {
  const shifted = (row: number[]): number[] => row.with(0, row[0] + logFactor);
  return { ...field, row: shifted(field.row), general: shifted(field.general) };
}

/** Some of a lot's fields, without replacement. With `ruins`, one in twenty is a ruined one. */
function fieldsOf({ fields }: PoolLot, ruins: boolean, random: Random): PoolField[] {
  const [sound, ruined] = [false, true].map((state) =>
    random.shuffle(fields.filter((own) => own.isRuined === state)),
  );
  const count = IMAGES_A_LOT.least + random.integer(IMAGES_A_LOT.most - IMAGES_A_LOT.least + 1);
  return sound
    .slice(0, count)
    .map((field) => (ruins && random.uniform() < RUINED_SHARE && ruined.pop()) || field);
}

/** A drawn lot is given a new size in each set, which only changes its pixel sizes. */
function logSizeFor(
  lot: PoolLot,
  others: readonly { lot: PoolLot; logSize: number }[],
  random: Random,
): number {
  for (let attempt = 0; attempt < 20; attempt++) {
    const logSize = Math.log(logUniform(random, ...DRAWN_SIZES));
    const isDistinct = others.every(
      (other) => other.lot.shape !== lot.shape || Math.abs(other.logSize - logSize) >= Math.log(LEAST_RATIO),
    );
    if (isDistinct) return logSize;
  }
  return NaN;
}

function differ(a: PoolLot, b: PoolLot): boolean {
  const [byNumber, byArea, aspect] = (a.outlined ?? []).map((value, i) => value - (b.outlined?.[i] ?? NaN));
  const sizeGap = byNumber * byArea > 0 ? Math.min(Math.abs(byNumber), Math.abs(byArea)) : 0;
  return Math.max(sizeGap, Math.abs(aspect)) >= Math.log(LEAST_RATIO);
}

export interface SetWanted {
  lots: number;
  ruins: boolean;
  /** Whether real lots may be neighbours even where people's outlines do not tell them apart. */
  alike: boolean;
}

/** Up to `lots` lots of one family; fewer where it holds no more that are distinct. */
export function drawSet(pool: readonly PoolLot[], { lots, ruins, alike }: SetWanted, random: Random): LotSet {
  const { family } = pool[random.integer(pool.length)];
  const chosen: { lot: PoolLot; logSize: number }[] = [];
  for (const lot of random.shuffle(grouped(pool.map((own) => [own.family, own])).get(family) ?? [])) {
    if (chosen.length === lots) break;
    const logSize = lot.outlined ? 0 : logSizeFor(lot, chosen, random);
    const fits = lot.outlined
      ? alike || chosen.every((other) => differ(lot, other.lot))
      : !Number.isNaN(logSize);
    if (fits) chosen.push({ lot, logSize });
  }
  const groups = chosen.map(({ lot, logSize }) =>
    fieldsOf(lot, ruins, random).map((field) => scaled(field, logSize)),
  );
  return { family, fields: groups.flat(), truth: groups.flatMap((group, label) => group.map(() => label)) };
}
