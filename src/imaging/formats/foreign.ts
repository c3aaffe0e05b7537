/** Formats that are known but not read, so that their row can say how to export them. */

export interface ForeignFormat {
  name: string;
  signature?: RegExp;
  extension: RegExp;
  /** The program that exports it. */
  program: string;
}

/* eslint-disable no-control-regex -- signatures are binary */
export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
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
