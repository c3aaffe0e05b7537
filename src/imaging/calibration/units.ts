/** Units as programs write them into files. */
import { NANOMETRES_IN_INCH, nanometresIn } from '../../numeric/units.js';
import type { Reading } from './types.js';

/** µ and Å as escapes, in the wrong encoding, or as people type them for want of the letter. */
const SPELLINGS: [RegExp, number][] = [
  [
    /^(Âµ|Î¼|\?{1,2}|\ufffd|&micro;|&mu;|mu|\\mu ?|\\xb5)m$|^[uµμ]$|^micro[ -]met(er|re)s?$|^mi[ck]ron(en|s)?$/iu,
    1e3,
  ],
  [/^(A|A°|Ã\u0085|Ã…|ang|[aå]ngstr(o|oe|ö)ms?)$/iu, 0.1],
  [/^(in|inch|inches|")$/i, NANOMETRES_IN_INCH],
  [/^(thou|mils?)$/i, NANOMETRES_IN_INCH / 1000],
  [/^dm$/, 1e8],
];

function unescaped(unit: string): string {
  return unit
    .replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replaceAll('\0', '')
    .normalize('NFC')
    .trim();
}

/** The nanometres in a unit; NaN when it is no unit of length. */
export function unitNm(unit: string): number {
  const name = unescaped(unit);
  return nanometresIn(name) ?? SPELLINGS.find(([pattern]) => pattern.test(name))?.[1] ?? NaN;
}

/** How programs say that an image has no scale. */
export function isNoUnit(unit: string): boolean {
  return /^(|px|pixels?|reference frame|none)$/i.test(unescaped(unit));
}

export function asDiffraction(source: string): Reading {
  const caution = `The ${source} marks this as a diffraction pattern or a Fourier transform, not a picture of grains, and gives no pixel size.`;
  return { source, pixelWidthNm: NaN, caution };
}

/** In place of a reading whose unit is no length. */
export function inUnknownUnit(source: string, unit: string): Reading {
  const name = unescaped(unit).slice(0, 20);
  const [, inverted = '', raised = ''] = /^1 ?\/ ?(.+)$|^(.+?) ?(?:\^?-1|⁻¹)$/u.exec(name) ?? [];
  if (unitNm(inverted || raised) > 0) return asDiffraction(source);
  const warning = `The ${source} is in "${name}", which is not a known unit of length, and was not used.`;
  return { source, pixelWidthNm: NaN, warning };
}
