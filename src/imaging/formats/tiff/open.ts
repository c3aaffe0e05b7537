/** Which pictures a TIFF holds, and what its tags say of each. */
import { imageJCount, imageJStack } from '../../calibration/imagej.js';
import { omeStack } from '../../calibration/ome.js';
import { tagReadings } from '../../calibration/readings.js';
import type { StackAxes } from '../../calibration/types.js';
import { checkPageCount, cutShort, type DecodedPage, type ImageFile } from '../raster.js';
import { UNCOMPRESSED } from './codecs.js';
import { type Directory, readDirectories, TAG } from './directory.js';
import { readLayout } from './layout.js';
import { greyChannelCount, readTiffRaster, type TiffPage } from './raster.js';

/** Bits of NewSubfileType: a reduced copy, or a transparency mask. */
const NOT_A_PAGE = 0b101;
const OLD_REDUCED_TYPE = 2;
/** A page that no tag marks is still a thumbnail when it is this small, and this many times smaller than another. */
const LARGEST_THUMBNAIL = 256;
const THUMBNAIL_REDUCTION = 3;

/** `shift` is the distance in bytes from the pixels that the directory lists to this page's own. */
type Page = TiffPage & { shift: number };

function longSide(directory: Directory): number {
  return Math.max(directory.number(TAG.width, 0), directory.number(TAG.height, 0));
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

/** ImageJ may write one directory for a whole stack, with the pages' pixels end to end. */
function pagesOfLoneDirectory(file: Buffer, page: Page, count: number): Page[] {
  checkPageCount(count);
  const { width, height, samples, bits, compression } = readLayout(file, page.directory);
  const pageBytes = height * Math.ceil((width * samples * bits) / 8);
  const end = page.directory.number(TAG.stripOffsets, Infinity) + count * pageBytes;
  // Other programs keep ImageJ's description when they save a single page of its stack.
  if (compression !== UNCOMPRESSED || file.length < end - (count - 1.5) * pageBytes) return [page];
  if (file.length < end) throw cutShort();
  return Array.from({ length: count }, (_, i) => ({ ...page, shift: i * pageBytes }));
}

function listPages(file: Buffer, directories: Directory[], description: string): Page[] {
  const kept = withoutThumbnails(directories);
  const pages: Page[] = [];
  directories.forEach((directory, position) => {
    const channels = kept.has(directory) ? greyChannelCount(directory) : 0;
    checkPageCount(pages.length + channels);
    for (let channel = 0; channel < channels; channel++)
      pages.push({ directory, position, channel, shift: 0 });
  });
  const stacked = imageJCount(description, 'images');
  return directories.length === 1 && pages.length === 1 && stacked > 1
    ? pagesOfLoneDirectory(file, pages[0], stacked)
    : pages;
}

/** UTF-8 where it is valid, as in OME; else Latin-1, as older programs write µ. */
function descriptionOf(directory: Directory): string {
  const bytes = directory.bytes(TAG.description);
  const text = bytes?.toString('utf8') ?? '';
  return bytes && text.includes('\ufffd') ? bytes.toString('latin1') : text;
}

const AXES = [
  { axis: 'channels', noun: 'channel' },
  { axis: 'slices', noun: 'z-slice' },
  { axis: 'frames', noun: 'time frame' },
] as const;

function sameFieldWarnings(stacks: readonly Partial<StackAxes>[]): string[] {
  return AXES.flatMap(({ axis, noun }) => {
    const count = Math.max(...stacks.map((stack) => stack[axis] ?? 1));
    if (count === 1) return [];
    return `This page is one of ${count} ${noun}s of the same field, so its grains may be counted in each. Save one ${noun} on its own.`;
  });
}

export function openTiff(file: Buffer): ImageFile {
  const directories = readDirectories(file);
  const [first] = directories;
  const description = descriptionOf(first);
  const pages = listPages(file, directories, description);
  const stacks = pages.length > 1 ? [imageJStack(description), omeStack(description)] : [];

  const decode = async (index: number): Promise<DecodedPage> => {
    const page = pages[index];
    const { directory } = page;
    const raster = await readTiffRaster(file, page, readLayout(file, directory, page.shift));
    // Writers often describe a stack once, on its first page.
    const isLikeFirst = [TAG.width, TAG.height].every(
      (tag) => directory.number(tag, 0) === pages[0].directory.number(tag, 0),
    );
    const sources = isLikeFirst ? [directory, pages[0].directory, first] : [directory];
    const resolutionOf = (tag: number): number =>
      sources.map((source) => source.number(tag, 0)).find(Boolean) ?? NaN;
    const resolution = { x: resolutionOf(TAG.xResolution), y: resolutionOf(TAG.yResolution) };
    const tag = (id: number): Buffer | undefined => sources.map((source) => source.bytes(id)).find(Boolean);
    return {
      raster,
      density: { ...resolution, unitNm: [NaN, NaN, 25.4e6, 1e7][directory.number(296, 2)] ?? NaN },
      readings: (size) => tagReadings({ description, resolution, tag, page: index }, size),
      warnings: sameFieldWarnings([...stacks, { channels: greyChannelCount(directory) }]),
    };
  };
  return { pageCount: pages.length, decode };
}
