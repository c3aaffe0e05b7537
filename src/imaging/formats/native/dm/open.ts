/** Gatan DM3 and DM4. */
import { checkSize, damaged, type ImageFile, unsupported } from '../../raster.js';
import { sameFieldWarnings } from '../../same-field.js';
import { pixelBytes, type PixelCoding, type SampleType, storedRaster } from '../samples.js';
import { CONTENTS, fileOfSeries, type FrameSeries, notAMicrograph, refusedSeries } from '../series.js';
import { axesOf, readingOfImage, refusalOfImage } from './content.js';
import { type DmTag, readDmTags } from './tags.js';

/** By the image's `DataType`. 14 is a mask of zeros and ones. */
const GREY_TYPES: Partial<Record<number, SampleType>> = {
  1: 'int16',
  2: 'float32',
  6: 'uint8',
  7: 'int32',
  9: 'int8',
  10: 'uint16',
  11: 'uint32',
  12: 'float64',
  14: 'uint8',
};
/** Each pixel is one 32-bit word, with blue in its low byte. */
const COLOUR_TYPES = [8, 23];
const COMPLEX_TYPES = [3, 5, 13, 27, 28];

function codingOf(dataType: number, { type: element, littleEndian }: DmTag): PixelCoding | undefined {
  if (COLOUR_TYPES.includes(dataType)) return { type: 'uint8', order: littleEndian ? 'bgra' : 'argb' };
  // Descriptions differ on the codes of 64-bit integers, but the array gives its own type.
  const type = GREY_TYPES[dataType] ?? (element === 'int64' || element === 'uint64' ? element : undefined);
  return type && { type, littleEndian };
}

function seriesOf(image: DmTag): FrameSeries {
  const dataType = image.at('ImageData', 'DataType').number;
  const data = image.at('ImageData', 'Data');
  const axes = axesOf(image);
  if (Number.isNaN(dataType) || axes.length === 0) throw damaged('an image lacks its type or its size');
  if (COMPLEX_TYPES.includes(dataType)) return refusedSeries(notAMicrograph(CONTENTS.complex));
  const refusal = refusalOfImage(image, axes);
  const coding = codingOf(dataType, data);
  if (!coding) return refusedSeries(refusal ?? unsupported(`DigitalMicrograph's data type ${dataType}`));

  const [width, height = 1, ...stack] = axes.map(({ size }) => size);
  if (!refusal) checkSize(width, height);
  const frames = stack.reduce((count, size) => count * size, 1);
  const frameBytes = width * height * pixelBytes(coding);
  if (!refusal && !(Number.isInteger(frames) && frames * frameBytes === data.bytes.length))
    throw damaged('an image has more or fewer pixels than its size says');
  const warnings = sameFieldWarnings([axes.at(2)?.kind === 'length' ? { slices: frames } : { frames }]);
  return {
    frames,
    refusal,
    decode: (frame) => ({
      raster: storedRaster(data.bytes.subarray(frame * frameBytes), { width, height }, coding),
      readings: () => (refusal ? [] : readingOfImage(image, axes)),
      warnings,
    }),
  };
}

export function openDm(file: Buffer): ImageFile {
  const root = readDmTags(file);
  const thumbnails = new Set(root.at('Thumbnails').children.map((entry) => entry.at('ImageIndex').number));
  const images = root.at('ImageList').children.filter((_, index) => !thumbnails.has(index));
  return fileOfSeries(images.map(seriesOf));
}
