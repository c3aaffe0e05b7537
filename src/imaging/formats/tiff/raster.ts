/** One TIFF page's samples, given their meaning: grey, inverted grey, palette or colour. */
import { isDrawn } from '../../drawn.js';
import { applyPalette, damaged, type Raster, unsupported, upright } from '../raster.js';
import { decodeWithVips } from '../vips.js';
import { CODECS, isOldStyleLzw, LZW, prepareCodec } from './codecs.js';
import { type Directory, TAG } from './directory.js';
import { FLOATING, type TiffLayout, SIGNED, UNSIGNED } from './layout.js';
import { readSamples } from './samples.js';

const [MIN_IS_WHITE, MIN_IS_BLACK, RGB, PALETTE] = [0, 1, 2, 3];
const [PREMULTIPLIED_ALPHA, STRAIGHT_ALPHA] = [1, 2];
const REVERSED_BITS = 2;
/** Fax codes, JPEG and WebP, which are left to sharp. */
const VIPS_COMPRESSIONS = [2, 3, 4, 7, 32771, 50001];
/** CMYK and YCbCr. */
const VIPS_PHOTOMETRICS = [5, 6];
const COMPRESSION_NAMES = new Map([
  [6, 'old-style JPEG'],
  [33003, 'JPEG 2000'],
  [33005, 'JPEG 2000'],
  [34712, 'JPEG 2000'],
  [34676, 'LogLuv'],
  [34677, 'LogLuv'],
  [34925, 'LZMA'],
]);

export interface TiffPage {
  directory: Directory;
  /** The place of its directory in the file. */
  position: number;
  /** Which of the independent grey channels that share the directory. */
  channel: number;
}

function photometricOf(directory: Directory): number {
  return directory.number(
    TAG.photometric,
    directory.number(TAG.samplesPerPixel, 1) >= 3 ? RGB : MIN_IS_BLACK,
  );
}

function hasAlpha(directory: Directory): boolean {
  return [PREMULTIPLIED_ALPHA, STRAIGHT_ALPHA].includes(directory.number(TAG.extraSamples, 0));
}

/** How many separate grey pictures a directory holds as samples of its pixels. */
export function greyChannelCount(directory: Directory): number {
  const isGrey = photometricOf(directory) <= MIN_IS_BLACK;
  return isGrey && !hasAlpha(directory) ? Math.max(1, directory.number(TAG.samplesPerPixel, 1)) : 1;
}

function paletteOf(directory: Directory): Uint8Array | Uint16Array {
  const map = directory.numbers(TAG.colourMap);
  if (map.length === 0 || map.length % 3 !== 0) throw damaged('its palette is missing');
  const palette = Uint16Array.from(map, (_, i) => map[(i % 3) * (map.length / 3) + Math.floor(i / 3)]);
  // Writers widen an 8-bit palette by 257, by 256, or not at all.
  if (palette.every((value) => value <= 0xff)) return Uint8Array.from(palette);
  const isWidened = palette.every((value) => value % 257 === 0 || value % 256 === 0);
  return isWidened ? Uint8Array.from(palette, (value) => value >> 8) : palette;
}

function readOwnRaster(layout: TiffLayout, { directory, channel }: TiffPage): Raster {
  const { width, height, bits, format } = layout;
  const photometric = photometricOf(directory);
  const colours = photometric === RGB ? [0, 1, 2] : [channel];
  if (colours.length > layout.samples) throw damaged('it has too few samples for RGB');
  if (photometric === PALETTE) {
    const data = readSamples({ ...layout, format: UNSIGNED }, colours);
    return applyPalette({ width, height, data }, paletteOf(directory));
  }
  const wanted =
    hasAlpha(directory) && layout.samples > colours.length ? [...colours, colours.length] : colours;
  const data = readSamples(layout, wanted);
  let fullScale = format === FLOATING ? 1 : 2 ** (format === SIGNED ? bits - 1 : bits) - 1;
  let stored: Raster['stored'];
  if (photometric === MIN_IS_WHITE) {
    if (bits > 1 && wanted.length === 1 && isDrawn(data, width, height)) stored = data.slice();
    const white = format === SIGNED ? -1 : fullScale;
    for (let i = 0; i < data.length; i += wanted.length) data[i] = white - data[i];
  }
  if (bits < 8 && format !== SIGNED) {
    for (let i = 0; i < data.length; i++) data[i] = Math.round((data[i] * 0xff) / fullScale);
    fullScale = 0xff;
  }
  const premultiplied = directory.number(TAG.extraSamples, 0) === PREMULTIPLIED_ALPHA;
  return { width, height, channels: wanted.length, data, fullScale, premultiplied, stored };
}

export async function readTiffRaster(file: Buffer, page: TiffPage, layout: TiffLayout): Promise<Raster> {
  const { directory, position } = page;
  const { compression, bits, format, samples } = layout;
  const photometric = photometricOf(directory);
  if (!CODECS.has(compression) && !VIPS_COMPRESSIONS.includes(compression)) {
    throw unsupported(
      `a TIFF with ${COMPRESSION_NAMES.get(compression) ?? `type ${compression}`} compression`,
    );
  }
  if (photometric > PALETTE && !VIPS_PHOTOMETRICS.includes(photometric)) {
    throw unsupported(`a TIFF in colour space ${photometric} (not grey, palette, RGB, CMYK or YCbCr)`);
  }
  const needsVips =
    !CODECS.has(compression) ||
    photometric > PALETTE ||
    directory.number(TAG.fillOrder, 1) === REVERSED_BITS ||
    (compression === LZW && isOldStyleLzw(layout.blocks[0]));
  await prepareCodec(compression);
  if (!needsVips) return upright(readOwnRaster(layout, page), directory.number(TAG.orientation, 1));
  if (format === SIGNED || format === FLOATING || bits > 16 || greyChannelCount(directory) > 1) {
    throw unsupported(`a TIFF with these samples and compression ${compression}`);
  }
  const grey = photometric <= MIN_IS_BLACK && samples === 1;
  return decodeWithVips(file, { page: position, grey, sixteenBit: bits === 16, failOn: 'error' });
}
