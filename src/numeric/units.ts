import { GranuloError } from '../errors.js';

/** Keys are in lower case, with every spelling of the micro sign written `u`. */
const NANOMETRES_IN = new Map<string, number>(
  (
    [
      [1e-6, 'fm'],
      [1e-3, 'pm picometre picometer'],
      [0.1, 'å angstrom ångström'],
      [1, 'nm nanometre nanometer'],
      [1e3, 'um micron micrometre micrometer'],
      [1e6, 'mm millimetre millimeter'],
      [1e7, 'cm centimetre centimeter'],
      [1e9, 'm metre meter'],
    ] as const
  ).flatMap(([nanometres, names]) => names.split(' ').map((name) => [name, nanometres] as const)),
);

const LENGTH = /^(\+?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)\s*(\p{L}+)$/iu;
/** `1,500` is 1500 to some readers and 1.5 to others. */
const AMBIGUOUS_COMMA = /^\+?[1-9]\d{0,2},\d{3}$/;
const LONGEST_LENGTH_TEXT = 64;

/** The nanometres in one unit such as `µm`, `um` or `microns`; undefined when it is no unit of length. */
export function nanometresIn(unit: string): number | undefined {
  const name = unit.trim().normalize('NFKC').toLowerCase().replace('μ', 'u');
  return NANOMETRES_IN.get(name.length > 3 ? name.replace(/s$/, '') : name);
}

/** Drops the binary rounding that a change of unit leaves: 1.1 µm is 1100 nm, not 1100.0000000000002. */
export function tidyLength(nanometres: number): number {
  return Number(nanometres.toPrecision(12));
}

/** A positive length with its unit, such as `2.5nm` or `0,8 µm`, in nanometres; null when the text is not one. */
export function lengthNmOrNull(text: string): number | null {
  const match = text.length > LONGEST_LENGTH_TEXT ? null : LENGTH.exec(text.trim());
  if (!match || AMBIGUOUS_COMMA.test(match[1])) return null;
  const nanometres = Number(match[1].replace(',', '.')) * (nanometresIn(match[2]) ?? NaN);
  return Number.isFinite(nanometres) && nanometres > 0 ? tidyLength(nanometres) : null;
}

/** What to tell someone whose text `lengthNmOrNull` rejects. */
export const LENGTH_ADVICE =
  'Write a positive number and its unit (pm, Å, nm, µm or um, mm, cm, m), such as 2.5nm, with no thousands separator.';

/** As `lengthNmOrNull`, but throws a GranuloError. */
export function parseLengthNm(text: string): number {
  const nanometres = lengthNmOrNull(text);
  if (nanometres === null) throw new GranuloError(`"${text}" is not a length. ${LENGTH_ADVICE}`);
  return nanometres;
}

export const NANOMETRES_IN_INCH = 25.4e6;

/** A density such as `600dpi` or `600 ppi`; `file` for the bare unit, which asks for the file's own; else null. */
export function dotsPerInchOrNull(text: string): number | 'file' | null {
  const match = /^(\d{1,9}(?:\.\d{1,9})?)?\s?[dp]pi$/i.exec(text.trim());
  if (!match) return null;
  return match[1] ? Number(match[1]) || null : 'file';
}
