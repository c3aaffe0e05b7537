/** Tells files apart by their first bytes. Light enough to call on every file of a folder. */
import { FOREIGN_FORMATS, type ForeignFormat } from './foreign.js';
import { emiNamesOf, isEmiName } from './native/tia/names.js';
import { FORMATS, type ImageFormat } from './registry.js';

/** Written near the start of every label image and overlay, so that none is ever taken for input. */
export const OWN_OUTPUT_MARK = 'granulo: derived image, not for measuring';

/** The bytes of a file that `classifyFile` and `isOwnOutput` need. */
export const HEAD_BYTES = 4096;
/** MRC's signature lies furthest in. */
const SIGNATURE_BYTES = 212;

/** macOS leaves one of these, named `._` and the file's name, beside each file on a foreign disk. */
const APPLE_DOUBLE = /(^|[\\/])\._[^\\/]*$/;

/** The same memory, with Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readableFormat(head: Uint8Array, fileName: string): ImageFormat | undefined {
  const start = asBuffer(head).toString('latin1', 0, SIGNATURE_BYTES);
  return (
    FORMATS.find(({ signature }) => signature?.test(start)) ??
    FORMATS.find(({ weakSignature: weak }) => weak?.extension.test(fileName) && weak.start.test(start))
  );
}

function foreignFormat(head: Uint8Array, fileName: string): ForeignFormat | undefined {
  const start = asBuffer(head).toString('latin1', 0, SIGNATURE_BYTES);
  return (
    // By name first, since early ND2 files start as JPEG 2000 does.
    FOREIGN_FORMATS.find(({ extension }) => extension.test(fileName)) ??
    FOREIGN_FORMATS.find(({ signature }) => signature?.test(start))
  );
}

/** The cause and remedy for a file in which `readableFormat` finds nothing. */
export function whyUnreadable(head: Uint8Array, fileName: string): string {
  if (head.length === 0) return 'the file is empty. Copy it again from its source.';
  if (isEmiName(fileName)) {
    const series = fileName.replace(/^.*[\\/]|\.emi$/gis, '');
    return `an EMI file is read only as the side-car of its pictures, ${series}_1.ser and so on, and none is beside it. Copy them too, or export it as TIFF from TIA.`;
  }
  const foreign = foreignFormat(head, fileName);
  if (foreign) return `${foreign.name} files cannot be read. ${foreign.remedy}`;
  const names = FORMATS.map(({ name }) => name);
  return `the content is not ${names.slice(0, -1).join(', ')} or ${names.at(-1)}. Copy it again, or export it as TIFF.`;
}

/** `image` includes damaged files and formats that we cannot read, so that each becomes a failed row. */
export function classifyFile(head: Uint8Array, fileName: string): 'image' | 'other' {
  if (readableFormat(head, fileName)) return 'image';
  if (APPLE_DOUBLE.test(fileName)) return 'other';
  const isNamedSo = FORMATS.some(({ extension }) => extension.test(fileName));
  return isNamedSo || isEmiName(fileName) || foreignFormat(head, fileName) ? 'image' : 'other';
}

/** Whether these are the first bytes of a label image or an overlay that granulo wrote. */
export function isOwnOutput(head: Uint8Array): boolean {
  return asBuffer(head).subarray(0, HEAD_BYTES).includes(OWN_OUTPUT_MARK, 0, 'latin1');
}

/** The names that a file's side-car may have, most specific first. Any folder in `fileName` is kept. */
export function sidecarNames(fileName: string): string[] {
  const emiNames = emiNamesOf(fileName);
  if (emiNames) return emiNames;
  const [, stem = fileName, extension] = /^(.+)\.([^.\\/]+)$/s.exec(fileName) ?? [];
  const specific = extension ? [`${stem}-${extension}.hdr`, `${fileName}.hdr`, `${fileName}.txt`] : [];
  return [...specific, `${stem}.hdr`, `${stem}.txt`];
}
