/** A CZI file is a chain of segments. Its directory lists sub-blocks, each a box of pixels with its coordinates. */
import { GranuloError } from '../../../../errors.js';
import { cutShort, damaged } from '../../raster.js';
import { ByteCursor, checkEntryCount } from '../cursor.js';

const SEGMENT_HEADER_BYTES = 32;
/** In the first segment: which part of a document this file is, and then where its directory and XML are. */
const FILE_PART_AT = SEGMENT_HEADER_BYTES + 48;
/** A directory, a sub-block and the XML each keep at least this much for their own header. */
const [DIRECTORY_HEADER_BYTES, BLOCK_HEADER_BYTES, XML_HEADER_BYTES] = [128, 256, 256];
/** The format names twelve. */
const MOST_DIMENSIONS = 32;

export interface CziDimension {
  /** X and Y; C for channel, Z, T for time, S for scene, M for tile, and others. */
  name: string;
  start: number;
  size: number;
  /** Less than `size` in a reduced copy. */
  stored: number;
}

export interface SubBlock {
  pixelType: number;
  position: number;
  compression: number;
  isReduced: boolean;
  /** Fastest first. */
  dimensions: CziDimension[];
}

/** A cursor at the content of the segment of this name. */
function segmentAt(file: Buffer, position: number, name: string): ByteCursor {
  const cursor = new ByteCursor(file, position);
  if (cursor.text(16) !== name) throw damaged(`there is no ${name} segment where one should be`);
  if (cursor.skip(8).unsigned(8) > file.length - cursor.at) throw cutShort();
  return cursor;
}

function splitDocument(): GranuloError {
  return new GranuloError(
    'it is one part of a CZI document in several files. Save it from ZEN as a single file.',
  );
}

function readEntry(cursor: ByteCursor): SubBlock {
  if (cursor.text(2) !== 'DV') throw damaged('an entry of its directory is of no known kind');
  const [pixelType, position, filePart] = [cursor.int32(), cursor.unsigned(8), cursor.int32()];
  if (filePart !== 0) throw splitDocument();
  const [compression, pyramidType, count] = [cursor.int32(), cursor.unsigned(1), cursor.skip(5).unsigned(4)];
  if (count > MOST_DIMENSIONS) throw damaged(`a tile has ${count} dimensions`);
  const dimensions = Array.from({ length: count }, (): CziDimension => {
    const [name, start, size, stored] = [
      cursor.text(4),
      cursor.int32(),
      cursor.int32(),
      cursor.skip(4).int32(),
    ];
    return { name, start, size, stored: stored || size };
  });
  const isReduced =
    pyramidType !== 0 || dimensions.some(({ name, size, stored }) => /^[XY]$/.test(name) && stored < size);
  return { pixelType, position, compression, isReduced, dimensions };
}

/** Thumbnails, labels and slide previews are attachments, and are not among the sub-blocks. */
export function readCziDirectory(file: Buffer): { blocks: SubBlock[]; xml: Buffer } {
  const header = new ByteCursor(file, FILE_PART_AT);
  const [filePart, directoryAt, xmlAt] = [header.int32(), header.unsigned(8), header.unsigned(8)];
  if (filePart !== 0) throw splitDocument();
  if (directoryAt === 0) throw damaged('it has no directory, as when saving is interrupted');
  const directory = segmentAt(file, directoryAt, 'ZISRAWDIRECTORY');
  const count = directory.unsigned(4);
  checkEntryCount(count);
  directory.skip(DIRECTORY_HEADER_BYTES - 4);
  const blocks = Array.from({ length: count }, () => readEntry(directory));
  if (xmlAt === 0) return { blocks, xml: Buffer.alloc(0) };
  const metadata = segmentAt(file, xmlAt, 'ZISRAWMETADATA');
  const length = metadata.unsigned(4);
  return { blocks, xml: metadata.skip(XML_HEADER_BYTES - 4).take(length) };
}

/** A sub-block's pixels, which follow a copy of its entry and its own XML. */
export function blockPixels(file: Buffer, { position }: SubBlock): Buffer {
  const cursor = segmentAt(file, position, 'ZISRAWSUBBLOCK');
  const start = cursor.at;
  const [xmlBytes, length] = [cursor.unsigned(4), cursor.skip(4).unsigned(8)];
  readEntry(cursor);
  cursor.at = Math.max(cursor.at, start + BLOCK_HEADER_BYTES);
  return cursor.skip(xmlBytes).take(length);
}
