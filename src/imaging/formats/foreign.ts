/** Formats that are known but not read, so that their row can say how to export them. */

export interface ForeignFormat {
  name: string;
  signature?: RegExp;
  extension: RegExp;
  remedy: string;
}

const exportFrom = (program: string): string => `Export it as TIFF from ${program}, at full bit depth.`;
const exportWithScale = (program: string): string =>
  `Export it as TIFF from ${program}, at full bit depth, or open it in Fiji with Bio-Formats and save it as TIFF, which keeps its pixel size.`;

/* eslint-disable no-control-regex -- signatures are binary */
export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  {
    name: 'Nikon ND2',
    signature: /^\xda\xce\xbe\x0a/,
    extension: /\.nd2$/i,
    remedy: exportWithScale('NIS-Elements'),
  },
  {
    name: 'Leica LIF',
    signature: /^\x70\0\0\0.{4}\x2a.{4}<\0L\0M\0S\0/s,
    extension: /\.(lif|lof)$/i,
    remedy: exportWithScale('LAS X'),
  },
  { name: 'Olympus', extension: /\.(oib|oir|vsi)$/i, remedy: exportFrom('Fiji') },
  { name: 'Gatan DM5', extension: /\.dm5$/i, remedy: 'Save it as DM4 from DigitalMicrograph.' },
  {
    name: 'Compressed MRC',
    extension: /\.(mrcz|mrcs?\.(gz|bz2))$/i,
    remedy: 'Unpack it to a plain .mrc file.',
  },
  {
    name: 'JPEG 2000',
    signature: /^\0\0\0\x0cjP {2}/,
    extension: /\.(jp2|j2k)$/i,
    remedy: exportFrom('Fiji'),
  },
  {
    name: 'HEIF (HEIC and AVIF)',
    signature: /^.{4}ftyp(hei[cx]|mif1|avif)/s,
    extension: /\.(hei[cf]|avif)$/i,
    remedy: 'Export it as TIFF or PNG from an image editor, at full size, or set the camera to save JPEG.',
  },
  { name: 'Photoshop', signature: /^8BPS\0/, extension: /\.psd$/i, remedy: exportFrom('an image editor') },
];
