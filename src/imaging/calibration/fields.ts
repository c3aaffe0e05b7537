/** Picks values out of instruments' text. Every pattern here takes linear time. */
import type { Size } from '../../raster/types.js';
import { unitNm } from './units.js';

export const NANOMETRES_IN_METRE = 1e9;
/** Longer lines and values are not of the kinds that we look for. */
const LONGEST_LINE = 200;

/**
 * The `key=value` lines of a text, under `key` and under `section.key`, in lower case.
 * The first line with a value wins. `separator` ends the key.
 */
export function fieldsOf(text: string, separator = /=/): Map<string, string> {
  const fields = new Map<string, string>();
  let section = '';
  for (const rawLine of text.split(/[\r\n\0]+/)) {
    const line = rawLine.length > LONGEST_LINE ? '' : rawLine.trim();
    if (line.startsWith('[') && line.endsWith(']')) section = line.slice(1, -1).toLowerCase();
    const end = line.search(separator);
    const [key, value] = [line.slice(0, end).trim().toLowerCase(), line.slice(end + 1).trim()];
    if (end <= 0 || value === '') continue;
    for (const name of [key, `${section}.${key}`]) if (!fields.has(name)) fields.set(name, value);
  }
  return fields;
}

/** A positive number with a decimal point or, from an instrument set to such a locale, a comma; else NaN. */
export function positiveNumber(text: string | undefined): number {
  const value = /^[-+\d.,e]+$/i.test(text?.trim() ?? '') ? Number(text?.replace(',', '.')) : NaN;
  return value > 0 && Number.isFinite(value) ? value : NaN;
}

/** A length such as `55.82 nm` in nanometres; else NaN. */
export function lengthNm(text: string | undefined): number {
  const [, number, unit = ''] = /^([\d.,]+(?:e[-+]?\d+)?)\s*([^\s\d]{1,12})$/iu.exec(text ?? '') ?? [];
  return positiveNumber(number) * unitNm(unit);
}

/** UTF-8 where it is valid, as in OME; else Latin-1, as older programs write µ. Without the zeros that end it. */
export function tagText(bytes: Buffer = Buffer.alloc(0)): string {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 0) end--;
  const text = bytes.toString('utf8', 0, end);
  return text.includes('\ufffd') ? bytes.toString('latin1', 0, end) : text;
}

export function sizeFrom(width: number, height: number): Size | undefined {
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** A size such as `1280x960`, `1280 960` or `1024 * 768`. */
export function sizeOf(text: string | undefined): Size | undefined {
  const match = /^([1-9]\d*)[\sx*]+([1-9]\d*)$/i.exec(text ?? '');
  return match ? { width: Number(match[1]), height: Number(match[2]) } : undefined;
}

/** A pixel size for a message, as `--pixel-size` would take it. */
export function formatNm(length: number): string {
  return `${Number(length.toPrecision(5))} nm`;
}
