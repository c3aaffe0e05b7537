/** Tells files apart by their first bytes. Light enough to call on every file of a folder. */
import { FOREIGN_FORMATS, type ForeignFormat } from './foreign.js';
import { FORMATS, type ImageFormat } from './registry.js';

/** Written near the start of every label image and overlay, so that none is ever taken for input. */
export const OWN_OUTPUT_MARK = 'granulo: derived image, not for measuring';

/** The bytes of a file that `classifyFile` and `isOwnOutput` need. */
export const HEAD_BYTES = 4096;
/** Room for a comment line after a PNM signature. */
const SIGNATURE_BYTES = 32;

/** macOS leaves one of these, named `._` and the file's name, beside each file on a foreign disk. */
const APPLE_DOUBLE = /(^|[\\/])\._[^\\/]*$/;

/** The same memory, with Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readableFormat(head: Uint8Array): ImageFormat | undefined {
  const start = asBuffer(head).toString('latin1', 0, SIGNATURE_BYTES);
  return FORMATS.find(({ signature }) => signature.test(start));
}

function foreignFormat(head: Uint8Array, fileName: string): ForeignFormat | undefined {
  const start = asBuffer(head).toString('latin1', 0, SIGNATURE_BYTES);
  return (
    FOREIGN_FORMATS.find(({ signature }) => signature?.test(start)) ??
    FOREIGN_FORMATS.find(({ extension }) => extension.test(fileName))
  );
}

/** The cause and remedy for a file in which `readableFormat` finds nothing. */
export function whyUnreadable(head: Uint8Array, fileName: string): string {
  if (head.length === 0) return 'the file is empty. Copy it again from its source.';
  const foreign = foreignFormat(head, fileName);
  const names = FORMATS.map(({ name }) => name);
  return foreign
    ? `${foreign.name} files cannot be read. Export it as TIFF from ${foreign.program}, at full bit depth.`
    : `the content is not ${names.slice(0, -1).join(', ')} or ${names.at(-1)}. Copy it again, or export it as TIFF.`;
}

/** `image` includes damaged files and formats that we cannot read, so that each becomes a failed row. */
export function classifyFile(head: Uint8Array, fileName: string): 'image' | 'other' {
  if (readableFormat(head)) return 'image';
  if (APPLE_DOUBLE.test(fileName)) return 'other';
  const isNamedSo = FORMATS.some(({ extension }) => extension.test(fileName));
  return isNamedSo || foreignFormat(head, fileName) ? 'image' : 'other';
}

/** Whether these are the first bytes of a label image or an overlay that granulo wrote. */
export function isOwnOutput(head: Uint8Array): boolean {
  return asBuffer(head).subarray(0, HEAD_BYTES).includes(OWN_OUTPUT_MARK, 0, 'latin1');
}

/** The names that a file's side-car may have, most specific first. Any folder in `fileName` is kept. */
export function sidecarNames(fileName: string): string[] {
  const [, stem = fileName, extension] = /^(.+)\.([^.\\/]+)$/s.exec(fileName) ?? [];
  const specific = extension ? [`${stem}-${extension}.hdr`, `${fileName}.hdr`, `${fileName}.txt`] : [];
  return [...specific, `${stem}.hdr`, `${stem}.txt`];
}
