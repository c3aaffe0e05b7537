/** From a file's bytes to its micrographs. */
import { GranuloError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { dotsPerInchOrNull } from '../numeric/units.js';
import { findInfoBar } from './annotations/info-bar.js';
import { calibrate } from './calibration/calibrate.js';
import { sidecarReadings } from './calibration/readings.js';
import type { Sidecar } from './calibration/types.js';
import { isDrawn } from './drawn.js';
import { asBuffer, readableFormat, whyUnreadable } from './formats/identify.js';
import type { Exposure, ImageFile } from './formats/raster.js';
import { micrographOf } from './micrograph.js';
import { pictureOf } from './picture.js';
import { withScaleBar } from './scale-bar/record.js';
import type { ReadSettings } from './settings.js';
import type { Micrograph } from './types.js';

export interface ImageSource {
  bytes: Uint8Array;
  fileName: string;
  /** The siblings named by `sidecarNames` that exist. */
  sidecars?: readonly Sidecar[];
}

export interface OpenedImage {
  /** Thumbnails are not counted. */
  pageCount: number;
  /** Undefined unless the file says that other pages were taken with this one. */
  exposureOf(index: number): Exposure | undefined;
  /** `index` is from 0. */
  readPage(index: number, settings: ReadSettings): Promise<Micrograph>;
}

/** Reads the header, and refuses what is past the limits. Its errors do not name the file. */
export async function openImageFile(
  bytes: Uint8Array,
  fileName: string,
  sidecars: readonly Sidecar[] = [],
): Promise<ImageFile> {
  if (bytes.length > LIMITS.imageFileBytes) {
    throw new GranuloError(`the file is past the limit of ${LIMITS.imageFileBytes / 1e9} GB. Split it.`);
  }
  const format = readableFormat(bytes, fileName);
  if (!format) throw new GranuloError(whyUnreadable(bytes, fileName));
  const open = await format.load();
  return open(asBuffer(bytes), sidecars, fileName);
}

/** Opens an image by its content, whatever its name. Every refusal is a GranuloError that starts with `fileName`. */
export async function openImage({ bytes, fileName, sidecars = [] }: ImageSource): Promise<OpenedImage> {
  const nameTheFile = (error: unknown): never => {
    throw error instanceof GranuloError ? new GranuloError(`${fileName}: ${error.message}`) : error;
  };
  const file = await openImageFile(bytes, fileName, sidecars).catch(nameTheFile);
  const readPage = async (index: number, settings: ReadSettings): Promise<Micrograph> => {
    if (!(index >= 0 && index < file.pageCount)) throw new GranuloError(`it has no page ${index + 1}.`);
    const refusal = file.refusalOf?.(index);
    if (refusal) throw refusal;
    const page = await file.decode(index);
    const { picture, warnings } = pictureOf(page.raster);
    const readings = settings.metadata
      ? [...(page.readings?.(picture) ?? []), ...sidecarReadings(sidecars)]
      : [];
    const usesDensity = settings.metadata || dotsPerInchOrNull(settings.pixelSize ?? '') === 'file';
    const printed = settings.scaleBar
      ? await (await import('./scale-bar/measure.js')).measureScaleBar(picture, settings.scaleBar, settings)
      : undefined;
    const calibration = calibrate(picture, readings, settings.pixelSize, {
      density: usesDensity ? page.density : undefined,
      others: printed?.reading ? [printed.reading] : [],
      seenBarRows: () => (isDrawn(picture.grey, picture.width, picture.height) ? 0 : findInfoBar(picture)),
    });
    calibration.warnings.unshift(...(page.warnings ?? []), ...warnings);
    return withScaleBar(micrographOf(picture, settings, calibration), settings.scaleBar, printed);
  };
  return {
    pageCount: file.pageCount,
    exposureOf: (index) => file.exposureOf?.(index),
    readPage: (index, settings) => readPage(index, settings).catch(nameTheFile),
  };
}
