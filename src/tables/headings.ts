/** What a column's heading says. */

const LONGEST_HEADING = 200;
/** Headings of the column that names each row, best first. */
export const NAME_KEYS = [
  'name',
  'file',
  'filename',
  'image',
  'imagename',
  'imagefile',
  'path',
  'id',
  'item',
  'sample',
  'label',
];

/** Splits `d50 (nm)` or `d50 [nm]` into its name and unit. */
export function splitHeading(heading: string): { name: string; unit: string } {
  const match = heading.length > LONGEST_HEADING ? null : /^(.*\S)\s*[([]([^()[\]]*)[)\]]$/s.exec(heading);
  return match ? { name: match[1], unit: match[2].trim() } : { name: heading, unit: '' };
}

/** A heading without its unit, case, spaces and punctuation: `Pixel_Size (nm)` gives `pixelsize`. */
export function keyOf(heading: string): string {
  return splitHeading(heading)
    .name.normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
