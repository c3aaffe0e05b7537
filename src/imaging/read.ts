/** From a file's bytes to its micrographs. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { calibrate } from './calibration/calibrate.js';
import { readingsOf } from './calibration/readings.js';
import type { Sidecar } from './calibration/types.js';
import { openBmp } from './formats/bmp.js';
import { asBuffer, readableFormat, type ReadableFormat, whyUnreadable } from './formats/identify.js';
import { openPng } from './formats/png.js';
import { openPnm } from './formats/pnm.js';
import type { ImageFile } from './formats/raster.js';
import { openTiff } from './formats/tiff/open.js';
import { openWithVips } from './formats/vips.js';
import { micrographOf } from './micrograph.js';
import { pictureOf } from './picture.js';
import type { ReadSettings } from './settings.js';
import type { Micrograph } from './types.js';

export { micrographOf };

export interface ImageSource {
  bytes: Uint8Array;
  fileName: string;
  /** The siblings named by `sidecarNames` that exist. */
  sidecars?: readonly Sidecar[];
}

export interface OpenedImage {
  /** Thumbnails are not counted. */
  pageCount: number;
  /** `index` is from 0. */
  readPage(index: number, settings: ReadSettings): Promise<Micrograph>;
}

const OPENERS: Record<ReadableFormat, (bytes: Buffer) => ImageFile | Promise<ImageFile>> = {
  png: openPng,
  tiff: openTiff,
  bmp: openBmp,
  pnm: openPnm,
  jpeg: openWithVips,
  webp: openWithVips,
  gif: openWithVips,
};

/** Reads the header, and refuses what is past the limits. Its errors do not name the file. */
export async function openImageFile(bytes: Uint8Array, fileName: string): Promise<ImageFile> {
  if (bytes.length > LIMITS.imageFileBytes) {
    throw new GranuloError(`the file is past the limit of ${LIMITS.imageFileBytes / 1e9} GB. Split it.`);
  }
  const format = readableFormat(bytes);
  if (!format) throw new GranuloError(whyUnreadable(bytes, fileName));
  return OPENERS[format](asBuffer(bytes));
}

/** Opens an image by its content, whatever its name. Every refusal is a GranuloError that starts with `fileName`. */
export async function openImage({ bytes, fileName, sidecars = [] }: ImageSource): Promise<OpenedImage> {
  const nameTheFile = (error: unknown): never => {
    throw error instanceof GranuloError ? new GranuloError(`${fileName}: ${error.message}`) : error;
  };
  const file = await openImageFile(bytes, fileName).catch(nameTheFile);
  const readPage = async (index: number, settings: ReadSettings): Promise<Micrograph> => {
    if (!(index >= 0 && index < file.pageCount)) throw new GranuloError(`it has no page ${index + 1}.`);
    const page = await file.decode(index);
    const { picture, warnings } = pictureOf(page.raster);
    const calibration = settings.metadata
      ? calibrate(picture, readingsOf(picture, page.metadata, sidecars), settings.pixelSize, page.printAspect)
      : calibrate(picture, [], settings.pixelSize);
    calibration.warnings.unshift(...(page.warnings ?? []), ...warnings);
    return micrographOf(picture, settings, calibration);
  };
  return {
    pageCount: file.pageCount,
    readPage: (index, settings) => readPage(index, settings).catch(nameTheFile),
  };
}
