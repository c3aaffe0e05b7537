import { GranuloError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { Size } from '../../../raster/types.js';
import { checkSize, cutShort, damaged } from '../raster.js';
import { UNCOMPRESSED } from './codecs.js';
import { type Directory, TAG } from './directory.js';

/** Values of the SampleFormat tag. */
export const [UNSIGNED, SIGNED, FLOATING] = [1, 2, 3];
const SEPARATE_PLANES = 2;
/** As much as the largest 16-bit RGBA picture takes. */
const MOST_DECODED_BYTES = 8 * LIMITS.pixelsPerImage;
/** A tile may overhang a small picture, but not by more than this many pixels a side. */
const LARGEST_OVERHANG = 8192;

/** How one page's samples lie in the file. A block is a strip or a tile. */
export interface TiffLayout extends Size {
  samples: number;
  bits: number;
  format: number;
  compression: number;
  predictor: number;
  littleEndian: boolean;
  /** Each sample has its own blocks. */
  planar: boolean;
  blockWidth: number;
  blockHeight: number;
  /** The most rows that a block may hold: writers pad the last one past the end of the picture. */
  paddedBlockHeight: number;
  blocks: Buffer[];
}

/** Checks that every block is in the file. `shift` moves them all, for the pages that have no directory. */
export function readLayout(file: Buffer, directory: Directory, shift = 0): TiffLayout {
  const [width, height] = [directory.number(TAG.width, 0), directory.number(TAG.height, 0)];
  checkSize(width, height);
  const [samples, bits] = [directory.number(TAG.samplesPerPixel, 1), directory.number(TAG.bitsPerSample, 1)];
  const isTiled = directory.number(TAG.tileWidth, 0) > 0;
  const blockWidth = isTiled ? directory.number(TAG.tileWidth, 0) : width;
  const declaredBlockHeight = directory.number(isTiled ? TAG.tileHeight : TAG.rowsPerStrip, 0) || height;
  const blockHeight = Math.min(height, declaredBlockHeight);
  const isSound = [samples, bits, blockWidth, blockHeight].every(
    (value) => Number.isInteger(value) && value > 0,
  );
  if (!isSound || blockWidth > width + LARGEST_OVERHANG) throw damaged('its TIFF tags are corrupt');
  if ((Math.max(width, blockWidth) * height * samples * Math.max(bits, 8)) / 8 > MOST_DECODED_BYTES) {
    throw new GranuloError(
      `a page is past the limit of ${MOST_DECODED_BYTES / 1e9} GB of samples. Cut it into tiles.`,
    );
  }

  const compression = directory.number(TAG.compression, UNCOMPRESSED);
  const planar = samples > 1 && directory.number(TAG.planarConfiguration, 1) === SEPARATE_PLANES;
  const hasTileTags = directory.bytes(TAG.tileOffsets) !== undefined;
  const offsets = directory.numbers(hasTileTags ? TAG.tileOffsets : TAG.stripOffsets);
  const byteCounts = directory.numbers(hasTileTags ? TAG.tileByteCounts : TAG.stripByteCounts);
  const blockCount = Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight) * (planar ? samples : 1);
  if (offsets.length < blockCount) throw damaged('it lists too few strips or tiles');
  // Some instruments give a lone uncompressed strip a wrong length, or none.
  const trustsCounts = compression !== UNCOMPRESSED || blockCount > 1;
  const blocks = offsets.slice(0, blockCount).map((offset, i) => {
    const end = shift + offset + (trustsCounts ? (byteCounts[i] ?? 0) : 0);
    if (offset === 0) throw damaged('a strip or tile was never written');
    if (end > file.length && compression !== UNCOMPRESSED) throw cutShort();
    return file.subarray(shift + offset, end > shift + offset ? end : file.length);
  });
  return {
    ...{ width, height, samples, bits, compression, planar, blockWidth, blockHeight, blocks },
    paddedBlockHeight: Math.min(declaredBlockHeight, height + LARGEST_OVERHANG),
    format: directory.number(TAG.sampleFormat, UNSIGNED),
    predictor: directory.number(TAG.predictor, 1),
    littleEndian: directory.littleEndian,
  };
}
