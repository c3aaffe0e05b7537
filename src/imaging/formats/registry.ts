/** The registry of image formats. It feeds the search for inputs, the reader, its messages and the documentation. */
import type { Sidecar } from '../calibration/types.js';
import type { ImageFile } from './raster.js';

export interface ImageFormat {
  name: string;
  /** Tested on the file's first bytes, as Latin-1. */
  signature?: RegExp;
  /** First bytes that other kinds of file have too, so that they count only under such a name. */
  weakSignature?: { start: RegExp; extension: RegExp };
  /** A file so named is an image even when its content is damaged. */
  extension: RegExp;
  /** What is read of it, for the documentation. */
  reads: string;
  /** Imports its decoder, which gives each page's pixels and what the file says of their size. */
  load(): Promise<
    (bytes: Buffer, sidecars: readonly Sidecar[], fileName: string) => ImageFile | Promise<ImageFile>
  >;
}

const loadVips: ImageFormat['load'] = async () => (await import('./vips.js')).openWithVips;

/* eslint-disable no-control-regex -- signatures are binary */
export const FORMATS: readonly ImageFormat[] = [
  {
    name: 'PNG',
    signature: /^\x89PNG\r\n\x1a\n/,
    extension: /\.png$/i,
    reads: 'Every depth and colour type',
    load: async () => (await import('./png.js')).openPng,
  },
  {
    name: 'TIFF',
    signature: /^(II[*+]\0|MM\0[*+])/,
    extension: /\.(tiff?|tf8|btf)$/i,
    reads:
      'BigTIFF too. 1 to 32 bits, signed or not; 64-bit integers; 16, 32 and 64-bit floats; grey, MinIsWhite, palette, RGB, CMYK, YCbCr; strips or tiles; stacks. Uncompressed, LZW, Deflate, PackBits, Zstandard, fax or JPEG',
    load: async () => (await import('./tiff/open.js')).openTiff,
  },
  {
    name: 'JPEG',
    signature: /^\xff\xd8\xff/,
    extension: /\.jpe?g$/i,
    reads: 'Grey or colour',
    load: async () => (await import('./jpeg.js')).openJpeg,
  },
  {
    name: 'WebP',
    signature: /^RIFF.{4}WEBP/s,
    extension: /\.webp$/i,
    reads: 'Grey or colour; each frame of an animation is a page',
    load: loadVips,
  },
  {
    name: 'GIF',
    signature: /^GIF8[79]a/,
    extension: /\.gif$/i,
    reads: 'Grey or colour; each frame of an animation is a page',
    load: async () => (await import('./gif.js')).openGif,
  },
  {
    name: 'BMP',
    signature: /^BM.{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0/s,
    extension: /\.bmp$/i,
    reads: '1 to 32 bits, with palettes, bit fields and run lengths',
    load: async () => (await import('./bmp.js')).openBmp,
  },
  {
    name: 'PNM',
    signature: /^P[1-6]\s+(#|\d+\s+[\d#])/,
    extension: /\.p[bgpn]m$/i,
    reads: 'PBM, PGM and PPM, text or binary, up to 16 bits',
    load: async () => (await import('./pnm.js')).openPnm,
  },
  {
    name: 'Gatan DM3 and DM4',
    signature: /^\0\0\0(\x03.{4}\0\0\0[\0\x01]{3}\0\0|\x04\0\0\0.{5}\0\0\0[\0\x01]{3}\0{6})/s,
    extension: /\.dm[34]$/i,
    reads: 'Integers of 8 to 64 bits, floats, binary and RGB; stacks; several images in a file',
    load: async () => (await import('./native/dm/open.js')).openDm,
  },
  {
    name: 'TIA SER',
    signature: /^II\x97\x01/,
    extension: /\.ser$/i,
    reads: 'Both versions; integers and floats; series. The EMI file is its side-car',
    load: async () => (await import('./native/tia/open.js')).openSer,
  },
  {
    name: 'MRC',
    // The mode is a small number, in either byte order. Files from before 2000 lack the word MAP.
    signature: /^.{12}(..\0\0|\0\0..).{192}MAP[ \0]/s,
    weakSignature: {
      start: /^(?!\0{4})((..\0\0){3}[\0-\x10]\0\0\0|(\0\0..){3}\0\0\0[\0-\x10])/s,
      extension: /\.(mrcs?|map|ccp4|st|ali|rec)$/i,
    },
    extension: /\.mrcs?$/i,
    reads:
      'Also named .mrcs, .map, .st, .ali or .rec. Modes 0, 1, 2, 6, 12, 16 (RGB) and 101; either byte order; stacks and volumes',
    load: async () => (await import('./native/mrc/open.js')).openMrc,
  },
  {
    name: 'Velox EMD',
    weakSignature: { start: /^\x89HDF\r\n\x1a\n/, extension: /\.emd$/i },
    extension: /\.emd$/i,
    reads: 'Integers and floats; several detectors, element maps and series',
    load: async () => (await import('./native/emd/open.js')).openEmd,
  },
  {
    name: 'Zeiss CZI',
    signature: /^ZISRAWFILE/,
    extension: /\.czi$/i,
    reads:
      'Uncompressed. Grey or RGB, integers and floats; scenes, tiles, channels, z-slices and time frames',
    load: async () => (await import('./native/czi/open.js')).openCzi,
  },
];
