/** Tells files apart by their first bytes. Light enough to call on every file of a folder. */

export type ReadableFormat = 'png' | 'tiff' | 'jpeg' | 'webp' | 'gif' | 'bmp' | 'pnm';

/** Written near the start of every label image and overlay, so that none is ever taken for input. */
export const OWN_OUTPUT_MARK = 'granulo: derived image, not for measuring';

/** The bytes of a file that `classifyFile` and `isOwnOutput` need. */
export const HEAD_BYTES = 4096;
/** Room for a comment line after a PNM signature. */
const SIGNATURE_BYTES = 32;

/* eslint-disable no-control-regex -- signatures are binary */
const SIGNATURES: readonly (readonly [ReadableFormat, RegExp])[] = [
  ['png', /^\x89PNG\r\n\x1a\n/],
  ['tiff', /^(II[*+]\0|MM\0[*+])/],
  ['jpeg', /^\xff\xd8\xff/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['gif', /^GIF8[79]a/],
  ['bmp', /^BM.{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0/s],
  ['pnm', /^P[1-6]\s+(#|\d+\s+[\d#])/],
];

interface ForeignFormat {
  name: string;
  signature?: RegExp;
  extension: RegExp;
  /** The program that exports it. */
  program: string;
}

const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  {
    name: 'Gatan DM3',
    signature: /^\0\0\0\x03.{4}\0\0\0[\0\x01][\0\x01]{2}\0\0.[\x14\x15]/s,
    extension: /\.dm3$/i,
    program: 'DigitalMicrograph or Fiji',
  },
  {
    name: 'Gatan DM4',
    signature: /^\0\0\0\x04\0\0\0.{5}\0\0\0[\0\x01][\0\x01]{2}\0{6}/s,
    extension: /\.dm4$/i,
    program: 'DigitalMicrograph or Fiji',
  },
  // EMD shares its signature with every other HDF5 file.
  { name: 'EMD', extension: /\.emd$/i, program: 'Velox or HyperSpy' },
  { name: 'Zeiss CZI', signature: /^ZISRAWFILE/, extension: /\.czi$/i, program: 'ZEN or Fiji' },
  { name: 'TIA SER', signature: /^II\x97\x01/, extension: /\.ser$/i, program: 'TIA or Fiji' },
  {
    name: 'Nikon ND2',
    signature: /^\xda\xce\xbe\x0a/,
    extension: /\.nd2$/i,
    program: 'NIS-Elements or Fiji',
  },
  { name: 'Leica LIF', extension: /\.lif$/i, program: 'LAS X or Fiji' },
  { name: 'Olympus', extension: /\.(oib|oir|vsi)$/i, program: 'Fiji' },
  { name: 'MRC', extension: /\.mrcs?$/i, program: 'Fiji' },
  { name: 'JPEG 2000', signature: /^\0\0\0\x0cjP {2}/, extension: /\.(jp2|j2k)$/i, program: 'Fiji' },
  {
    name: 'HEIF',
    signature: /^.{4}ftyp(hei[cx]|mif1|avif)/s,
    extension: /\.(hei[cf]|avif)$/i,
    program: 'an image editor',
  },
  { name: 'Photoshop', signature: /^8BPS\0/, extension: /\.psd$/i, program: 'an image editor' },
];
/* eslint-enable no-control-regex */

const IMAGE_EXTENSION = /\.(png|tiff?|tf8|btf|jpe?g|webp|gif|bmp|p[bgpn]m)$/i;
/** macOS leaves one of these, named `._` and the file's name, beside each file on a foreign disk. */
const APPLE_DOUBLE = /(^|[\\/])\._[^\\/]*$/;

/** The same memory, with Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readableFormat(head: Uint8Array): ReadableFormat | undefined {
  const start = asBuffer(head).toString('latin1', 0, SIGNATURE_BYTES);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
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
  return foreign
    ? `${foreign.name} files cannot be read. Export it as TIFF from ${foreign.program}, at full bit depth.`
    : 'the content is not PNG, TIFF, JPEG, WebP, GIF, BMP or PNM. Copy it again, or export it as TIFF.';
}

/** `image` includes damaged files and formats that we cannot read, so that each becomes a failed row. */
export function classifyFile(head: Uint8Array, fileName: string): 'image' | 'other' {
  if (readableFormat(head)) return 'image';
  if (APPLE_DOUBLE.test(fileName)) return 'other';
  return IMAGE_EXTENSION.test(fileName) || foreignFormat(head, fileName) ? 'image' : 'other';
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
