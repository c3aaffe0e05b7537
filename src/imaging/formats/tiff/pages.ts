/** Which pictures a TIFF holds. */
import type { Size } from '../../../raster/types.js';
import { checkPageCount, cutShort } from '../raster.js';
import { UNCOMPRESSED } from './codecs.js';
import { type Directory, TAG } from './directory.js';
import { readLayout } from './layout.js';
import { greyChannelCount, type TiffPage } from './raster.js';
import { type StackDeclaration, stackDeclaredBy } from './stacks.js';

/** Bits of NewSubfileType: a reduced copy, or a transparency mask. */
const NOT_A_PAGE = 0b101;
const OLD_REDUCED_TYPE = 2;
/** A page that no tag marks is still a thumbnail when it is this small, and this many times smaller than another. */
const LARGEST_THUMBNAIL = 256;
const THUMBNAIL_REDUCTION = 3;

export interface ListedPage extends TiffPage {
  /** The distance in bytes from the pixels that the directory lists to this page's own. */
  shift: number;
  /** The stack that it is part of, and the place of that stack's first directory. */
  stack?: StackDeclaration & { start: number };
}

export function sizeOfDirectory(directory: Directory): Size {
  return { width: directory.number(TAG.width, 0), height: directory.number(TAG.height, 0) };
}

function longSide(directory: Directory): number {
  const { width, height } = sizeOfDirectory(directory);
  return Math.max(width, height);
}

function withoutThumbnails(directories: Directory[]): Set<Directory> {
  const longest = directories.reduce((most, directory) => Math.max(most, longSide(directory)), 0);
  const pages = directories.filter((directory) => {
    const isMarked =
      (directory.number(TAG.newSubfileType, 0) & NOT_A_PAGE) !== 0 ||
      directory.number(TAG.subfileType, 1) === OLD_REDUCED_TYPE;
    return !isMarked && longSide(directory) > Math.min(LARGEST_THUMBNAIL, longest / THUMBNAIL_REDUCTION);
  });
  return new Set(
    pages.length > 0 ? pages : directories.filter((directory) => longSide(directory) === longest),
  );
}

/** ImageJ, tifffile and MetaMorph may write one directory for a whole stack, with the pages' pixels end to end. */
function shiftsOfLoneDirectory(file: Buffer, directory: Directory, stack: StackDeclaration): number[] {
  const { width, height, samples, bits, compression, planar } = readLayout(file, directory);
  const rowBytes = planar ? samples * Math.ceil((width * bits) / 8) : Math.ceil((width * samples * bits) / 8);
  const pageBytes = height * rowBytes;
  const room = (file.length - directory.number(TAG.stripOffsets, Infinity)) / pageBytes;
  // Other programs keep the description when they save a single page of its stack.
  if (compression !== UNCOMPRESSED || (room < 1.5 && !stack.isTruncated)) return [0];
  checkPageCount(stack.count);
  if (room < stack.count) throw cutShort();
  return Array.from({ length: stack.count }, (_, i) => i * pageBytes);
}

export function listPages(file: Buffer, directories: Directory[]): ListedPage[] {
  const kept = withoutThumbnails(directories);
  const pages: ListedPage[] = [];
  let stack: ListedPage['stack'];
  directories.forEach((directory, position) => {
    const declared = stackDeclaredBy(directory);
    // Some programs copy the first page's description to every page.
    const isWithin =
      stack && !stack.isTruncated && position < stack.start + stack.count && declared?.count === stack.count;
    if (declared && !isWithin) stack = { ...declared, start: position };
    if (!kept.has(directory)) return;
    const isLone = declared && declared.count > 1 && (declared.isTruncated || directories.length === 1);
    const shifts = isLone ? shiftsOfLoneDirectory(file, directory, declared) : [0];
    const channels = greyChannelCount(directory);
    checkPageCount(pages.length + shifts.length * channels);
    for (const shift of shifts)
      for (let channel = 0; channel < channels; channel++)
        pages.push({ directory, position, channel, shift, stack });
  });
  return pages;
}
