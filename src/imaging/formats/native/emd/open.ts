/** Velox EMD: an HDF5 file with a group under `Data/Image` for each detector, map or processed image. */
import { endianness } from 'node:os';
import type { Dataset, File } from 'h5wasm';
import { countsOf } from '../../../../collections.js';
import { GranuloError } from '../../../../errors.js';
import { LIMITS } from '../../../../limits.js';
import type { Size } from '../../../../raster/types.js';
import { checkPageCount, checkSize, damaged, type ImageFile, unsupported } from '../../raster.js';
import { sameFieldWarnings } from '../../same-field.js';
import { SAMPLE_TYPES, type SampleType, storedRaster } from '../samples.js';
import { CONTENTS, fileOfSeries, type FrameSeries, notAMicrograph, refusedSeries } from '../series.js';
import { datasetAt, namesIn, withHdf5 } from './hdf5.js';
import { type VeloxFrame, veloxFrameOf } from './metadata.js';

/** HDF5's classes of type. Velox stores complex numbers as a compound. */
const [INTEGER, FLOAT, COMPOUND] = [0, 1, 6];

interface VeloxImage extends Size {
  path: string;
  frames: number;
  type?: SampleType;
  first: VeloxFrame;
  refusal?: GranuloError;
}

/** The frame is the last index of both an image's datasets. */
function frameBytes(dataset: Dataset, frame: number): Buffer {
  const rank = dataset.shape?.length ?? 0;
  const values = dataset.slice(
    Array.from({ length: rank }, (_, i) => (i < rank - 1 ? [] : [frame, frame + 1])),
  );
  if (!ArrayBuffer.isView(values)) throw damaged('an image is not an array of numbers');
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

/** A processed series may describe only its first frame. */
function frameOf(file: File, path: string, frame: number): VeloxFrame {
  const dataset = datasetAt(file, `${path}/Metadata`);
  if (!dataset) return veloxFrameOf(Buffer.alloc(0));
  const [length, frames] = dataset.shape ?? [];
  if (dataset.shape?.length !== 2 || dataset.metadata.size !== 1 || length > LIMITS.sidecarBytes)
    throw damaged("an image's metadata is not laid out as Velox writes it");
  const bytes = frame < frames ? frameBytes(dataset, frame) : Buffer.alloc(0);
  return frame > 0 && !bytes[0] ? frameOf(file, path, 0) : veloxFrameOf(bytes);
}

function pixelsOf(file: File, path: string): Dataset {
  const dataset = datasetAt(file, `${path}/Data`);
  if (dataset?.shape?.length === 3) return dataset;
  throw damaged('an image lacks its rows, columns and frames');
}

function imageAt(file: File, path: string): VeloxImage {
  const { shape, metadata } = pixelsOf(file, path);
  const [height, width, frames] = shape ?? [];
  const family = { [INTEGER]: metadata.signed ? 'int' : 'uint', [FLOAT]: 'float' }[metadata.type];
  const name = `${family}${8 * metadata.size}`;
  const isRead = name in SAMPLE_TYPES && name !== 'float16' && (metadata.littleEndian || metadata.size === 1);
  const first = frameOf(file, path, 0);
  const image = { path, width, height, frames, first };
  if (isRead) return { ...image, type: name as SampleType, refusal: first.refusal };
  const refusal =
    metadata.type === COMPOUND
      ? notAMicrograph(CONTENTS.complex)
      : unsupported("this image's type of number");
  return { ...image, refusal };
}

function whyNoImages(file: File): GranuloError {
  const kinds = namesIn(file, 'Data').join();
  if (/SpectrumImage/.test(kinds)) return notAMicrograph(CONTENTS.spectrumImage);
  if (/Spectrum/.test(kinds)) return notAMicrograph(CONTENTS.spectrum);
  return new GranuloError(
    'it holds no Velox image, and the Berkeley kind of EMD file cannot be read. Export it as TIFF from the program that wrote it.',
  );
}

const fieldOf = ({ width, height, first }: VeloxImage): string => `${width},${height},${first.view}`;

/** `views` is the number of images that show its field. */
function seriesOf(bytes: Buffer, image: VeloxImage, views: number): FrameSeries {
  const { path, width, height, frames, type, first, refusal } = image;
  if (!type) return refusedSeries(refusal ?? damaged('an image has no type'));
  const warnings = sameFieldWarnings([{ channels: views, frames }]).map((warning) =>
    first.detector ? warning.replace('This page', () => `This page (${first.detector})`) : warning,
  );
  return {
    frames,
    refusal,
    exposureOf: (frame) => (views > 1 ? { key: `${fieldOf(image)},${frame}` } : undefined),
    decode: (frame) =>
      withHdf5(bytes, (file) => {
        checkSize(width, height);
        // The microscope may be set otherwise from one frame to the next.
        const own = frameOf(file, path, frame);
        if (own.refusal && !refusal) throw own.refusal;
        const coding = { type, littleEndian: endianness() === 'LE' };
        const raster = storedRaster(frameBytes(pixelsOf(file, path), frame), image, coding);
        return { raster, readings: () => [own.reading], warnings };
      }),
  };
}

export async function openEmd(bytes: Buffer): Promise<ImageFile> {
  const images = await withHdf5(bytes, (file) => {
    const names = namesIn(file, 'Data').includes('Image') ? namesIn(file, 'Data/Image') : [];
    if (names.length === 0) throw whyNoImages(file);
    checkPageCount(names.length);
    return names.map((name) => imageAt(file, `Data/Image/${name}`));
  });
  const views = countsOf(images.filter(({ refusal }) => !refusal).map(fieldOf));
  return fileOfSeries(images.map((image) => seriesOf(bytes, image, views.get(fieldOf(image)) ?? 1)));
}
