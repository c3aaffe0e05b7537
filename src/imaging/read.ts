/** From a file's bytes to its micrographs. */
import { GranuloError } from '../errors.js';
import { dotsPerInchOrNull } from '../numeric/units.js';
import { findInfoBar } from './annotations/info-bar.js';
import { calibrate } from './calibration/calibrate.js';
import { sidecarReadings } from './calibration/readings.js';
import type { Sidecar } from './calibration/types.js';
import { isDrawn } from './drawn.js';
import { openImageFile } from './formats/open.js';
import type { Exposure } from './formats/raster.js';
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
