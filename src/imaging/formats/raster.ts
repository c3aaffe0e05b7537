import { GranuloError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Size } from '../../raster/types.js';
import type { PrintDensity, Reading } from '../calibration/types.js';

export type RawSamples = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Upright, interleaved samples: grey, grey and alpha, RGB or RGBA. */
export interface Raster extends Size {
  channels: number;
  data: RawSamples;
  /** The value of white, and of an opaque alpha. */
  fullScale: number;
  /** The colours are already multiplied by alpha. */
  premultiplied?: boolean;
  /** The values in the file, one a pixel, where a colour table or MinIsWhite turned them into others. */
  stored?: RawSamples;
}

export interface DecodedPage {
  raster: Raster;
  density?: PrintDensity;
  /** What the file says of the page's pixel size, in order of precedence. */
  readings?(size: Size): Reading[];
  warnings?: string[];
}

/** One look at a field. Pages that share it were taken together, by different detectors or channels. */
export interface Exposure {
  key: string;
  /** The key holds in other files too. Otherwise it tells apart only the pages of its own. */
  spansFiles?: boolean;
}

/** A file whose header has been read. */
export interface ImageFile {
  pageCount: number;
  /** Why a page is not to be measured, as a diffraction pattern is not. */
  refusalOf?(index: number): GranuloError | undefined;
  exposureOf?(index: number): Exposure | undefined;
  decode(index: number): Promise<DecodedPage> | DecodedPage;
}

export function damaged(cause: string): GranuloError {
  return new GranuloError(`the file is damaged: ${cause}. Copy it again from its source.`);
}

export function cutShort(): GranuloError {
  return new GranuloError('the file is cut short (truncated). Copy it again from its source.');
}

export function unsupported(feature: string): GranuloError {
  return new GranuloError(
    `${feature} cannot be read. Save it as an uncompressed grey or RGB TIFF, or as PNG.`,
  );
}

/** Refuses, from the header alone, a page that is empty or too large. */
export function checkSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw damaged(`its header gives a size of ${width} × ${height} pixels`);
  }
  if (width * height > LIMITS.pixelsPerImage) {
    throw new GranuloError(
      `${width} × ${height} pixels is past the limit of ${LIMITS.pixelsPerImage / 1e6} million pixels. Cut it into tiles.`,
    );
  }
}

export function checkPageCount(count: number): void {
  if (count > LIMITS.pagesPerFile) {
    throw new GranuloError(`the file is past the limit of ${LIMITS.pagesPerFile} pages. Split the stack.`);
  }
}

/** Looks indices up in a palette of red, green, blue triples. An all-grey palette gives one channel. */
export function applyPalette(
  { width, height, data: indices }: Pick<Raster, 'width' | 'height' | 'data'>,
  palette: Uint8Array | Uint16Array,
): Raster {
  const isGrey = palette.every((value, i) => value === palette[i - (i % 3)]);
  const channels = isGrey ? 1 : 3;
  const isDeep = palette instanceof Uint16Array;
  const data = new (isDeep ? Uint16Array : Uint8Array)(indices.length * channels);
  for (let i = 0; i < indices.length; i++) {
    const entry = 3 * indices[i];
    if (entry >= palette.length) throw damaged('a pixel lies outside its palette');
    for (let c = 0; c < channels; c++) data[i * channels + c] = palette[entry + c];
  }
  return { width, height, channels, data, fullScale: isDeep ? 0xffff : 0xff, stored: indices };
}

/** A palette in which each index is its own grey. */
export function greyRamp(entries: number): Buffer {
  return Buffer.from(Array.from({ length: 3 * entries }, (_, i) => Math.floor(i / 3)));
}

export function firstChannel({ width, height, channels, data, fullScale }: Raster): Raster {
  const plane = samplesLike(data, width * height);
  for (let i = 0; i < plane.length; i++) plane[i] = data[i * channels];
  return { width, height, channels: 1, data: plane, fullScale };
}

/** An array of zeros of the same type as `like`. */
export function samplesLike<T extends RawSamples>(like: T, length: number): T {
  const Type = Buffer.isBuffer(like) ? Uint8Array : like.constructor;
  return new (Type as new (length: number) => T)(length);
}

/** Turns a raster as the TIFF and Exif orientation (1 to 8) says. */
export function upright(raster: Raster, orientation: number): Raster {
  if (!(orientation >= 2 && orientation <= 8)) return raster;
  const { width, height, channels, data } = raster;
  const transposed = orientation >= 5;
  const mirrorColumns = [2, 3, 7, 8].includes(orientation);
  const mirrorRows = [3, 4, 6, 7].includes(orientation);
  const turned = samplesLike(data, data.length);
  for (let y = 0, from = 0; y < height; y++) {
    const row = mirrorRows ? height - 1 - y : y;
    for (let x = 0; x < width; x++) {
      const column = mirrorColumns ? width - 1 - x : x;
      const to = (transposed ? column * height + row : row * width + column) * channels;
      for (let c = 0; c < channels; c++) turned[to + c] = data[from++];
    }
  }
  const stored =
    raster.stored &&
    upright({ width, height, channels: 1, data: raster.stored, fullScale: 1 }, orientation).data;
  return {
    ...raster,
    stored,
    data: turned,
    width: transposed ? height : width,
    height: transposed ? width : height,
  };
}
